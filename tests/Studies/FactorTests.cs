using System.Xml.Linq;
using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Statistics;

namespace SwarmActors.Tests.Studies;

/// <summary>Reports and figures of designs with factors. The Python package's tests compare their statistics with SciPy's.</summary>
[Trait("Tier", "Slow")]
public sealed class FactorTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public void A_repeated_factor_has_its_hand_worked_effect_and_trend()
    {
        // The levels' means are 2, 4 and 9, so their sum of squares is 78. The residuals are ±1 in four cells.
        double[][] units =
        [
            [1, 2, 9],
            [2, 4, 9],
            [3, 6, 9],
        ];

        var tests = FactorialAnova.Of(
            ["dose"],
            [
                .. from unit in units.Index()
                from level in unit.Item.Index()
                select new Observation($"{unit.Index}", [$"{level.Index}"], level.Item),
            ]
        );

        Assert.Equal((39, 2, 4, 0.5), (Math.Round(tests[0].F, 9), tests[0].Df1, tests[0].Df2, Math.Round(tests[0].Epsilon, 9)));
        Assert.Equal(1 / Math.Pow(1 + 39 / 2.0, 2), tests[0].UncorrectedP, 1e-12);
        Assert.Equal(3.5, tests[1].Slope!.Value, 1e-12);
    }

    [Theory]
    [InlineData("wheelchair.goal=[0, 2]")]
    [InlineData("until=arrived")]
    public async Task A_factor_that_cannot_affect_the_rider_stars_none_of_the_riders_metrics(string goal)
    {
        var scene = _scratch.Write(
            "scene.yaml",
            "{wheelchair: {start: [0, -2.5], path: [[0, 2.6]], speed: 0.6}, crowds: [{count: 3, centre: [-2, 0], layout_size: [1, 4], goals: {by: [4, 0]}}]}"
        );
        await RunAsync(
            "sweep",
            scene,
            "--set",
            goal,
            "--seeds",
            "1..6",
            "--vary",
            "defaults.speed=0.3,0.6,1",
            "--out",
            _scratch["runs.csv"]
        );

        await RunAsync("report", _scratch["runs.csv"], "--out", _scratch["runs.html"]);

        var starred = File.ReadAllText(_scratch["runs.html"])
            .Split("<tr>")
            .Where(row => row.Contains("class=\"clear\""))
            .ToList();
        Assert.Contains(starred, row => row.Contains("<code>car_speed</code>"));
        Assert.All(Metric.All.Where(metric => metric.IsOfRide), metric =>
            Assert.DoesNotContain(starred, row => row.Contains($"<code>{metric.Key}</code>"))
        );
    }

    [Theory]
    [InlineData("defaults.speed=0.5", true)]
    [InlineData("seed=7", false)]
    public async Task Runs_that_share_labels_but_not_settings_are_pooled_with_a_warning(string change, bool warns)
    {
        string[] run = ["run", "head-on", "--set", "duration=1", "--label", "condition=a"];
        await RunAsync([.. run, "--out", _scratch["a.db"]]);
        await RunAsync([.. run, "--set", change, "--out", _scratch["b.db"]]);
        await RunAsync("report", _scratch["a.db"], _scratch["b.db"], "--out", _scratch["runs.csv"]);

        var report = await RunAsync("report", _scratch["runs.csv"], "--out", _scratch["runs.html"]);

        Assert.Equal(warns, report.Error.Contains("are pooled, but were not set up alike"));
        Assert.Equal(warns, File.ReadAllText(_scratch["runs.html"]).Contains($"--set duration=1; {change}"));
    }

    [Fact]
    public async Task A_figure_has_a_columns_width_and_its_labels_stay_text()
    {
        var table = _scratch.Write(
            "runs.csv",
            "seed,size,mood,outcome,time\n"
                + string.Concat(
                    from seed in Enumerable.Range(1, 3)
                    from size in new[] { 0, 3, 6 }
                    from mood in new[] { "calm", "a<b>&c" }
                    select $"{seed},{size},{mood},arrived,{seed + size + mood.Length}\n"
                )
        );

        await RunAsync(
            "plot",
            table,
            "--metric",
            "time",
            "--by",
            "size",
            "--by",
            "mood",
            "--x-label",
            "People",
            "--out",
            _scratch["f.svg"]
        );
        await RunAsync("plot", table, "--metric", "time", "--width", "127", "--out", _scratch["f.pdf"]);

        var svg = XElement.Load(_scratch["f.svg"]);
        Assert.Equal("85mm", svg.Attribute("width")!.Value);
        Assert.All(["People", "Time (s)", "a<b>&c", "calm"], text => Assert.Contains(text, svg.Value));
        Assert.Contains("/MediaBox [0 0 360 ", File.ReadAllText(_scratch["f.pdf"]));
    }

    public void Dispose() => _scratch.Dispose();

    private static async Task<ToolResult> RunAsync(params string[] args) => (await Tool.RunAsync(args)).Succeeded();
}
