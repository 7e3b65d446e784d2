using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Tables;
using static SwarmActors.Tests.Studies.MeasuredRuns;

namespace SwarmActors.Tests.Studies;

/// <summary>Measures motion that is given by formulas, so that each metric has an analytic value.</summary>
[Trait("Tier", "Slow")]
public class MetricTests
{
    private static readonly Dictionary<string, MetricCase> Cases = MotionMetricCases
        .All.Concat(EventMetricCases.All)
        .ToDictionary();

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Metrics_match_their_analytic_values_at_any_rate(string name)
    {
        foreach (var rate in new[] { 50, 100, 200 })
        {
            var (row, expected) = await Cases[name](rate);

            Assert.All(expected, each =>
                Assert.True(
                    double.IsNaN(each.Value)
                        ? row[each.Key] is null
                        : Math.Abs(row[each.Key] - each.Value ?? 1e9) <= each.Within + 1e-9,
                    $"at {rate} Hz, {each.Key} is {row[each.Key]}, not {each.Value}"
                )
            );
        }
    }

    [Fact]
    public async Task Every_metric_has_an_analytic_case()
    {
        var cases = await Task.WhenAll(Cases.Values.Select(each => each(50)));

        Assert.Empty(
            Metric.All.Select(metric => metric.Key).Except(cases.SelectMany(each => each.Expected).Select(each => each.Key))
        );
    }

    [Fact]
    public void A_tenth_of_a_millimetre_of_noise_is_no_jerk_and_no_path()
    {
        var random = new Random(1);
        var noise = Enumerable.Range(0, 1100).Select(_ => random.Within(1.73e-4)).ToArray();

        var row = Measure(ChairAndFarCar, 100, 10, t => [new(50, 50), noise[(int)Math.Round(t * 100)]]);

        Expect.AtMost(0.05, row["mean_jerk"]);
        Expect.AtMost(0.003, row["path_length"]);
    }

    [Fact]
    public async Task Braking_for_the_goal_is_no_reaction()
    {
        var row = await RunAsync(
            "{arena: none, wheelchair: {start: [0, 0], goal: [0, 5], rider: careful}, cars: [{start: [9, 9]}], timeline: [{at: 5, stop: all}]}",
            100
        );

        Assert.Equal((5, null), (row["cue_time"], row["reaction_time"]));
    }

    [Fact]
    public void The_rider_of_a_real_chair_is_near_only_to_real_cars()
    {
        var simulated = TestEngine.Load(ChairAndFarCar, "cars=[{start: [1, 0]}, {start: [0, 2]}]", "faults=[{kind: pose-noise}]");
        var measurement = new RunMeasurement(
            simulated with
            {
                Sensing = simulated.Sensing! with { IsSimulated = false, Bodies = [1, 2] },
            }
        );

        measurement.Note(new Frame(0, [new(new(1, 0), 0, default), new(new(0, 2), 0, default), default], [], [], TickNotes.None));

        var row = ResultRow.Of(measurement.Finish(new RunSummary(Outcome.Duration, null, default, default)), "");
        Assert.Equal((1.4, Math.Round(1 / (Math.PI * 6.25), 6)), (row["least_gap"], row["density"]));
    }

    [Fact]
    public async Task No_car_at_a_door_is_faster_in_company_than_alone()
    {
        var row = await RunAsync(
            """
            {duration: 60, arena: {width: 8, height: 10}, obstacles: [{at: [-2.25, 0], size: [3.5, 0.15]}, {at: [2.25, 0], size: [3.5, 0.15]}],
             cars: [{start: [-1, -3], goals: [-1, 3]}, {start: [0, -3], goals: [0, 3]}, {start: [1, -3], goals: [1, 3]}]}
            """,
            100
        );

        Assert.Equal(3, row["arrived"]);
        Expect.AtLeast(row["greatest_delay"]!.Value / 3 - 0.1, row["mean_delay"]);
    }

    [Theory]
    [InlineData("wheelchair.speed=0.2", "the cars arrived first")]
    [InlineData("duration=2", "the time was up")]
    [InlineData("seed=1", "")]
    public async Task A_chair_that_did_not_arrive_says_why(string change, string why) =>
        Assert.Equal(why, (await RunAsync("head-on", 100, change)).Shortfall);
}
