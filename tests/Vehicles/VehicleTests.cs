using SwarmActors.Core.Behaviours;

namespace SwarmActors.Tests.Vehicles;

[Trait("Tier", "Slow")]
public class VehicleTests
{
    public static IEnumerable<object[]> Pairs =>
        from vehicle in new[] { "mecanum", "ackermann", "differential", "ideal" }
        from model in BehaviourCatalogue.BuiltIn.Models
        select new object[] { vehicle, model.Name };

    [Theory]
    [MemberData(nameof(Pairs))]
    public async Task Every_behaviour_succeeds_on_every_vehicle_without_contact(string vehicle, string behaviour)
    {
        var run = await TestEngine.RunAsync(
            "{duration: 60, until: duration, cars: [{start: [-2, -1], goals: [1, -2]}, {start: [2, 0.2], goals: [0, 2]}, {start: [0, 1], goals: [-2, 0]}]}",
            $"defaults={{vehicle: {vehicle}, behaviour: {behaviour}}}",
            "leader={at: [1.5, 0], orbit: [0, 0], speed: 0.7}"
        );
        var cars = run.CarsAt(60);
        Assert.Equal((0, 0), (run.Tally.Contacts, run.Tally.Restarts));
        Assert.True(
            behaviour switch
            {
                "circle" => Behaviours.Shapes.RadiusError(cars, 4) < 0.1,
                "line" => cars.Max(car => car.Y) - cars.Min(car => car.Y) < 0.15,
                "grid" => cars.NearestDistances().All(distance => Math.Abs(distance - 3.1) < 0.35),
                "disperse" or "tanner-flock" => cars.NearestDistances().All(distance => Math.Abs(distance - 0.8) < 0.2),
                "flock" => (cars.Mean() - run.At(60).States[3].Position).Length < 1.5,
                "stay-within" => cars.All(car => car.Length < 2.1),
                _ => cars.Zip(run.Scenario.Cars).All(car => (car.Item1 - car.Item2.Goals[0]).Length < 0.1),
            },
            string.Join(' ', cars)
        );
    }

    [Theory]
    [InlineData("ackermann")]
    [InlineData("differential")]
    public async Task A_car_that_rolls_parks_on_any_goal_near_it_and_never_moves_sideways(string vehicle)
    {
        foreach (
            var run in await CrowdMeasures.ForSeedsAsync(60, seed =>
                TestEngine.RunAsync(
                    $"{{duration: 15, cars: [{{start: [0, 0], heading_deg: 0, vehicle: {vehicle}, goals: {new Random(seed).Within(0.8)}}}]}}"
                )
            )
        )
        {
            Assert.True(run.Summary.Outcome == Outcome.Arrived, $"{run.Scenario.Cars[0].Goals[0]}");
            Assert.All(run.StatesOf(0), car => Assert.Equal(0, car.Velocity.Cross(Vec2.FromAngle(car.Heading)), 1e-12));
        }
    }

    [Fact]
    public async Task An_Ackermann_car_turns_round_at_its_steering_limit_with_the_throttle_eased()
    {
        var run = await TestEngine.RunAsync(
            "cars: [{start: [0, 0], heading_deg: 0, vehicle: ackermann, speed: 1, behaviour: seek, goals: [-2.5, 0.01]}]"
        );
        Assert.Equal(0.25, run.StatesOf(0).Max(car => car.Position.X), 0.01);
        Assert.Equal(1 - 0.4 * Math.PI / 4, run.At(0.6).States[0].Velocity.Length, 1e-9);
    }

    [Fact]
    public async Task A_differential_car_turns_round_on_the_spot()
    {
        var run = await TestEngine.RunAsync(
            "cars: [{start: [0, 0], heading_deg: 0, vehicle: differential, behaviour: seek, goals: [-2.5, 0]}]"
        );
        Assert.Equal(Vec2.Zero, run.Frames.First(frame => Math.Abs(frame.States[0].Heading) > 1.5).States[0].Position);
        Assert.Equal(Outcome.Arrived, run.Summary.Outcome);
    }

    [Theory]
    [InlineData(true, Outcome.Arrived)]
    [InlineData(false, Outcome.Duration)]
    public async Task An_Ackermann_car_with_its_nose_to_the_wall_gets_out_only_by_reversing(bool reverse, Outcome outcome)
    {
        var run = await TestEngine.RunAsync(
            $"{{duration: 15, cars: [{{start: [2.85, 0], heading_deg: 0, vehicle: ackermann, reverse: {reverse}, behaviour: seek, goals: [0, 0]}}]}}"
        );
        Assert.Equal((outcome, 0), (run.Summary.Outcome, run.Tally.Contacts));
    }
}
