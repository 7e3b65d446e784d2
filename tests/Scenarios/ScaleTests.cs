using SwarmActors.Scenarios.Files;

namespace SwarmActors.Tests.Scenarios;

public class ScaleTests
{
    private const string Square = """
        arena: {width: 16, height: 12}
        obstacles: [{at: [5, 4], size: [2, 1]}]
        wheelchair: {start: [-6, -4], path: [[-6, 4]], speed: 1}
        defaults: {speed: 1.3}
        cars:
          - {start: [-3, 0], goals: [4, 0.2]}
          - {start: [4, 0], goals: [-3, 0.1], behaviour: {space: 0.4}}
        """;

    [Fact]
    public void The_scene_shrinks_and_the_real_bodies_do_not()
    {
        var scenario = TestEngine.Load(Square, "scale=0.5");
        var car = scenario.Cars[1];

        Assert.Equal((new Arena(8, 6), "0.5"), (scenario.Arena, scenario.Labels["scale_factor"]));
        Assert.Equal((new Vec2(2.5, 2), new Vec2(0.5, 0.25)), (scenario.Obstacles[0].At, scenario.Obstacles[0].Shape.HalfSize));
        Assert.Equal((new Vec2(2, 0), new Vec2(-1.5, 0.05), 0.65), (car.Start.Position, car.Goals[0], car.Speed));
        Assert.Equal(
            (0.2, 0.3, 3),
            (car.Behaviour.Numbers["space"], car.Behaviour.Numbers["wheelchair_space"], car.Behaviour.Numbers["horizon"])
        );
        Assert.Equal(
            (0.15, 1, 0.45, 0.5),
            (car.Radius, car.Vehicle.MaxSpeed, scenario.Wheelchair!.Shape.Radius, scenario.Wheelchair.Script.Speed)
        );
    }

    [Theory]
    [InlineData("scale=fit", "0.38")]
    [InlineData("scale={fit: [20, 6]}", "0.5")]
    [InlineData("scale={fit: [20, 20]}", "0.59")]
    public void Fitting_takes_the_greatest_factor_that_the_floor_and_the_cars_allow(string scale, string factor) =>
        Assert.Equal(factor, TestEngine.Load(Square, scale).Labels["scale_factor"]);

    [Theory]
    [InlineData("1")]
    [InlineData("2")]
    public void The_fitted_factor_allows_for_the_fastest_draw_of_any_seed(string seed) =>
        Assert.Equal(
            "0.45",
            TestEngine.Load(Square, "scale={fit: [20, 20]}", "defaults.speed_spread=0.2", $"seed={seed}").Labels["scale_factor"]
        );

    [Fact]
    public void A_controller_is_held_to_the_scaled_speed_of_the_wheelchair() =>
        Assert.Equal(0.5, TestEngine.Load(Square, "scale=0.5").Wheelchair!.Script.Chair!.MaxSpeed);

    [Fact]
    public async Task With_bodies_in_proportion_the_paths_are_similar_and_the_times_are_the_same()
    {
        var people = await TestEngine.RunAsync(
            Square,
            "wheelchair=none",
            "defaults.radius=0.3",
            "defaults.max_speed=2",
            "defaults.max_accel=4",
            "defaults.arrive_within=0.2"
        );
        var cars = await TestEngine.RunAsync(Square, "wheelchair=none", "scale=0.5");

        Assert.Equal(people.Seconds, cars.Seconds, 0.1);
        Assert.All(people.StatesOf(0).Zip(cars.StatesOf(0)), pair =>
            Expect.Near(pair.First.Position / 2, pair.Second.Position, 0.05)
        );
    }

    [Theory]
    [InlineData("scale=fitt", "must be fit, {fit: [width, height]} or a number")]
    [InlineData("scale=0.04", "multiplied by it")]
    [InlineData("scale=2", "out of range")]
    [InlineData("scale.fit=3", "must be [width, height]")]
    [InlineData("scale=0.04", "starts")]
    [InlineData("scale=fit arena=none", "there is no arena")]
    public void A_scale_that_cannot_be_had_is_refused(string settings, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => TestEngine.Load(Square, settings.Split(' '))).Message);
}
