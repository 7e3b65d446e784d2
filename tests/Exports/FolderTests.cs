using System.Globalization;

namespace SwarmActors.Tests.Exports;

[Trait("Tier", "Slow")]
public sealed class FolderTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public async Task A_sudden_stop_follows_its_trip_line_within_a_tenth_of_a_second_and_is_in_the_export()
    {
        await ExportAsync("sudden-stop");

        var rows = Read("trajectories");
        var crossed = NumberOf(rows.First(row => row["kind"] == "wheelchair" && NumberOf(row, "y") >= -2.5), "t");
        var walker = rows.FindAll(row => row["name"] == "walker" && NumberOf(row, "t") >= crossed);
        var braking = walker.First(row => NumberOf(row, "vy") < NumberOf(walker[0], "vy") - 0.05);
        var cue = Assert.Single(Read("events"), row => row["kind"] == "cue");
        Assert.InRange(NumberOf(braking, "t") - crossed, 0, 0.1);
        Assert.InRange(NumberOf(cue, "t"), crossed, NumberOf(braking, "t"));
        Assert.Equal(("stop", "walker", cue["t"]), (cue["name"], cue["body"], Read("cues")[0]["t"]));
        Assert.Equal("1", Read("cars").Single(row => row["car"] == "walker")["passage_order"]);
    }

    [Fact]
    public async Task The_dictionary_describes_every_column_and_names_stay_text()
    {
        await ExportAsync(
            _scratch.Write(
                "scene.yaml",
                """
                {guard: false, labels: {participant: "=P1"}, obstacles: [{name: post, at: [2, 2], radius: 0.2}], faults: [{kind: emergency-stop, at: 0.2, for: 0.3}],
                 wheelchair: {start: [0, 0]}, cars: [{name: "@red", start: [-2, 0], goals: [2, 0], behaviour: seek}]}
                """
            )
        );

        Assert.All(Read("dictionary").GroupBy(row => row["table"]), table =>
        {
            Assert.Equal(
                File.ReadLines(_scratch[$"out/{table.Key}.csv"]).First(),
                string.Join(",", table.Select(row => row["column"]))
            );
            Assert.DoesNotContain(table, row => row["description"] == "");
        });
        Assert.Equal(["stop", "contact", "arrival"], Read("events").Select(row => row["kind"]));
        Assert.Equal(
            [("'@red", "0", "0.15"), ("wheelchair", "0", "0.45"), ("post", "0", "0.2")],
            Read("bodies").Select(row => (row["name"], row["real"], row["radius"]))
        );
        Assert.Equal("'=P1", Read("labels")[0]["value"]);
        Assert.Contains(Read("geometry"), row => (row["name"], row["x"], row["radius"]) == ("post", "2", "0.2"));
    }

    [Fact]
    public async Task A_folder_that_holds_an_export_is_not_written_over()
    {
        await ExportAsync("head-on");
        File.Delete(_scratch["out/trajectories.csv"]);

        var again = await Tool.RunAsync("export", _scratch["run.db"], "--out", _scratch["out/"]);

        Assert.Equal((2, false), (again.Status, File.Exists(_scratch["out/trajectories.csv"])));
    }

    public void Dispose() => _scratch.Dispose();

    private static double NumberOf(Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);

    private async Task ExportAsync(string scenario)
    {
        await Tool.RunAsync("run", scenario, "--out", _scratch["run.db"]);
        (await Tool.RunAsync("export", _scratch["run.db"], "--out", _scratch["out/"])).Succeeded();
    }

    private List<Dictionary<string, string>> Read(string table) => Csv.Read(_scratch[$"out/{table}.csv"]);
}
