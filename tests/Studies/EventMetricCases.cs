using SwarmActors.Core.Controllers;
using SwarmActors.Core.Tracking;
using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Tables;
using static SwarmActors.Tests.Studies.MeasuredRuns;

namespace SwarmActors.Tests.Studies;

/// <summary>Cues, contacts, assists and faults, with the analytic values of their metrics.</summary>
internal static class EventMetricCases
{
    public static Dictionary<string, MetricCase> All { get; } =
        new()
        {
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
                    var notes = TickNotes.None with
                    {
                        Steering = new ChairSteering(new ChairCommand(1, 0), new ChairCommand(1, 0)),
                    };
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
                            .. (isHidden ? [1] : new[] { 0, 1 }).Select(body => new Sighting(
                                body,
                                now - 0.008,
                                default,
                                0,
                                default
                            )),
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
}
