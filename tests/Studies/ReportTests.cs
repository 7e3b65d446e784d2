using SwarmActors.Studies.Statistics;
using SwarmActors.Studies.Tables;

namespace SwarmActors.Tests.Studies;

public sealed class ReportTests : IDisposable
{
    private const string Markup = "<img src=x onerror=alert(1)>";
    private const string Formula = "=HYPERLINK(\"http://x\", \"a,b\")";

    // Student's own example: hours of sleep gained with two drugs by ten patients.
    private static readonly double[] First = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2];
    private static readonly double[] Second = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4];

    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData(0, true, 0.8799)]
    [InlineData(100, false, 1.7855)]
    public void A_difference_is_paired_on_the_same_seeds_and_Welchs_on_others(int shift, bool isPaired, double margin)
    {
        var comparison = new ConditionComparison(
            [.. First.Select((value, n) => RowOf("a", n, value)), .. Second.Select((value, n) => RowOf("b", n + shift, value))],
            []
        );

        var mean = comparison.Mean(comparison.Conditions[0], "time")!;
        var difference = comparison.Difference(comparison.Conditions[1], "time")!;
        Assert.Equal((0.75, 1.2798), (Math.Round(mean.Mean, 4), Math.Round(mean.Margin!.Value, 4)));
        Assert.Equal(
            (1.58, margin, isPaired),
            (Math.Round(difference.Mean, 4), Math.Round(difference.Margin!.Value, 4), difference.ExcludesZero)
        );
    }

    [Fact]
    public void A_participants_repeated_runs_are_one_observation()
    {
        var rows =
            from patient in First.Index()
            from seed in Enumerable.Range(1, 5)
            let row = RowOf("a", seed, patient.Item)
            select row with
            {
                Labels = row.Labels.Add("participant", $"P{patient.Index}"),
            };

        var comparison = new ConditionComparison([.. rows], []);

        var mixed = new ConditionComparison([.. rows, RowOf("a", 1, 0)], []);
        Assert.Equal(11, mixed.Mean(mixed.Conditions[0], "time")!.Count);
        Assert.Equal(
            ("participant", 1.2798),
            (comparison.Unit, Math.Round(comparison.Mean(comparison.Conditions.Single(), "time")!.Margin!.Value, 4))
        );
    }

    [Fact]
    public async Task Names_and_labels_stay_text_in_pages_and_tables()
    {
        var file = _scratch.Write(
            "trial.yaml",
            $"{{name: '{Markup}', wheelchair: {{start: [0, -2.5], path: [[0, 2]]}}, cars: [{{name: '{Markup}', start: [-1, 1], goals: [2, 1], encounter: {{at: [0, 1], lead: 3}}}}]}}"
        );
        foreach (var (name, condition) in new[] { ("a.db", Formula), ("b.db", Markup) })
        {
            (
                await Tool.RunAsync(
                    "run",
                    file,
                    "--label",
                    $"condition={condition}",
                    "--label",
                    $"@{Markup.Replace("=", "")}=-1+1",
                    "--label",
                    "seed=-0.5",
                    "--out",
                    _scratch[name]
                )
            ).Succeeded();
        }

        foreach (var (name, runs) in new[] { ("one.html", 1), ("both.html", 2), ("both.csv", 2) })
        {
            (
                await Tool.RunAsync(["report", .. new[] { _scratch["b.db"], _scratch["a.db"] }[..runs], "--out", _scratch[name]])
            ).Succeeded();
        }

        foreach (var page in new[] { "one.html", "both.html" }.Select(name => File.ReadAllText(_scratch[name])))
        {
            Assert.Contains("&lt;img src=x onerror=alert(1)&gt;", page);
            Assert.DoesNotMatch("<img src=x|<script|(src|href)=\"(?!data:)", page);
        }

        Assert.DoesNotMatch("(^|,)\"?([=+@]|-(?![0-9.]+[,\n]))", File.ReadAllText(_scratch["both.csv"]));
        Assert.Equal(["-1+1", Formula, "-0.5"], SweepTests.RowsOf(_scratch["both.csv"])[1].Labels.Values);
    }

    [Fact]
    public async Task A_trial_in_which_the_crowd_stopped_for_a_fault_is_marked()
    {
        (
            await Tool.RunAsync(
                "sweep",
                "head-on",
                "--seeds",
                "1..2",
                "--vary",
                "faults=[],[{kind: pose-loss, target: wheelchair, at: 1, for: 0.5}]",
                "--out",
                _scratch["runs.csv"]
            )
        ).Succeeded();

        (await Tool.RunAsync("report", _scratch["runs.csv"], "--out", _scratch["runs.html"])).Succeeded();

        Assert.Equal([0, 0, 1, 1], SweepTests.RowsOf(_scratch["runs.csv"]).Select(row => row["interrupted"]));
        Assert.Matches(
            "In 2 of the 2 runs of <b>.*pose-loss.*</b>, the crowd stopped for a fault",
            File.ReadAllText(_scratch["runs.html"])
        );
        Assert.Contains(
            "Did you mean faults?",
            (await Tool.RunAsync("report", _scratch["runs.csv"], "--by", "fault", "--json")).Error
        );
    }

    [Fact]
    public async Task A_run_that_is_also_in_a_table_counts_once_and_a_sweep_keeps_its_conditions()
    {
        string[] scenario = ["head-on", "--set", "duration=1"];
        foreach (var (name, label) in new[] { ("a.db", "participant=P1"), ("b.db", "participant=P2") })
            await Tool.RunAsync(["run", .. scenario, "--label", label, "--label", "condition=lab", "--out", _scratch[name]]);
        await Tool.RunAsync(["run", .. scenario, "--set", "defaults.speed=0.5", "--out", _scratch["swept.db"]]);
        await Tool.RunAsync([
            "sweep",
            .. scenario,
            "--seeds",
            "1..2",
            "--vary",
            "defaults.speed=0.5,0.9",
            "--out",
            _scratch["sweep.csv"],
        ]);
        await Tool.RunAsync("report", _scratch["a.db"], _scratch["b.db"], "--out", _scratch["runs.csv"]);
        string[] files = ["a.db", "b.db", "runs.csv", "swept.db", "sweep.csv"];

        var report = await Tool.RunAsync(["report", .. files.Select(file => _scratch[file]), "--out", _scratch["all.html"]]);

        Assert.Contains("from 2 of lab, 2 of defaults.speed 0.5, 2 of defaults.speed 0.9.", report.Out);
        Assert.Contains("3 of the rows repeat a run", report.Error);
    }

    [Theory]
    [InlineData("t,x,y\n0,0,0", "neither a run nor a table of runs")]
    [InlineData("seed,outcome,time\n1.0,arrived,7\n1,,7", "runs.csv:3:1: this row has no outcome")]
    [InlineData("seed,outcome,time\n1,arrived,soon", "runs.csv:2:1: time is not a number")]
    public async Task A_file_that_holds_no_runs_is_named(string text, string message) =>
        Assert.Contains(
            message,
            (await Tool.RunAsync("report", _scratch.Write("runs.csv", text), "--out", _scratch["runs.html"])).Error
        );

    public void Dispose() => _scratch.Dispose();

    private static ResultRow RowOf(string condition, int seed, double time) =>
        new(
            "trial",
            seed,
            ImmutableSortedDictionary<string, string>.Empty.Add("condition", condition),
            "arrived",
            "",
            "",
            "",
            ImmutableDictionary<string, double>.Empty.Add("time", time)
        );
}
