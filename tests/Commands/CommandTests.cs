using System.Text.Json.Nodes;
using SwarmActors.Scenarios;

namespace SwarmActors.Tests.Commands;

public sealed class CommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string Run => _scratch["run.db"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Run_and_replay_print_the_same_JSON_object()
    {
        var ran = (await Tool.RunAsync("run", "head-on", "--out", Run, "--json")).Succeeded().Json;
        Assert.Equal(
            ("arrived", 3, 3, 0, 0),
            (
                (string?)ran["outcome"],
                (int)ran["cars"]!,
                (int)ran["arrived"]!,
                (int)ran["contacts"]!,
                (int)ran["missed_deadlines"]!
            )
        );
        Assert.InRange((int)ran["ticks"]!, 1000, 1200);
        Assert.Matches("^[0-9a-f]{16}$", (string?)ran["digest"]);
        Assert.True((double)ran["loop_seconds"]! > 0);
        Assert.InRange(
            (double)ran["latency_ms"]!["p99"]!,
            (double)ran["latency_ms"]!["p50"]!,
            (double)ran["latency_ms"]!["max"]!
        );

        Assert.True(JsonNode.DeepEquals(ran, (await Tool.RunAsync("replay", Run, "--json")).Succeeded().Json));
        Assert.True((bool?)(await Tool.RunAsync("replay", Run, "--verify", "--json")).Succeeded().Json["verified"]);
    }

    [Fact]
    public async Task An_at_fault_contact_gives_status_1_and_running_out_of_time_gives_0()
    {
        var crash = await Tool.RunAsync(
            "run",
            "head-on",
            "--no-record",
            "--set",
            "guard=false",
            "--set",
            "defaults.behaviour=seek"
        );
        Assert.Equal(1, crash.Status);
        Assert.Contains("1 at fault", crash.Out);
        Assert.Contains(
            "ran for its 1.00 s; 0 of 3 cars arrived",
            (await Tool.RunAsync("run", "head-on", "--no-record", "--set", "duration=1")).Succeeded().Out
        );
    }

    [Fact]
    public async Task Verify_names_the_tick_and_body_of_an_alteration_with_status_1()
    {
        Recorded.ForgeFrame(await Recorded.HeadOnAsync(Run), 250, frame =>
            frame with
            {
                Wanted = frame.Wanted.SetItem(1, Vec2.Zero),
            }
        );
        var result = await Tool.RunAsync("replay", Run, "--verify", "--json");
        Assert.Equal(
            (1, 250, "green"),
            (result.Status, (int)result.Json["divergence"]!["tick"]!, (string?)result.Json["divergence"]!["body"])
        );
        Assert.Contains("diverges at tick 250 (2.50 s) for green", result.Error);
    }

    [Fact]
    public async Task An_earlier_run_is_replaced_only_with_force_and_never_for_bad_input()
    {
        var before = await File.ReadAllBytesAsync(await Recorded.HeadOnAsync(Run));
        Assert.Equal(2, (await Tool.RunAsync("run", "tangential", "--out", Run)).Status);
        Assert.Equal(2, (await Tool.RunAsync("run", "tangential", "--out", Run, "--force", "--set", "rate=0")).Status);
        Assert.Equal(2, (await Tool.RunAsync("export", Run, "--out", Run, "--force", "--format", "csv")).Status);
        Assert.Equal(before, await File.ReadAllBytesAsync(Run));

        (await Tool.RunAsync("run", "tangential", "--out", Run, "--force")).Succeeded();
        Assert.StartsWith("tangential", (await Tool.RunAsync("replay", Run)).Out);
        Assert.Equal(["run.db"], _scratch.Files);
    }

    [Fact]
    public async Task Not_even_force_replaces_a_drive_that_is_being_read_or_a_file_that_only_shares_the_runs_name()
    {
        var drive = _scratch.Write("drive.csv", "t,x,y\n0,0,-2\n4,0.5,0\n");
        var notes = _scratch.Write("lab-journal", "notes");
        Assert.Equal(
            2,
            (await Tool.RunAsync("run", "head-on", "--set", $"wheelchair={{drive: '{drive}'}}", "--out", drive, "--force")).Status
        );
        Assert.Equal(2, (await Tool.RunAsync("run", "head-on", "--out", _scratch["lab"], "--force")).Status);
        Assert.Equal(2, (await Tool.RunAsync("run", "head-on", "--out", _scratch[new string('n', 252)])).Status);
        Assert.Equal(["drive.csv", "lab-journal"], _scratch.Files);
        Assert.Equal(("t,x,y", "notes"), (File.ReadLines(drive).First(), await File.ReadAllTextAsync(notes)));
    }

    [SkippableFact]
    public async Task A_run_is_not_replaced_by_its_own_export_through_a_linked_folder()
    {
        Skip.If(OperatingSystem.IsWindows(), "needs symbolic links");
        Directory.CreateSymbolicLink(_scratch["here"], ".");
        var result = await Tool.RunAsync(
            "export",
            await Recorded.HeadOnAsync(Run),
            "--out",
            _scratch["here/run.db"],
            "--format",
            "csv",
            "--force"
        );
        Assert.Contains("is being read by the same command", result.Error);
    }

    [Fact]
    public async Task Bad_input_gives_status_2_and_every_problem_and_writes_nothing()
    {
        var file = _scratch.Write("bad.yaml", "rate: fast\ncars: [{start: [0, 0], radius: -1}]\n");
        var result = await Tool.RunAsync("run", file, "--out", _scratch["new/run.db"], "--json");
        Assert.Equal(2, result.Status);
        Assert.Equal([$"{file}:1:7", $"{file}:2:32"], result.Error.TrimEnd().Split('\n').Select(line => line.Split(": ")[0]));
        Assert.Equal([1, 2], result.Json["problems"]!.AsArray().Select(problem => (int)problem!["line"]!));
        Assert.Equal(["bad.yaml"], _scratch.Files);
    }

    [Theory]
    [InlineData("swarm: rnu is not a command. Did you mean run?", "rnu", "head-on")]
    [InlineData("swarm run: --relatime is not an option. Did you mean --realtime?", "run", "head-on", "--relatime")]
    [InlineData("swarm run: --no-recrod is not an option.", "run", "--no-recrod", "head-on")]
    [InlineData("swarm run: give a scenario file or a built-in", "run")]
    [InlineData("swarm check: Required argument missing", "check")]
    [InlineData("headon: there is no such file or built-in scenario. Did you mean head-on?", "run", "headon")]
    [InlineData("--seed x: seed is \"x\", but must be a whole number", "run", "head-on", "--seed", "x")]
    [InlineData("swarm run: --out and --no-record contradict", "run", "head-on", "--out", "a.db", "--no-record")]
    [InlineData("nowhere.db: there is no such file.", "replay", "nowhere.db")]
    [InlineData("\"\": there is no such file.", "replay", "")]
    [InlineData("\"\": this does not exist.", "stress", "--cluster", "")]
    [InlineData("a.gif: the file's ending names no kind of picture.", "plot", "a.db", "--out", "a.gif")]
    [InlineData("swarm export: --format is xls, which is not known.", "export", "a.db", "--out", "a", "--format", "xls")]
    public async Task A_misused_command_gives_status_2_and_one_line(string expected, params string[] args)
    {
        var result = await Tool.RunAsync(args);
        Assert.Equal((2, ""), (result.Status, result.Out));
        Assert.StartsWith(expected, Assert.Single(result.Error.TrimEnd().Split('\n')));
    }

    [Fact]
    public async Task A_file_that_is_no_run_is_refused_by_every_reader()
    {
        Recorded.Sql(_scratch["other.db"], "CREATE TABLE journal (entry TEXT)");
        foreach (
            var file in new[]
            {
                _scratch.Write("empty.db", ""),
                _scratch.Write("text.db", new string('x', 5000)),
                _scratch["other.db"],
            }
        )
        {
            foreach (
                var args in new string[][]
                {
                    ["replay"],
                    ["replay", "--verify"],
                    ["export", "--out", _scratch["a.csv"]],
                    ["plot", "--out", _scratch["a.png"]],
                }
            )
            {
                Assert.Equal(
                    new ToolResult(2, "", $"{file}: this is not a SwarmActors run. Give the .db file that `swarm run` wrote.\n"),
                    await Tool.RunAsync([.. args, file])
                );
            }
        }

        Assert.Equal(["empty.db", "other.db", "text.db"], _scratch.Files);
    }

    [Theory]
    [InlineData("tangential", "tangential")]
    [InlineData("my trial; #1", "head-on")]
    public async Task New_writes_a_file_that_passes_the_check_and_replaces_none(string name, string template)
    {
        (await Tool.RunAsync("new", _scratch[name])).Succeeded();
        Assert.StartsWith($"{name} is ready to run", (await Tool.RunAsync("check", _scratch[$"{name}.yaml"])).Succeeded().Out);
        Assert.Equal(
            await TestEngine.TallyAsync(TestEngine.Load(template)),
            await TestEngine.TallyAsync(ScenarioSource.Open(_scratch[$"{name}.yaml"]).Load().Scenario)
        );
        Assert.Equal(2, (await Tool.RunAsync("new", _scratch[name])).Status);
    }

    [Fact]
    public async Task Scenarios_lists_every_file_of_the_config_folder()
    {
        var files = Directory
            .GetFiles(Path.Combine(TestPaths.Repository, "config", "scenarios"), "*.yaml")
            .Select(Path.GetFileNameWithoutExtension);
        var listed = (await Tool.RunAsync("scenarios")).Succeeded().Out.TrimEnd().Split('\n').Select(line => line.Split(' ')[0]);
        Assert.Equal(files.Order(), listed.Order());
    }
}
