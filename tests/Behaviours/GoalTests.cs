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

    [Theory]
    [InlineData("pedestrian")]
    [InlineData("time-to-collision")]
    [InlineData("seek")]
    public async Task Cars_that_share_a_waypoint_all_pass_it(string behaviour)
    {
        var run = await TestEngine.RunAsync(
            """
            cars:
              - {start: [-2, 0], goals: [[0, 0], [0, 2.5]]}
              - {start: [2, 0], goals: [[0, 0], [0, -2.5]]}
              - {start: [0, -2], goals: [[0, 0], [-2.5, 0]]}
              - {start: [0, 2], goals: [[0, 0], [2.5, 0]]}
            """,
            $"defaults.behaviour={behaviour}"
        );

        Assert.Equal(Outcome.Arrived, run.Summary.Outcome);
        Expect.AtMost(16, run.Seconds);
        Assert.All(Enumerable.Range(0, 4), car => Expect.AtMost(0.75, run.StatesOf(car).Min(state => state.Position.Length)));
    }

    [Fact]
    public async Task A_car_that_sets_off_near_a_waypoint_goes_to_it_though_another_stands_beyond()
    {
        var run = await TestEngine.RunAsync("cars: [{start: [0, 0], goals: [[0, 0.7], [2.5, 0]]}, {start: [0, 1.45]}]");

        Expect.AtLeast(0.6, run.StatesOf(0).Max(state => state.Position.Y));
    }

    [Theory]
    [InlineData("arena.width=2.4")]
    [InlineData("obstacles=[{at: [1.3, 0], size: [0.2, 13]}, {at: [-1.3, 0], size: [0.2, 13]}]")]
    public async Task A_pedestrian_passes_the_wheelchair_in_a_corridor_without_backing_away(string corridor)
    {
        var run = await TestEngine.RunAsync(
            """
            arena: {width: 6, height: 14}
            wheelchair: {start: [0, -5], path: [0, 6], speed: 0.4}
            cars: [{start: [0.1, 4], goals: [0.1, -6], radius: 0.2}]
            """,
            corridor
        );

        Expect.AtMost(0.05, run.StatesOf(0).Sum(state => Math.Max(0, state.Velocity.Y) * run.Scenario.Rate.Dt));
        Expect.AtLeast(0.2, run.Tally.LeastChairGap!.Value);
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
        var arrived = run.Frames.SelectMany(frame => frame.Notes.Progress).Select(change => change.Progress.Arrived).ToList();
        Assert.Equal([true, false, true], arrived.Where((now, change) => change == 0 || now != arrived[change - 1]));
        Assert.Equal(0, run.Tally.Bumps);
    }
}
