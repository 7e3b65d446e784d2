namespace SwarmActors.Tests.Behaviours;

public class WalkingTests
{
    [Fact]
    public async Task The_classic_model_is_the_pedestrian_of_the_revision_before()
    {
        var named = await TestEngine.RunAsync("circle-swap", "defaults.behaviour=classic-pedestrian");
        var pinned = await TestEngine.RunAsync("circle-swap", "defaults.model_revision=3");

        Assert.Equal(pinned.Tally.Digest, named.Tally.Digest);
        Assert.NotEqual(pinned.Tally.Digest, (await TestEngine.RunAsync("circle-swap")).Tally.Digest);
    }

    [Theory]
    [InlineData("0", 0.6)]
    [InlineData("0.2", 0.72)]
    public async Task A_pedestrian_makes_up_lost_time_by_at_most_its_catch_up(string catchUp, double topSpeed)
    {
        var run = await TestEngine.RunAsync(
            "{cars: [{start: [-2.5, 0], goals: [2.5, 0]}], faults: [{kind: radio-loss, target: car1, at: 5, for: 1.5}]}",
            $"defaults.behaviour.catch_up={catchUp}"
        );

        Assert.Equal(topSpeed, run.StatesOf(0).Max(state => state.Velocity.Length), 0.01);
    }

    [Fact]
    public async Task A_pedestrian_gives_a_fast_vehicle_more_room_than_the_classic_model_does()
    {
        Expect.AtLeast(await LeastDistanceAsync("classic-pedestrian") + 0.3, await LeastDistanceAsync("pedestrian"));
        Assert.Equal(await LeastDistanceAsync("pedestrian"), await LeastDistanceAsync("pedestrian", "defaults.senses.range=50"));

        static async Task<double> LeastDistanceAsync(string behaviour, params string[] more)
        {
            var run = await TestEngine.RunAsync(
                "{arena: none, obstacles: [{at: [20, 0.3], radius: 0.6, path: [-20, 0.3], speed: 3}], cars: [{start: [-5, 0], goals: [10, 0], speed: 1}]}",
                [$"defaults.behaviour={behaviour}", .. more]
            );
            return run.Frames.Min(frame => (frame.States[0].Position - frame.States[1].Position).Length);
        }
    }

    [Theory]
    [InlineData("circle-swap")]
    [InlineData("rooms")]
    public async Task Cars_that_limit_their_own_approach_leave_the_guard_little_to_change(string scene)
    {
        string[] crowded = scene == "circle-swap" ? ["crowds[0].count=24"] : [];
        var limited = await TestEngine.TallyAsync(TestEngine.Load(scene, crowded));
        var unlimited = await TestEngine.TallyAsync(TestEngine.Load(scene, [.. crowded, "defaults.limit_approach=false"]));

        Expect.AtLeast(10 * limited.Interventions + 100, unlimited.Interventions);
    }

    [Fact]
    public async Task A_roaming_car_whose_goal_is_taken_soon_reaches_another()
    {
        const string Scene = "{duration: 15, cars: [{start: [0, 0], goals: random}]}";
        var goal = (await TestEngine.RunAsync(Scene)).Frames[0].Notes.Progress[0].Progress.Goal!.Value;
        var taken = $"people=[{{start: {goal}}}]";

        Expect.AtLeast(1, (await TestEngine.RunAsync(Scene, taken)).Tally.GoalsPassed);
        Assert.Equal(0, (await TestEngine.RunAsync(Scene, taken, "defaults.model_revision=3")).Tally.GoalsPassed);
    }
}
