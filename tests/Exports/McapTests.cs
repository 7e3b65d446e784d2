using System.Text.Json.Nodes;
using SwarmActors.Core.Acts;
using SwarmActors.Supervisors.Runs;
using SwarmActors.Tests.Dashboards;

namespace SwarmActors.Tests.Exports;

[Trait("Tier", "Slow")]
public sealed class McapTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SkippableFact]
    public async Task Foxgloves_reader_finds_the_poses_of_the_CSV_in_every_chunk()
    {
        await Recorded.RunAsync(
            _scratch["run.db"],
            TestEngine.Load("head-on", "until=duration", "duration=30", "cars[0].name=Zoë \"1\"", "cars[1].vehicle=ackermann")
        );
        (await Tool.RunAsync("export", _scratch["run.db"], "--out", _scratch["run.csv"])).Succeeded();

        var read = (await ReadAsync(await ExportAsync())).Succeeded().Json;

        Assert.Equal((true, 2), ((bool)read["isWhole"]!, (int)read["chunks"]!));
        Assert.All(read["checksums"]!.AsArray(), checksum => Assert.NotEqual(0, (long)checksum!));
        Assert.Equal("[15007,15007,15007]", read["counts"]!.ToJsonString());
        var rows = File.ReadLines(_scratch["run.csv"])
            .Skip(1)
            .Select(line => line.Replace("\"Zoë \"\"1\"\"\"", "Zoë \"1\"").Split(','))
            .ToLookup(row => row[1]);
        var transforms = MessagesOn(read, "/tf")
            .SelectMany(tf => tf["message"]!["transforms"]!.AsArray())
            .ToLookup(tf => (string)tf!["child_frame_id"]!);
        Assert.Equal(4, rows.Count);
        Assert.All(rows, body =>
        {
            var poses = MessagesOn(read, $"/poses/{body.Key}").ToList();
            Assert.Equal((3001, 3001), (poses.Count, transforms[$"body/{body.Key}"].Count()));
            foreach (var (row, stored, tf) in body.Zip(poses, transforms[$"body/{body.Key}"]))
            {
                var at = stored["message"]!["pose"]!["position"]!;
                var turn = stored["message"]!["pose"]!["orientation"]!;
                Assert.Equal(
                    (double.Parse(row[0]), double.Parse(row[3]), double.Parse(row[4])),
                    ((double)stored["t"]!, (double)at["x"]!, (double)at["y"]!)
                );
                Assert.Equal(
                    0,
                    Math.IEEERemainder(double.Parse(row[5]) - 2 * Math.Atan2((double)turn["z"]!, (double)turn["w"]!), Math.Tau),
                    3e-6
                );
                Assert.True(JsonNode.DeepEquals(at, tf!["translation"]) && JsonNode.DeepEquals(turn, tf["rotation"]));
            }
        });
    }

    [SkippableFact]
    public async Task The_scene_is_sent_whole_each_time_that_a_body_leaves_or_an_obstacle_is_moved()
    {
        await Recorded.RunAsync(
            _scratch["run.db"],
            TestEngine.Load(
                "head-on",
                "duration=3",
                "obstacles=[{name: desk, at: [2.4, 0], size: [1, 0.5]}]",
                "timeline=[{at: 1, remove: red}]"
            ),
            new RunOptions { Console = new ScriptedConsole((200, new MoveObstacle(0, new(2.4, 1)))) }
        );

        var scenes = MessagesOn((await ReadAsync(await ExportAsync())).Succeeded().Json, "/scene").ToList();

        Assert.Equal(
            [
                (0, "red green blue wheelchair desk", 0),
                (1, "green blue wheelchair desk", 0),
                (2.0, "green blue wheelchair desk", 1.0),
            ],
            from scene in scenes
            let entities = scene["message"]!["entities"]!.AsArray()
            select (
                (double)scene["t"]!,
                string.Join(' ', entities.Select(entity => entity!["id"])),
                (double)entities[^1]!["cubes"]![0]!["pose"]!["position"]!["y"]!
            )
        );
    }

    [SkippableTheory]
    [InlineData("SwarmActors", 0, "Error: data CRC")]
    [InlineData("zstd", -8, "Error: Incorrect chunk CRC")]
    [InlineData(null, -200, "Error: Incorrect summary CRC")]
    public async Task The_reader_does_check_the_checksums(string? near, int offset, string error)
    {
        await Recorded.RunAsync(_scratch["run.db"], TestEngine.Load("head-on", "duration=0.1"));
        var bytes = await File.ReadAllBytesAsync(await ExportAsync());
        bytes[(near is null ? bytes.Length : bytes.AsSpan().IndexOf(System.Text.Encoding.ASCII.GetBytes(near))) + offset] ^= 1;
        await File.WriteAllBytesAsync(_scratch["run.mcap"], bytes);

        Assert.Contains(error, (await ReadAsync(_scratch["run.mcap"])).Error);
    }

    private static IEnumerable<JsonNode> MessagesOn(JsonNode read, string topic) =>
        read["messages"]!.AsArray().Where(stored => (string)stored!["topic"]! == topic)!;

    private static Task<ToolResult> ReadAsync(string path) => Tool.NodeAsync("Exports/read-mcap.js", path);

    private async Task<string> ExportAsync()
    {
        (await Tool.RunAsync("export", _scratch["run.db"], "--out", _scratch["run.mcap"])).Succeeded();
        return _scratch["run.mcap"];
    }
}
