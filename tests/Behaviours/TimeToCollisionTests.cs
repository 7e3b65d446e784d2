using Xunit.Abstractions;

namespace SwarmActors.Tests.Behaviours;

[Trait("Tier", "Slow")]
public class TimeToCollisionTests(ITestOutputHelper output)
{
    private const string OneTick =
        "{duration: 0.01, arena: none, guard: false, defaults: {vehicle: ideal, behaviour: time-to-collision}}";

    [Theory]
    [InlineData("[1.5, 0]", "[-1, 0]", -0.909090909, -0.181818182)]
    [InlineData("[1.5, 0.2]", "[-1, 0]", -0.664036192, -0.583574038)]
    [InlineData("[1.5, 0.5]", "[-1, 0]", 0, 0)]
    [InlineData("[1.5, 0]", "[0, 0]", 0, 0)]
    [InlineData("[1.5, 0]", "[1, 0]", 0, 0)]
    [InlineData("[0.3, 0]", "[-1, 0]", -10, -2)]
    [InlineData("[2.01, 0]", "[-1, 0]", 0, 0)]
    [InlineData("[1.5, 0]", "[-0.27, 0]", 0, 0)]
    public async Task A_neighbour_gives_the_reference_force(string at, string velocity, double x, double y) =>
        Expect.Reference(x, y, await ForceAsync($"cars=[{{start: [0, 0]}}, {{start: {at}, velocity: {velocity}}}]"));

    [Theory]
    [InlineData("[3, 4]", 0.48, 1.44)]
    [InlineData("[0, 0]", -0.6, 0)]
    public async Task The_goal_gives_the_reference_force(string goal, double x, double y) =>
        Expect.Reference(x, y, await ForceAsync($"cars=[{{start: [0, 0], velocity: [0.2, 0], goals: {goal}}}]"));

    // At 0.5 m/s and 0.25 m from its margin, the car is half a second from it.
    [Theory]
    [InlineData("arena={width: 0.9, height: 9}")]
    [InlineData("obstacles=[{at: [0.95, 0], radius: 0.5}]")]
    [InlineData("obstacles=[{at: [0.95, 1], size: [1, 4]}]")]
    public async Task A_near_surface_is_a_motionless_neighbour_with_half_the_margin(string surface)
    {
        var force = await ForceAsync("cars=[{start: [0, 0], velocity: [0.5, 0]}]", surface);
        Expect.Reference(-1.5 - 2, -0.4, force);
    }

    [Fact]
    public async Task The_simulator_moves_overlapping_cars_apart_and_the_contact_still_counts()
    {
        var scenario = TestEngine.Load(
            OneTick,
            "resolve_overlaps=true",
            "defaults.behaviour=seek",
            "cars=[{start: [0, 0]}, {start: [1, 0]}]"
        );
        var after = (await TestEngine.RunAsync(scenario.WithStart(1, new Vec2(0.2, 0)))).Frames[1].States;
        Expect.Reference(-0.05, 0, after[0].Position);
        Expect.Reference(0.25, 0, after[1].Position);

        var shoving = await TestEngine.RunAsync(
            scenario with
            {
                Duration = 3,
                Cars = [scenario.Cars[0] with { Goals = [new(9, 0)] }, scenario.Cars[1]],
            }
        );
        Assert.Equal(1, shoving.Tally.Contacts);
        Expect.AtLeast(-1e-8, shoving.Tally.LeastCarGap);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(8)]
    public async Task Cars_swap_across_a_circle_in_16_s_and_keep_5_cm(int cars) =>
        Assert.All(
            await CrowdMeasures.ForSeedsAsync(21, seed =>
                TestEngine.RunAsync(
                    "{duration: 16, guard: false, defaults: {delay: 0, behaviour: time-to-collision}}",
                    $"seed={seed}",
                    $"crowds=[{{count: {cars}, layout: circle, layout_radius: 2.5, goals: opposite, jitter: {(seed == 21 ? 0 : 0.1)}}}]"
                )
            ),
            run =>
            {
                Assert.Equal(Outcome.Arrived, run.Summary.Outcome);
                Expect.AtLeast(0.05, run.Tally.LeastCarGap);
            }
        );

    [Fact]
    public async Task Twelve_cars_reach_80_goals_in_a_minute_and_keep_5_cm()
    {
        var tallies = await TestEngine.TallySeedsAsync(20, seed =>
            TestEngine.Load("crowd", "guard=false", "defaults.delay=0", $"seed={seed}")
        );
        output.WriteLine(
            $"{tallies.Min(t => t.GoalsPassed)} to {tallies.Max(t => t.GoalsPassed)}, gap {tallies.Min(t => t.LeastCarGap)}"
        );
        Assert.All(tallies, tally => Assert.True(tally is { GoalsPassed: >= 80, LeastCarGap: >= 0.05 }, $"{tally}"));
    }

    private static async Task<Vec2> ForceAsync(params string[] changes)
    {
        var first = (await TestEngine.RunAsync(OneTick, changes)).Frames[0];
        return (first.Wanted[0] - first.States[0].Velocity) / 0.01;
    }
}
