using SwarmActors.Cli;
using SwarmActors.Cli.Output;
using SwarmActors.Cli.Studies;
using SwarmActors.Core.Behaviours;
using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Files;
using SwarmActors.Studies.Sweeps;
using SwarmActors.Studies.Tables;
using SwarmActors.Studies.Tuning;

namespace SwarmActors.Tests.Studies;

[Trait("Tier", "Slow")]
public sealed class SweepTests : IDisposable
{
    private static readonly string[] WallClockMetrics = ["loop_seconds", "latency_p50", "latency_p99", "latency_max"];

    private readonly Scratch _scratch = new();

    private string Table => _scratch["sweep.csv"];

    [Fact]
    public async Task Each_row_equals_the_single_run_with_that_seed_measured_from_its_file()
    {
        (await SweepAsync("1..3", "--vary", "defaults.behaviour=pedestrian,{model: social-force, turn: 0.4}")).Succeeded();
        string[] same =
        [
            "--set",
            "defaults.jitter=0.1",
            "--set",
            "defaults.behaviour={model: social-force, turn: 0.4}",
            "--seed",
            "2",
        ];
        (await Tool.RunAsync(["run", "head-on", .. same, "--out", _scratch["run.db"]])).Succeeded();
        (await Tool.RunAsync("report", _scratch["run.db"], "--out", _scratch["single.csv"])).Succeeded();

        var rows = RowsOf(Table);
        var single = RowsOf(_scratch["single.csv"]).Single();
        Assert.Equal([1, 2, 3, 1, 2, 3], rows.Select(row => row.Seed));
        Assert.Equal(6, rows.DistinctBy(row => row.Digest).Count());
        Assert.Equal(("{model: social-force, turn: 0.4}", single.Digest), (rows[4].Labels["defaults.behaviour"], rows[4].Digest));
        Assert.Equal(DeterministicFigures(single), DeterministicFigures(rows[4]));
    }

    [Fact]
    public async Task A_sweep_resumes_after_an_interruption_and_a_half_written_line()
    {
        using var stop = new CancellationTokenSource();
        using var error = new StringWriter();
        var first = SwarmCommand.RunAsync(
            ["sweep", "head-on", "--set", "defaults.jitter=0.1", "--seeds", "1..5000", "--out", Table],
            new Terminal(TextWriter.Null, error),
            stop.Token
        );
        await Wait.UntilAsync(() => File.Exists(Table) && new FileInfo(Table).Length > 4000);
        var concurrent = await SweepAsync("1..2", "--force");
        await stop.CancelAsync();
        Assert.Equal(1, await first);
        var kept = RowsOf(Table);
        await File.AppendAllTextAsync(Table, "head-on,77,arri");

        var last = kept.Max(row => row.Seed) + 3;
        var json = (await SweepAsync($"1..{last}", "--json")).Succeeded().Json;

        Assert.Contains("another sweep or a spreadsheet has this file open", concurrent.Error);
        Assert.Contains("The same command, without --force, carries on", error.ToString());
        Assert.Equal(kept.Count, (int)json["kept"]!);
        Assert.Equal(Enumerable.Range(1, (int)last), RowsOf(Table).Select(row => (int)row.Seed));
        Assert.All(kept, row => Assert.Equal(row["loop_seconds"], RowsOf(Table)[(int)row.Seed - 1]["loop_seconds"]));
    }

    [Theory]
    [InlineData("my own notes")]
    [InlineData(null)]
    public async Task Any_other_file_is_replaced_only_by_force(string? text)
    {
        await (text is null ? SweepAsync("1", "--set", "defaults.speed=0.5") : File.WriteAllTextAsync(Table, text));
        var before = await File.ReadAllBytesAsync(Table);

        Assert.Contains("add --force to replace it", (await SweepAsync("1..2")).Error);
        Assert.Equal(before, await File.ReadAllBytesAsync(Table));
        (await SweepAsync("1..2", "--force")).Succeeded();
        Assert.Equal(2, RowsOf(Table).Count);
    }

    [SkippableFact]
    public void A_sweep_whose_file_was_replaced_saves_its_table_under_the_next_free_name()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows lets nothing replace an open file");
        var path = _scratch["t.csv"];
        var sweep = new Sweep(BuiltInScenarios.Find("head-on")!, [], [], [1], BehaviourCatalogue.BuiltIn, "test");
        using var file = new SweepFile(path, sweep, force: false, []);
        file.Begin(wantsTiming: true);
        File.Move(_scratch.Write("notes.txt", "my own notes"), path, overwrite: true);

        Assert.EndsWith("t-2.csv.", Assert.Throws<IOException>(file.Finish).Message);

        Assert.Equal("my own notes", File.ReadAllText(path));
        Assert.StartsWith("scenario,seed,", File.ReadAllText(_scratch["t-2.csv"]));
    }

    [Theory]
    [InlineData("3..1", "defaults.speed=0.5", "with the lower end first")]
    [InlineData("1..9999999999999", "defaults.speed=0.5", "not a list of up to")]
    [InlineData("1e3", "defaults.speed=0.5", "in plain digits")]
    [InlineData("1...0e1", "defaults.speed=0.5", "in plain digits")]
    [InlineData("1..1,500", "defaults.speed=0.5", "in plain digits")]
    [InlineData("1..1,000", "defaults.speed=0.5", "in plain digits")]
    [InlineData("1", "defaults.speed", "not KEY=A,B")]
    [InlineData("1", "defaults.speed=0.5,fast", "\"fast\", which is not a number")]
    [InlineData("1", "defaults.sped=0.5", "Did you mean speed?")]
    public async Task Bad_input_is_named_before_anything_is_written(string seeds, string vary, string message)
    {
        var result = await SweepAsync(seeds, "--vary", vary);

        Assert.Contains(message, result.Error);
        Assert.Equal((2, 0), (result.Status, _scratch.Files.Length));
    }

    [Theory]
    [InlineData("[0,1],[0, 2]", "[0,1]|[0, 2]")]
    [InlineData("'a,b', \"c]\",rider's,d", "'a,b'|\"c]\"|rider's|d")]
    public void Values_are_split_at_the_outer_commas(string list, string items) =>
        Assert.Equal(items.Split('|'), SweepOptions.Factors([$"key={list}"])[0].Values.ToArray());

    [Fact]
    public async Task A_search_finds_the_bottom_of_a_bowl_within_its_bounds()
    {
        var search = new CrossEntropySearch([new("a", 2.5, 0, 4), new("b", -1, 0, 2)]);

        await search.RunAsync(values => Task.FromResult(Math.Pow(values[0] - 3, 2) + Math.Pow(values[1] + 1, 2)), tries: 100);

        Assert.Equal(3, search.Best.Values[0], 0.1);
        Assert.Equal((0, 100), (search.Best.Values[1], search.Tries));
    }

    [Fact]
    public async Task Tuning_for_clearance_writes_a_fragment_that_gives_it()
    {
        const string Scene =
            "wheelchair: {start: [0, -2.5], path: [[0, 1.5]]}\ncars: [{start: [0.2, 2.5], goals: [0.2, -2.5]}]\n";
        string[] tune =
        [
            "tune",
            _scratch.Write("scene.yaml", Scene),
            "--param",
            "wheelchair_space",
            "--seeds",
            "1",
            "--tries",
            "10",
            "--out",
            _scratch["tuned.yaml"],
        ];

        (await Tool.RunAsync([.. tune, "--weights", "time=0,smoothness=0"])).Succeeded();

        var fragment = await File.ReadAllTextAsync(_scratch["tuned.yaml"]);
        var before = await TestEngine.RunAsync(Scene);
        var gap = (await TestEngine.RunAsync(Scene + fragment)).Tally.LeastChairGap;
        Expect.AtLeast(before.Tally.LeastChairGap!.Value + 0.15, gap);
        Assert.Contains($"least gap {gap:0.000} m", fragment);
        Assert.Contains("this file exists", (await Tool.RunAsync(tune)).Error);
    }

    [Theory]
    [InlineData("tune", "give either a scenario")]
    [InlineData("tune head-on --param spase", "has no such number")]
    [InlineData("tune crossing-flow --param space=2..1", "with the lower first")]
    [InlineData("tune head-on --weights speed=1", "The aims are time, clearance, smoothness")]
    [InlineData(
        "tune crossing-flow --param caution --set crowds.east.behaviour.caution=1 --set crowds.west.behaviour.caution=1",
        "every car sets caution for itself"
    )]
    [InlineData("tune head-on --fps 25", "--fps is for tuning on --tracks")]
    [InlineData("run head-on --label P07", "not NAME=TEXT")]
    public async Task A_misused_option_is_named(string command, string message) =>
        Assert.Contains(message, (await Tool.RunAsync(command.Split(' '))).Error);

    public void Dispose() => _scratch.Dispose();

    internal static List<ResultRow> RowsOf(string path)
    {
        var problems = new Problems();
        var rows = ResultTable.Read(File.ReadAllText(path), path, problems);
        Assert.Empty(problems.InOrder());
        return rows;
    }

    private static IEnumerable<KeyValuePair<string, double>> DeterministicFigures(ResultRow row) =>
        row.Figures.RemoveRange(WallClockMetrics).OrderBy(figure => figure.Key);

    private Task<ToolResult> SweepAsync(string seeds, params string[] more) =>
        Tool.RunAsync(["sweep", "head-on", "--set", "defaults.jitter=0.1", "--seeds", seeds, "--out", Table, .. more]);
}
