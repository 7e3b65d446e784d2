using SwarmActors.Core.Labs;
using SwarmActors.Core.Tracking;
using SwarmActors.Core.Vehicles;
using SwarmActors.Gateways.Labs;

namespace SwarmActors.Tests.Motors;

/// <summary>The closed loop and the checks on it, with simulated motors.</summary>
public class MotorControlTests
{
    private const string Straight =
        "{duration: 5, arena: {width: 30, height: 6}, cars: [{name: red, start: [-13, 0], goals: [13, 0], behaviour: seek}]}";
    private const string HobbyCalibration =
        "defaults.calibration={full_speed: 1.32, dead_band: 0.12, lag: 0.12, braking: 3, strafe: 0.8}";
    private const string TwoStops = "faults=[{kind: emergency-stop, at: 3, for: 3}, {kind: emergency-stop, at: 9, for: 3}]";

    public static IEnumerable<object[]> Cars =>
        from vehicle in new[]
        {
            "vehicle: mecanum",
            "vehicle: mecanum, heading_deg: 90",
            "vehicle: differential",
            "vehicle: ackermann",
        }
        from motors in new[] { "perfect", "hobby", "tired" }
        select new object[] { vehicle, motors };

    [Theory]
    [MemberData(nameof(Cars))]
    public async Task Feedback_brings_a_car_that_is_not_calibrated_to_its_speed_and_keeps_it_on_course(
        string vehicle,
        string motors
    )
    {
        foreach (var speed in new[] { 0.1, 0.5 })
        {
            var run = await TestEngine.RunAsync(
                Straight.Replace("behaviour: seek", $"behaviour: seek, {vehicle}, motors: {motors}, speed: {speed}"),
                "duration=10"
            );

            Assert.Equal(speed, run.At(10).States[0].Position.X - run.At(9).States[0].Position.X, 0.06 * speed);
            Expect.AtMost(1.1 * speed + 0.03, run.StatesOf(0).Max(state => state.Velocity.Length));
            Assert.Equal(0, run.At(10).States[0].Position.Y, 0.3);
            Assert.Equal(run.Scenario.Cars[0].Start.Heading, run.At(10).States[0].Heading, 0.15);
        }
    }

    [Fact]
    public async Task Feedback_makes_up_for_a_sagging_battery()
    {
        var run = await TestEngine.RunAsync(
            Straight,
            "duration=20",
            "defaults.motors={model: hobby, sag: 0.6}",
            HobbyCalibration
        );

        Assert.Equal(0.6, run.At(20).States[0].Velocity.X, 0.01);
    }

    [Fact]
    public async Task A_car_that_is_not_calibrated_is_held_to_0_7_and_one_that_is_goes_faster()
    {
        string[] fast = ["defaults.motors=hobby", "defaults.speed=1"];

        Assert.Equal(0.7, (await TestEngine.RunAsync(Straight, fast)).At(5).States[0].Velocity.X, 0.01);
        Assert.Equal(1, (await TestEngine.RunAsync(Straight, [.. fast, HobbyCalibration])).At(5).States[0].Velocity.X, 0.01);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.6)]
    public async Task A_radio_outage_does_not_wind_the_feedback_up(double speed)
    {
        var run = await TestEngine.RunAsync(
            Straight,
            "duration=7",
            "defaults.motors=perfect",
            $"defaults.speed={speed}",
            "faults=[{kind: radio-loss, at: 2, for: 2}]"
        );

        Assert.Equal(0, run.At(3.9).States[0].Velocity.Length);
        Expect.AtMost(1.5 * speed + 0.1, run.StatesOf(0).Max(state => state.Velocity.Length));
        Assert.Equal(speed, run.At(7).States[0].Velocity.X, 0.02);
    }

    [Theory]
    [InlineData("mecanum")]
    [InlineData("differential")]
    [InlineData("ackermann")]
    public async Task A_dead_band_that_a_stall_has_raised_falls_again_at_a_crawl(string vehicle)
    {
        var run = await TestEngine.RunAsync(
            "{until: duration, duration: 4, cars: [{start: [0, 0], goals: [2, 0], behaviour: seek, speed: 0.02}]}",
            $"defaults.vehicle={vehicle}",
            "defaults.motors={dead_band: 0, lag: 0.1}",
            "faults=[{kind: motor-failure, at: 0, for: 2}]"
        );

        Expect.AtLeast(0.1, run.StatesOf(0).Max(state => state.Velocity.Length));
        Expect.AtMost(0.07, run.At(2.7).States[0].Velocity.Length);
    }

    [Theory]
    [InlineData("mecanum")]
    [InlineData("differential")]
    [InlineData("ackermann")]
    public void Whatever_is_measured_the_wheels_are_given_no_more_than_their_bound_and_a_stop_is_a_stop(string vehicle)
    {
        var scenario = TestEngine.Load(Straight, $"defaults.vehicle={vehicle}", "defaults.motors=hobby", HobbyCalibration);
        var mapper = new CarFrameMapper(scenario, id: 0, heading: 0);
        var random = new Random(1);
        var mostOver = 0.0;
        for (var tick = 0; tick < 20_000;)
        {
            var speed = random.NextDouble() - 0.5;
            var seen = new Poses([new BodyState(default, 0, new Vec2(speed * random.NextDouble() * 0.7, 0))], []);
            for (var held = random.Next(300); held > 0; held--)
            {
                var sent = mapper.FrameFor(address: 1, tick++, new Vec2(speed, 0), seen).A / 1000.0;

                // 35% more speed, and 6% more of full duty for the dead band.
                var bound = 1.5 * (0.18 + 0.82 * 1.35 * Math.Abs(speed) / 1.32);
                Assert.InRange(sent * Math.Sign(speed), 0, bound + 1e-3);
                mostOver = Math.Max(mostOver, Math.Abs(sent) / bound);
            }

            Assert.Equal(new CarFrame(1, FrameKind.Stop), mapper.FrameFor(address: 1, tick++, Vec2.Zero, seen));
        }

        Expect.AtLeast(0.99, mostOver);
    }

    [Fact]
    public void The_feed_forward_gives_the_wanted_velocity_in_every_direction_though_the_wheels_differ()
    {
        var calibration = Calibration.Assumed() with
        {
            FullSpeed = 1,
            DeadBand = 0.2,
            Strafe = 0.7,
            Turning = 0.6,
            Wheels = new(0.95, 1.05, 1.03, 0.97),
        };
        var model = new DriveModel(calibration, VehicleKind.Mecanum);
        var random = new Random(1);

        Assert.All(Enumerable.Range(0, 500).Select(_ => new Twist(random.Within(0.35), random.NextDouble() - 0.5)), wanted =>
            Expect.AtMost(0.02, (model.Response(model.FeedForward(wanted)) - wanted).WheelSpeed)
        );
    }

    [Theory]
    [InlineData("grip: 2.5, lag: 0.15", null)]
    [InlineData("coast: 1", TroubleKind.WeakBrakes)]
    [InlineData("lag: 0.25", TroubleKind.WeakBrakes)]
    public async Task A_car_that_brakes_worse_than_its_margin_allows_is_slowed_and_named(string motors, TroubleKind? verdict)
    {
        var run = await TestEngine.RunAsync(
            Straight,
            "duration=14",
            "defaults.speed=0.9",
            $"defaults.motors={{model: hobby, {motors}}}",
            HobbyCalibration,
            TwoStops
        );

        Assert.Equal(
            (Outcome.Duration, verdict),
            (run.Summary.Outcome, run.At(8).Notes.Troubles.Select(trouble => (TroubleKind?)trouble.Kind).SingleOrDefault())
        );
        Assert.Equal(verdict is null ? 0.9 : 0.3, run.At(8.9).States[0].Velocity.X, 0.02);
        var alerts = new Alerts(run.Scenario);
        Assert.Equal(
            verdict is null ? 0 : 1,
            run.Frames.SelectMany(alerts.In).Count(alert => alert.Contains("red brakes worse than the guard allows for"))
        );
    }

    [Theory]
    [InlineData("lag: 0.4", 9, 12)]
    [InlineData("coast: 0.3", 3, 7)]
    public async Task One_that_does_so_again_or_by_a_long_way_is_stopped_and_named(string motors, double after, double before)
    {
        var run = await TestEngine.RunAsync(
            Straight,
            "duration=14",
            "defaults.speed=0.9",
            $"defaults.motors={{model: hobby, {motors}}}",
            HobbyCalibration,
            TwoStops
        );

        Assert.StartsWith("red brakes too badly to be driven", run.Summary.Reason);
        Assert.InRange(run.Seconds, after, before);
    }

    [Fact]
    public void A_steered_car_that_is_slowed_keeps_its_steering_and_the_change_is_counted()
    {
        var scenario = TestEngine.Load(Straight, "defaults.vehicle=ackermann", "defaults.motors=hobby", HobbyCalibration);
        var poses = new Poses([scenario.Cars[0].Start], []) { Troubles = [new Trouble(0, TroubleKind.WeakBrakes)] };

        var commands = new Core.Safety.Guard(scenario).Filter(poses, [new Vec2(0.9, 0.6)], joints: [], stop: false);

        Assert.Equal((new Vec2(0.3, 0.6), 1), (commands.Cars[0], commands.Interventions));
    }

    [Fact]
    public void A_car_that_rolls_on_and_comes_back_when_it_is_reversed_is_not_standing()
    {
        var scenario = TestEngine.Load(Straight, "defaults.vehicle=ackermann");
        var vehicle = scenario.Cars[0].Vehicle;
        var watch = new StandstillWatch(vehicle, scenario.Rate);
        var state = new BodyState(default, 0, new Vec2(-0.3, 0));
        for (var tick = 0; tick < 100; tick++)
        {
            Assert.False(watch.IsStuck(tick, state.Position, new Vec2(0.1, 0), hasAnswered: true), $"at tick {tick}");
            state = vehicle.Step(state, new Vec2(0.1, 0), scenario.Rate.Dt);
        }
    }

    [Theory]
    [InlineData("mecanum")]
    [InlineData("differential")]
    [InlineData("ackermann")]
    public async Task The_guard_keeps_a_sluggish_car_off_the_wall_only_if_it_has_its_calibration(string vehicle)
    {
        var scenario = TestEngine.Load(
            "{duration: 5, cars: [{start: [0, 0], goals: [9, 0], speed: 1, behaviour: {model: seek, slow_within: 0}}]}",
            $"defaults={{vehicle: {vehicle}, motors: {{lag: 0.5}}, calibration: {{full_speed: 1.5, lag: 0.5, braking: 3}}}}"
        );
        var unaware = scenario with
        {
            Cars = [scenario.Cars[0] with { Vehicle = scenario.Cars[0].Vehicle with { Calibration = null } }],
            Sensing = null,
        };

        Assert.Equal(0, (await TestEngine.TallyAsync(scenario)).Contacts);
        Expect.AtLeast(1, (await TestEngine.TallyAsync(unaware)).Contacts);
    }

    [Fact]
    public async Task A_run_with_motors_and_faults_verifies()
    {
        using var scratch = new Scratch();
        await Recorded.RunAsync(
            scratch["run.db"],
            TestEngine.Load(
                "mixed-vehicles",
                "duration=6",
                "defaults.motors=tired",
                "faults=[{kind: radio-loss, probability: 0.2}, {kind: actor-crash, target: gateway, at: 2, for: 0.01}]"
            )
        );

        Assert.Null(await Recorded.VerifyAsync(scratch["run.db"]));
    }
}
