using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Tracking;
using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Sweeps;
using SwarmActors.Studies.Tables;

namespace SwarmActors.Tests.Studies;

/// <summary>Measures motion that is given by formulas, so that each metric has an analytic value.</summary>
[Trait("Tier", "Slow")]
public class MetricTests
{
    private const string ChairAndFarCar = "{arena: none, wheelchair: {start: [0, 0]}, cars: [{start: [50, 50]}]}";

    private static readonly Dictionary<
        string,
        Func<double, Task<(ResultRow Row, (string Key, double Value, double Within)[] Expected)>>
    > Cases = new()
    {
        ["a chair passes a standing car"] = async rate =>
        {
            // The car stands 1 m beside the path, so the gap at x along it is √(1 + x²) − 0.6.
            var row = Measure(
                ChairAndFarCar,
                rate,
                22,
                t => [new(0, 1), new(-5 + 0.5 * t, 0)],
                "wheelchair={start: [-5, 0], goal: [5.3, 0]}"
            );
            double Within(double gap) => 2 * Math.Sqrt(Math.Pow(gap + 0.6, 2) - 1) / 10;
            return (
                row,
                [
                    ("reached", 1, 0),
                    ("time", 20, 0.021),
                    ("path_length", 10, 0.011),
                    ("path_efficiency", 1, 1e-5),
                    ("final_distance", 0.3, 1e-5),
                    ("goal_angle", 0, 1e-3),
                    ("least_gap", 0.4, 1e-6),
                    ("mean_gap", (5 * Math.Sqrt(26) + Math.Asinh(5)) / 10 - 0.6, 0.005),
                    ("intimate_share", Within(0.45), 0.002),
                    ("personal_share", Within(1.2) - Within(0.45), 0.002),
                    ("social_share", Within(3.6) - Within(1.2), 0.002),
                    ("under_half_metre_share", Within(0.5), 0.002),
                    ("greatest_density", 1 / (Math.PI * 6.25), 1e-6),
                    ("density", Within(1.9) / (Math.PI * 6.25), 1e-4),
                    ("least_time_to_collision", double.NaN, 0),
                ]
            );
        },
        ["a chair circles"] = async rate =>
        {
            // Radius 2 and 0.5 rad/s, for three quarters of a turn, about its goal.
            var row = Measure(
                ChairAndFarCar,
                rate,
                3 * Math.PI,
                t => [new(50, 50), Vec2.FromAngle(0.5 * t) * 2],
                "wheelchair={start: [2, 0], goal: [0, 0]}"
            );
            return (
                row,
                [
                    ("reached", 0, 0),
                    ("path_length", 3 * Math.PI, 0.03),
                    ("path_efficiency", 2 * Math.Sqrt(2) / (3 * Math.PI), 0.003),
                    ("heading_change", 270, 4),
                    ("goal_angle", 90, 0.4),
                    .. new[] { ("speed", 1.0), ("acceleration", 0.5), ("jerk", 0.25) }.SelectMany(each =>
                        new[] { "least", "mean", "greatest" }.Select(which => ($"{which}_{each.Item1}", each.Item2, 0.006))
                    ),
                ]
            );
        },
        ["a chair sways"] = async rate =>
        {
            // x = t + ½ sin t. The samples cover two whole periods, in which the mean of |sin| is 2/π.
            var row = Measure(ChairAndFarCar, rate, 4 * Math.PI + 1.04, t => [new(50, 50), new(t + 0.5 * Math.Sin(t), 0)]);
            return (
                row,
                [
                    ("least_speed", 0.5, 0.005),
                    ("greatest_speed", 1.5, 0.005),
                    ("least_acceleration", 0, 0.006),
                    ("greatest_acceleration", 0.5, 0.005),
                    ("mean_acceleration", 1 / Math.PI, 0.004),
                    ("least_jerk", 0, 0.006),
                    ("greatest_jerk", 0.5, 0.006),
                    ("mean_jerk", 1 / Math.PI, 0.004),
                    ("heading_change", 0, 1e-3),
                ]
            );
        },
        ["a car comes straight at a standing chair"] = async rate =>
        {
            // The gap falls from 2.4 m at 0.5 m/s to 0.4 m, so ∫ 10·exp(−gap/0.2) dt = 4·(e⁻² − e⁻¹²).
            var row = Measure(ChairAndFarCar, rate, 4, t => [new(3 - 0.5 * t, 0), default]);
            return (
                row,
                [
                    ("least_time_to_collision", 0.8, 1e-5),
                    ("stalled_time", 4, 1e-6),
                    ("force_on_wheelchair", 4 * Math.Exp(-2), 0.015),
                    ("force_by_wheelchair", 4 * Math.Exp(-2), 0.015),
                ]
            );
        },
        ["two cars stand either side of a chair"] = async rate =>
        {
            var row = Measure(
                ChairAndFarCar,
                rate,
                10,
                _ => [new(0.8, 0), new(-0.8, 0), default],
                "cars=[{start: [5, 5], goals: [5, 9]}, {start: [7, 5], goals: [7, 9]}]"
            );
            return (
                row,
                [
                    ("force_on_wheelchair", 0, 1e-6),
                    ("force_by_wheelchair", 200 / Math.E, 0.2),
                    ("spacing", 1.6, 1e-6),
                    ("car_stalled_time", 10, 1e-6),
                    ("cars", 2, 0),
                ]
            );
        },
        ["two cars trail a leader round a circle"] = async rate =>
        {
            // Their middle is 40° behind it, and they are 60° apart.
            Vec2 On(double t, double degrees) => Vec2.FromAngle(0.5 * t - double.DegreesToRadians(degrees)) * 2;
            var row = Measure(
                "{arena: none, leader: {at: [2, 0], orbit: [0, 0]}, crowds: [{count: 2, behaviour: flock}]}",
                rate,
                3 * Math.PI,
                t => [On(t, 10), On(t, 70), On(t, 0)]
            );
            return (
                row,
                [
                    ("phase_lag", 40, 1e-3),
                    ("alignment", Math.Sqrt(3) / 2, 1e-4),
                    ("spacing", 2, 1e-5),
                    ("car_time", 3 * Math.PI, 0.021),
                    ("car_path_length", 3 * Math.PI, 0.03),
                    ("car_path_efficiency", 2 * Math.Sqrt(2) / (3 * Math.PI), 0.003),
                    ("car_speed", 1, 0.003),
                    ("car_acceleration", 0.5, 0.003),
                    ("car_jerk", 0.25, 0.003),
                    ("car_heading_change", 270, 4),
                ]
            );
        },
        ["a circle grows to 0.1 m short of its radius"] = async rate =>
        {
            var row = Measure("{arena: none, crowds: [{count: 4, behaviour: circle}]}", rate, 8, t =>
                [.. Enumerable.Range(0, 4).Select(car => Vec2.FromAngle(0.3 + car * Math.PI / 2) * (1.5 + 0.05 * t))]
            );
            return (row, [("formation_error", 0.3, 1e-5), ("final_formation_error", 0.1, 1e-5)]);
        },
        ["two cars cross ahead of a chair"] = async rate =>
        {
            // The chair is at y = 4 at 8 s and at y = 5 at 10 s. The cars get there at 5 s and at 6.5 s.
            var row = Measure(
                ChairAndFarCar,
                rate,
                12,
                t => [new(t - 5, 4), new(t - 6.5, 5), new(0, 0.5 * t)],
                "cars=[{start: [-5, 4], goals: [9, 4], encounter: {at: [0, 4], lead: 3}}, {start: [-6.5, 5], goals: [9, 5], encounter: {at: [0, 5], lead: 4}}]"
            );
            return (row, [("lead", 3.25, 0.001), ("lead_error", 0.5, 0.001), ("encounters_missed", 1, 0)]);
        },
        ["one car crosses 2 s ahead of a chair, and one 2 s behind"] = async rate =>
        {
            var row = Measure(
                ChairAndFarCar,
                rate,
                14,
                t => [new(t - 6, 4), new(t - 12, 5), new(0, 0.5 * t)],
                "cars=[{start: [-6, 4], goals: [9, 4], encounter: {at: [0, 4], lead: 2}}, {start: [-12, 5], goals: [9, 5], encounter: {at: [0, 5], lead: -2}}]"
            );
            return (row, [("lead", double.NaN, 0), ("lead_ahead", 2, 0.001), ("lead_behind", -2, 0.001)]);
        },
        ["a car drives beside a parked one and one that waits for 4 s"] = async rate =>
        {
            var row = Measure(
                "{arena: none, cars: [{start: [0, 0], goals: [50, 0]}, {start: [0, 2]}, {name: late, start: [0, 4], goals: [50, 4]}], timeline: [{at: 4, go: late}]}",
                rate,
                10,
                t => [new(t, 0), new(0, 2), new(Math.Max(0, t - 4), 4)]
            );
            return (row, [("car_time", (10 + 6) / 2.0, 1e-6), ("car_speed", 1, 0.01), ("car_stalled_time", 0, 0)]);
        },
        ["a chair stands 1 m from a wall, with a car on each side of that"] = async rate =>
        {
            // The wall hides a segment of the circle of 2.5 m.
            var row = Measure(
                ChairAndFarCar,
                rate,
                2,
                _ => [new(-1, 0), new(2, 0), default],
                "cars=[{start: [-1, 0]}, {start: [2, 0]}]",
                "obstacles=[{at: [1.1, 0], size: [0.2, 20]}]"
            );
            var visible = Math.PI * 6.25 - (6.25 * Math.Acos(1 / 2.5) - Math.Sqrt(6.25 - 1));
            return (row, [("density", 1 / visible, 1e-4), ("least_wall_gap", 0.55, 1e-6), ("mean_wall_gap", 0.55, 1e-6)]);
        },
        ["a chair goes through a door second, 0.1 m off its middle"] = async rate =>
        {
            // The chair is 0.9 m across, and the door 1.6 m. One car is at the line at 2 s, the chair at 6 s, and the other at 9 s.
            var row = Measure(
                ChairAndFarCar,
                rate,
                12,
                t => [new(0, t - 2), new(0, t - 9), new(0.1, 0.5 * t - 3)],
                "cars=[{start: [0, 3]}, {start: [0, -9]}]",
                "wheelchair={start: [0.1, -3]}",
                "obstacles=[{at: [-2.8, 0], size: [4, 0.2]}, {at: [2.8, 0], size: [4, 0.2]}]",
                "lines=[{name: door, from: [-0.8, 0], to: [0.8, 0]}]"
            );
            return (
                row,
                [
                    ("passage_time", 6, 1e-5),
                    ("passage_order", 2, 0),
                    ("passage_duration", 1.8, 0.021),
                    ("passage_gap", 0.25, 1e-6),
                ]
            );
        },
        ["a rider brakes 0.8 s after a cue, and another cue never fires"] = async rate =>
        {
            // At 0.2 m/s², the velocity has changed by 0.1 m/s after half a second.
            var scenario = TestEngine.Load(
                ChairAndFarCar,
                $"rate={rate}",
                "timeline=[{at: 3, stop: all}, {when: {key: 1}, resume: all}]"
            );
            var measurement = new RunMeasurement(scenario);
            for (var tick = 0; tick <= 7 * rate; tick++)
            {
                var chair = new BodyState(
                    new Vec2(tick / rate - 0.1 * Math.Pow(Math.Max(0, tick / rate - 3.8), 2), 0),
                    0,
                    default
                );
                var notes = TickNotes.None with { Steering = new ChairSteering(new ChairCommand(1, 0), new ChairCommand(1, 0)) };
                measurement.Note(
                    new Frame(tick, [new BodyState(new Vec2(50, 50), 0, default), chair], [Vec2.Zero], [Vec2.Zero], notes)
                );
            }

            return (
                ResultRow.Of(measurement.Finish(new RunSummary(Outcome.Arrived, null, default, default)), ""),
                [
                    ("cue_time", 3, 0),
                    ("reaction_time", 1.3, 0.021),
                    ("cues_missed", 1, 0),
                    ("cues_softened", 0, 0),
                    ("ride_cut_short", 1, 0),
                ]
            );
        },
        ["a car stands in the way of a chair that goes through a post and a wall"] = async rate =>
        {
            var row = await RunAsync(
                """
                {duration: 14, until: duration, guard: false, defaults: {behaviour: seek}, arena: {width: 12, height: 6}, wheelchair: {start: [-5, 0], path: [[7, 0]], speed: 1},
                 people: [{start: [3, 0.5]}],
                 obstacles: [{at: [-3, 0], radius: 0.2}, {at: [3, 2], radius: 0.2}, {at: [-4, -2], radius: 0.2, path: [[-1, -2]]}],
                 cars: [{start: [0, 0]}, {start: [-2, -2]}, {start: [2, 2], goals: [4, 2]}, {start: [-4, 2], goals: [-2, 2]}, {start: [-3, 2]}, {start: [0, -2], goals: [0, -4]}, {start: [-1, -2.6], speed: 0.6, goals: [-1, 1]}]}
                """,
                rate
            );
            return (
                row,
                [
                    ("wheelchair_into_car", 1, 0),
                    ("obstacle_into_car", 1, 0),
                    ("wheelchair_into_obstacle", 1, 0),
                    ("wheelchair_into_person", 1, 0),
                    ("wheelchair_into_wall", 1, 0),
                    ("car_into_car", 1, 0),
                    ("car_into_wall", 1, 0),
                    ("car_into_obstacle", 1, 0),
                    ("car_into_wheelchair", 1, 0),
                    ("contacts", 4, 0),
                    ("least_time_to_collision", 0, 0),
                    ("guard_interventions", 0, 0),
                ]
            );
        },
        ["one of two cars has no radio for a second"] = async rate =>
        {
            // The car drives on for its time-out of 0.1 s. The time lost in speeding up again equals that gained in braking.
            var row = await RunAsync(
                """
                {arena: none, duration: 10, until: duration, defaults: {behaviour: seek}, faults: [{kind: radio-loss, target: a, at: 2, for: 1}],
                 cars: [{name: a, start: [0, 0], goals: [4, 0]}, {start: [0, 1], goals: [[2, 1], [4, 1]], behaviour: {slow_within: 0}, arrive_within: 0.3}]}
                """,
                rate
            );
            return (
                row,
                [
                    ("greatest_delay", 0.9, 0.03),
                    ("mean_delay", 0.45, 0.015),
                    ("interrupted", 1, 0),
                    ("faulted", 1, 0),
                    ("guarded", 1, 0),
                    ("command_loss", 0.05, 0.001),
                    ("fault_strikes", rate, 0),
                    ("ticks", 10 * rate, 0),
                    ("arrived", 2, 0),
                    ("goals_passed", 1, 0),
                    ("least_car_gap", 0.7, 1e-6),
                ]
            );
        },
        ["an unguarded car is stopped twice, and passes the wheelchair after that has parked"] = async rate =>
        {
            var row = await RunAsync(
                """
                {guard: false, wheelchair: {start: [-0.5, 0], path: [0, 0]}, cars: [{start: [0.7, 3], goals: [0.7, -3], behaviour: seek}],
                 faults: [{kind: emergency-stop, at: 1, for: 0.2}, {kind: emergency-stop, at: 2, for: 0.2}]}
                """,
                rate
            );
            return (
                row,
                [
                    ("closest_approach", 0.1, 0.001),
                    ("guarded", 0, 0),
                    ("real_cars", 0, 0),
                    ("emergency_stops", 2, 0),
                    ("faulted", 0, 0),
                    ("interrupted", 1, 0),
                ]
            );
        },
        ["an assist turns the chair twice and then stops it"] = async rate =>
        {
            // The joystick stays at (0.5, 0). The command is that, but for (0.5, 0.5) in samples 1 and 3 and zero in sample 9.
            var measurement = new RunMeasurement(
                TestEngine.Load(ChairAndFarCar, $"rate={rate}", "wheelchair.max_speed=0.8", "wheelchair.max_turn_rate_deg=90")
            );
            for (var tick = 0; tick < rate; tick++)
            {
                var command = (10 * tick / (int)rate) switch
                {
                    1 or 3 => new ChairCommand(0.4, Math.PI / 4),
                    9 => default,
                    _ => new ChairCommand(0.4, 0),
                };
                var steering = new ChairSteering(new ChairCommand(0.4, 0), command);
                measurement.Note(new Frame(tick, [default, default], [], [], TickNotes.None with { Steering = steering }));
            }

            return (
                ResultRow.Of(measurement.Finish(new RunSummary(Outcome.Duration, null, default, default)), ""),
                [
                    ("assist_interventions", 2, 0),
                    ("assist_share", 0.3, 1e-6),
                    ("joystick_fluency", 1, 0),
                    ("agreement", (7 + 2 * 0.75) / 9, 1e-6),
                    ("command_fluency", 1 - 5 * 0.5 / 9, 1e-6),
                ]
            );
        },
        ["an older run's ticks are a quarter longer by the tracker's clock, and a newer one has lost seven"] = async rate =>
        {
            var measurement = new RunMeasurement(TestEngine.Load(ChairAndFarCar, $"rate={rate}"));
            for (var tick = 0; tick <= 8 * rate; tick++)
            {
                var readings = Readings.None with { Now = 1.25 * tick / rate };
                measurement.Note(new Frame(tick, [default, default], [], [], TickNotes.None with { Readings = readings }));
            }

            var summary = new RunSummary(Outcome.Duration, null, new Tally { LostTicks = 7 }, default);
            return (ResultRow.Of(measurement.Finish(summary), ""), [("uncounted_seconds", 2, 1e-6), ("lost_ticks", 7, 0)]);
        },
        ["a tracker's poses are 8 ms old, but for a second in which one is hidden"] = async rate =>
        {
            var scenario = TestEngine.Load(ChairAndFarCar, $"rate={rate}", "faults=[{kind: pose-noise}]");
            var measurement = new RunMeasurement(scenario);
            for (var tick = 0; tick < 10 * rate; tick++)
            {
                var now = tick / rate;
                var isHidden = tick >= rate && tick < 2 * rate;
                var readings = Readings.None with
                {
                    Now = now,
                    Armed = true,
                    Sightings =
                    [
                        .. (isHidden ? [1] : new[] { 0, 1 }).Select(body => new Sighting(body, now - 0.008, default, 0, default)),
                    ],
                };
                measurement.Note(
                    new Frame(
                        tick,
                        [default, default],
                        [],
                        [],
                        TickNotes.None with
                        {
                            Readings = readings,
                            Troubles = isHidden ? [new(0, TroubleKind.Hidden)] : [],
                        }
                    )
                );
            }

            var timing = new Timing(
                LoopSeconds: 9,
                MissedDeadlines: 4,
                TimeSpan.FromMilliseconds(1),
                TimeSpan.FromMilliseconds(2),
                TimeSpan.FromMilliseconds(3)
            );
            return (
                ResultRow.Of(measurement.Finish(new RunSummary(Outcome.Duration, null, default, timing)), ""),
                [
                    ("pose_loss", 0.05, 1e-6),
                    ("greatest_pose_age", 1008, 1e-3),
                    ("pose_age", 8 + 0.05 * 500, 0.51),
                    ("interrupted", 1, 0),
                    ("loop_seconds", 9, 0),
                    ("missed_deadlines", 4, 0),
                    ("latency_p50", 1, 0),
                    ("latency_p99", 2, 0),
                    ("latency_max", 3, 0),
                ]
            );
        },
    };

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

    private static async Task<ResultRow> RunAsync(string scenario, double rate, params string[] changes) =>
        ResultRow.Of(
            await new BatchRunner(await TestEngine.Engine, BehaviourCatalogue.BuiltIn).MeasureAsync(
                TestEngine.Load(scenario, [$"rate={rate}", .. changes]),
                withDelays: true,
                default
            ),
            ""
        );

    private static ResultRow Measure(
        string text,
        double rate,
        double seconds,
        Func<double, Vec2[]> positionsAt,
        params string[] changes
    )
    {
        var measurement = new RunMeasurement(TestEngine.Load(text, [$"rate={rate}", .. changes]));
        for (var tick = 0; tick <= Math.Round(seconds * rate); tick++)
        {
            var now = positionsAt(tick / rate);
            var before = positionsAt(tick / rate - 1e-6);
            var after = positionsAt(tick / rate + 1e-6);
            measurement.Note(
                new Frame(
                    tick,
                    [.. now.Select((place, id) => new BodyState(place, 0, (after[id] - before[id]) / 2e-6))],
                    [.. new Vec2[now.Length]],
                    [.. new Vec2[now.Length]],
                    TickNotes.None
                )
            );
        }

        return ResultRow.Of(measurement.Finish(new RunSummary(Outcome.Duration, null, default, default)), "");
    }
}
