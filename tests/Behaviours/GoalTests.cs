namespace SwarmActors.Tests.Behaviours;

[Trait("Tier", "Slow")]
public class GoalTests
{
    [Fact]
    public async Task Seek_drives_straight_and_avoids_nobody()
    {
        var run = await TestEngine.RunAsync("head-on", "defaults.behaviour=seek", "guard=false");
        Assert.All(run.StatesOf(1), state => Assert.Equal(0, state.Position.X));
        Assert.Equal((Outcome.Arrived, 1), (run.Summary.Outcome, run.Tally.Contacts));
    }

    [Fact]
    public async Task Goals_are_visited_in_order()
    {
        var run = await TestEngine.RunAsync("cars: [{start: [0, 0], goals: [[1, 0], [1, 1], [0, 0]]}]");
        var reached = run.Frames.Skip(1).Where(frame => !frame.Notes.Progress.IsEmpty).Select(frame => frame.States[0].Position);
        Assert.Collection(
            reached,
            p => Expect.Near(new(1, 0), p, 0.1),
            p => Expect.Near(new(1, 1), p, 0.1),
            p => Expect.Near(new(0, 0), p, 0.1)
        );
    }

    [Fact]
    public async Task A_roaming_car_draws_goals_clear_of_walls_and_obstacles_until_time_is_up()
    {
        var run = await TestEngine.RunAsync("{obstacles: [{at: [0, 0], radius: 1}], crowds: [{count: 6, goals: random}]}");
        var goals = run.Frames.SelectMany(frame => frame.Notes.Progress).Select(change => change.Progress.Goal!.Value).ToList();
        Assert.Equal((Outcome.Duration, 60), (run.Summary.Outcome, run.Seconds));
        Expect.AtLeast(30, goals.Count);
        Assert.All(goals, goal => Expect.AtLeast(0.25, Math.Min(goal.Length - 1, run.Scenario.Arena!.DistanceFrom(goal))));
    }

    [Fact]
    public async Task A_parked_car_gives_way_and_returns()
    {
        var run = await TestEngine.RunAsync(
            "{until: duration, duration: 20, wheelchair: {start: [0, -2], path: [0, 2.5]}, cars: [{start: [0.1, 0], goals: [0.1, 0]}]}"
        );
        Assert.Equal(
            [true, false, true],
            run.Frames.SelectMany(frame => frame.Notes.Progress).Select(change => change.Progress.Arrived)
        );
        Assert.Equal(0, run.Tally.Bumps);
    }
}
