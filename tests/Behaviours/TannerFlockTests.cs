namespace SwarmActors.Tests.Behaviours;

[Trait("Tier", "Slow")]
public class TannerFlockTests
{
    private const string Unguarded =
        "{duration: 30, arena: none, guard: false, defaults: {vehicle: ideal, behaviour: tanner-flock}}";

    // The force is half the potential's slope.
    [Theory]
    [InlineData(0.4, 0, -15 / 2.0, 0)]
    [InlineData(0.8, 0, 0, 0)]
    [InlineData(1.6, 0.2, 0.46875, 0.2)]
    public async Task A_car_actor_computes_the_reference_force(double distance, double drift, double x, double y) =>
        Expect.Reference(x, y, await ForceAsync(distance, drift));

    [Theory]
    [InlineData(0.4, 2.61370564)]
    [InlineData(1.6, 1.63629436)]
    public async Task The_force_sums_to_the_reference_potential(double distance, double potential)
    {
        // Simpson's rule from the spacing, where the potential is 1.
        const int Steps = 400;
        var step = (distance - 0.8) / Steps;
        var sum = 0.0;
        for (var i = 0; i <= Steps; i++)
        {
            sum +=
                (
                    i is 0 or Steps ? 1
                    : i % 2 == 1 ? 4
                    : 2
                )
                * 2
                * (await ForceAsync(0.8 + i * step, 0)).X;
        }

        Expect.Reference(potential, 1 + sum * step / 3);
    }

    [Fact]
    public async Task Changing_neighbours_are_only_those_within_2_m()
    {
        Assert.NotEqual(Vec2.Zero, await ForceAsync(2.01, 0.2));
        Assert.NotEqual(Vec2.Zero, await ForceAsync(1.99, 0.2, "defaults.behaviour.neighbours=changing"));
        Assert.Equal(Vec2.Zero, await ForceAsync(2.01, 0.2, "defaults.behaviour.neighbours=changing"));
    }

    [Fact]
    public async Task A_wall_is_a_spring_from_80_cm() =>
        Expect.Reference(0, 0.8, await ForceAsync(0.8, 0, "arena={width: 9, height: 9}", "cars=[{start: [0, -3.9]}]"));

    [Theory]
    [InlineData(3, 0.80)]
    [InlineData(6, 0.65)]
    [InlineData(12, 0.55)]
    public async Task The_flock_agrees_on_its_mean_velocity_and_packs_to_the_reference_spacing(int cars, double spacing) =>
        Assert.All(await CrowdMeasures.ForSeedsAsync(20, seed => TestEngine.RunAsync(Unguarded, Starts(seed, cars))), run =>
        {
            var mean = run.At(0).States.Select(car => car.Velocity).Mean();
            Expect.Near(mean, run.At(30).States.Select(car => car.Velocity).Mean(), 1e-9);
            Assert.All(run.At(30).States, car => Expect.Near(mean, car.Velocity, 0.05));
            Assert.Equal(spacing, run.CarsAt(30).NearestDistances().Average(), 0.03);
            Expect.AtLeast(0.1, run.Tally.LeastCarGap);
        });

    [Fact]
    public async Task Without_alignment_the_velocities_never_agree() =>
        Assert.All(
            await CrowdMeasures.ForSeedsAsync(20, seed =>
                TestEngine.RunAsync(Unguarded, Starts(seed, 12), "defaults.behaviour.alignment=0")
            ),
            run =>
                Expect.AtLeast(
                    0.8,
                    run.At(30).States.Max(car => (car.Velocity - run.At(30).States.Select(other => other.Velocity).Mean()).Length)
                )
        );

    private static string Starts(int seed, int cars)
    {
        var random = new Random(seed);
        return CrowdMeasures.Scatter(random, cars, within: 1.5, apart: 0.6, () => $", velocity: {random.Within(0.3)}");
    }

    private static async Task<Vec2> ForceAsync(double distance, double drift, params string[] changes) =>
        (
            await TestEngine.RunAsync(
                Unguarded,
                ["duration=0.01", $"cars=[{{start: [0, 0]}}, {{start: [{distance:R}, 0], velocity: [0, {drift}]}}]", .. changes]
            )
        )
            .Frames[0]
            .Wanted[0] / 0.01;
}
