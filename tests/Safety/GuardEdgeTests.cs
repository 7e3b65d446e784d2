using SwarmActors.Core.Safety;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Tests.Safety;

/// <summary>Cases of the guard and the pose filter that random scenes do not reach.</summary>
public class GuardEdgeTests
{
    private static readonly Sensing Tracked = new([0], Error: 0.002, Latency: 0.005, StaleAfter: 0.1);

    [Fact]
    public void A_car_stands_if_one_that_is_not_seen_may_have_reached_it_from_far_away()
    {
        foreach (var metres in new[] { 0.5, 0.6, 0.7, 0.8, 1, 2, 8 })
        {
            var scenario = TestEngine.Load($"{{arena: none, cars: [{{start: [0, 0]}}, {{start: [{metres + 0.25}, 0]}}]}}") with
            {
                Sensing = Tracked,
            };
            var poses = StartOf(scenario) with
            {
                Doubts = [new Doubt(0, metres, 0, 0, 0)],
                Troubles = [new(0, TroubleKind.Hidden)],
            };

            Assert.Equal(Vec2.Zero, new Guard(scenario).Filter(poses, [Vec2.Zero, new(0.5, 0)], [], stop: false).Cars[1]);
        }
    }

    [Fact]
    public void A_slow_car_does_not_drive_towards_a_far_one_that_needs_the_whole_gap_to_stop()
    {
        var scenario = TestEngine.Load(
            "{arena: none, cars: [{start: [0, 0], max_speed: 0.2, speed: 0.2}, {start: [6, 0], max_speed: 3, max_accel: 0.5, velocity: [-3, 0]}]}"
        );

        Assert.Equal(Vec2.Zero, Filter(scenario, new(0.2, 0), Vec2.Zero));
    }

    [Fact]
    public void A_car_with_weak_brakes_is_braked_for_a_wall_that_is_metres_away()
    {
        var scenario = TestEngine.Load(
            "{arena: {width: 8, height: 8}, cars: [{start: [0, 0], max_speed: 2, max_accel: 0.5, velocity: [2, 0]}]}"
        );

        Assert.Equal(Vec2.Zero, Filter(scenario, new Vec2(2, 0)));
    }

    [Fact]
    public void An_Ackermann_car_may_creep_closer_to_a_wall_than_3_cm_and_may_not_drive_there()
    {
        var scenario = TestEngine.Load(
            "{arena: {width: 4, height: 4}, cars: [{start: [1.825, 0], radius: 0.15, vehicle: ackermann, heading_deg: 0}]}"
        );

        Expect.AtLeast(0.01, Filter(scenario, new Vec2(0.05, 0)).X);
        Assert.Equal(0, Filter(scenario, new Vec2(0.5, 0)).X);
    }

    [Fact]
    public void A_simulated_car_gets_no_margin_for_the_tracking_of_others()
    {
        var scenario = TestEngine.Load(
            "{arena: {width: 4, height: 4}, cars: [{start: [1.5, 0], vehicle: ackermann, heading_deg: 0, velocity: [0.5, 0]}]}"
        );

        var alone = Filter(scenario, new Vec2(1, 0));

        Assert.InRange(alone.X, 0.1, 0.99);
        Assert.Equal(alone, Filter(scenario with { Sensing = Tracked with { Bodies = [] } }, new Vec2(1, 0)));
    }

    [Fact]
    public void Two_constraints_that_cannot_be_kept_do_not_cancel()
    {
        var scenario = TestEngine.Load("cars: [{start: [0, 0], velocity: [1, 0]}]");
        var car = new StoppingEnvelope(scenario.Cars[0], scenario.Rate, sensing: null);
        car.Observe(scenario.Cars[0].Start, default);
        var constraints = new VelocityConstraints();
        constraints.Reset(car, Vec2.UnitX);

        constraints.Add(new Clearance(0.2, -Vec2.UnitX), radius: 0.15, otherCar: null);
        constraints.Add(new Clearance(0.21, -Vec2.UnitX), radius: 0.15, otherCar: null);

        Assert.True(constraints.IsInfeasible);
    }

    [Fact]
    public void A_recent_command_along_an_axis_is_not_taken_for_a_brake()
    {
        var scenario = TestEngine.Load("cars: [{start: [0, 0]}]");
        var car = new StoppingEnvelope(scenario.Cars[0], scenario.Rate, sensing: null);

        car.Remember(new Vec2(0, 1));

        Assert.Equal(1.25, car.FurthestFrom(new Vec2(0, -0.25)));
    }

    [Fact]
    public void No_velocity_that_a_rolling_car_can_turn_to_approaches_faster_than_its_bound()
    {
        var random = new Random(1);
        foreach (var kind in new[] { "ackermann", "differential" })
        {
            var vehicle = TestEngine.Load($"cars: [{{start: [0, 0], vehicle: {kind}}}]").Cars[0].Vehicle;
            for (var trial = 0; trial < 5000; trial++)
            {
                var least = new Vec2(-random.NextDouble(), -random.NextDouble() * vehicle.MaxTurn);
                var most = new Vec2(random.NextDouble(), random.NextDouble() * vehicle.MaxTurn);
                var hold = 2 * random.NextDouble();
                var speed = random.Next(2) == 0 ? least.X : most.X;
                var turned = vehicle.TurnRate(speed, random.Next(2) == 0 ? least.Y : most.Y) * hold * random.NextDouble();
                var direction = Vec2.FromAngle(random.NextDouble() * Math.Tau);

                var bound = new ReachableVelocities(vehicle, heading: 1, hold, least, most).Approach(direction);

                Expect.AtMost(bound + 1e-9, (Vec2.FromAngle(1 + turned) * speed).Dot(direction));
            }
        }
    }

    [Fact]
    public void A_mecanum_car_is_held_to_its_commands_in_the_rooms_frame_whichever_way_it_faces()
    {
        Assert.Empty(Track(command: new(0.5, 0), velocity: new(0.5, 0), heading: 1.57).Troubles);
        Assert.Equal(
            TroubleKind.Runaway,
            Track(command: new(0.5, 0), velocity: new(0, 0.5), heading: 1.57).Troubles.Single().Kind
        );
    }

    [Fact]
    public void A_second_sighting_with_the_same_time_is_ignored() =>
        Assert.Equal(
            Track(new(0.5, 0), new(0.5, 0)).States[0],
            Track(new(0.5, 0), new(0.5, 0), repeatOffBy: new(0, 0.01)).States[0]
        );

    [Fact]
    public void Rounding_neither_widens_the_velocitys_window_nor_makes_a_pose_of_100_ms_stale()
    {
        var poses = Track(new(0.5, 0), new(0.5, 0), age: 0.1);

        Assert.Empty(poses.Troubles);
        Assert.Equal(Tracked.Error / Sensing.Window, poses.Doubts[0].Noise, 1e-9);
    }

    private static Poses StartOf(Scenario scenario) => new([.. scenario.Cars.Select(car => car.Start)], []);

    private static Vec2 Filter(Scenario scenario, params ImmutableArray<Vec2> wanted) =>
        new Guard(scenario).Filter(StartOf(scenario), wanted, [], stop: false).Cars[0];

    /// <summary>The estimate of a car that has been speeding up to a velocity, after 0.38 s of exact sightings.</summary>
    private static Poses Track(Vec2 command, Vec2 velocity, double heading = 0, Vec2? repeatOffBy = null, double age = 0)
    {
        var scenario = TestEngine.Load($"cars: [{{start: [0, 0], heading_deg: {heading * 180 / Math.PI}}}]");
        var estimator = new Estimator(scenario, Tracked);
        var poses = StartOf(scenario);
        var at = Vec2.Zero;
        for (var tick = 0; tick <= 38; tick++)
        {
            at += velocity * Math.Min(1, (tick + 1) / 20.0) * 0.01;
            var seen = new Sighting(0, tick * 0.01, at, heading, new(0, 0, 1));
            ImmutableArray<Sighting> sightings = repeatOffBy is { } off ? [seen, seen with { Position = at + off }] : [seen];
            estimator.Note([command]);
            poses = estimator.Update(
                new Readings(seen.Time + (tick == 38 ? age : 0), sightings, Armed: true, [], []),
                StartOf(scenario)
            );
        }

        return poses;
    }
}
