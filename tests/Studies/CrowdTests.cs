namespace SwarmActors.Tests.Studies;

public class CrowdTests
{
    private const string Passing = """
        arena: none
        duration: 60
        wheelchair: {start: [0, -4], path: [[0, 4]], speed: 0.3, goal: [0, 4]}
        cars: [{start: [0.3, 3], goals: [0.3, -7]}]
        """;

    [Fact]
    public async Task A_regular_walker_leaves_personal_space_and_an_impassive_one_only_passes()
    {
        Expect.AtLeast(0.5, (await ReactAsync("regular")).Tally.LeastChairGap);
        Assert.InRange((await ReactAsync("impassive")).Tally.LeastChairGap!.Value, 0.1, 0.3);
    }

    [Fact]
    public async Task A_surprised_walker_stops_at_4_m_for_its_time()
    {
        var run = await ReactAsync("surprised", seconds: 5);

        var standing = run
            .Frames.Skip(50)
            .TakeWhile(frame => frame.States[0].Position.Y > -6)
            .Where(frame => frame.States[0].Velocity == Vec2.Zero)
            .ToList();
        Assert.InRange(CentreDistance(standing[0]), 3.7, 4);
        Assert.InRange(standing.Count, 450, 510);
        Expect.AtLeast(0.5, -run.Frames[standing[^1].Tick + 60].States[0].Velocity.Unit().Y);
    }

    [Fact]
    public async Task A_surprised_walker_stands_while_the_chair_and_another_walker_pass_close_by()
    {
        var run = await ReactAsync(
            "surprised",
            seconds: 9,
            "wheelchair.speed=0.6",
            "cars=[{start: [0.95, 2], goals: [0.95, -7]}, {start: [1.1, 4], goals: [1.1, -8], behaviour: {reaction: regular}}]"
        );

        var standing = run.StatesOf(0)
            .Skip(50)
            .SkipWhile(state => state.Velocity != Vec2.Zero)
            .TakeWhile(state => state.Velocity == Vec2.Zero);
        Assert.InRange(standing.Count(), 850, 900);
    }

    [Fact]
    public async Task A_scared_walker_keeps_3_m_away() =>
        Expect.AtLeast(2.9, (await ReactAsync("scared", seconds: 40)).Frames.Min(CentreDistance));

    [Fact]
    public async Task A_curious_walker_comes_out_of_its_way_and_halts_at_one_and_a_half_metres()
    {
        var run = await ReactAsync("curious", seconds: 10, "wheelchair={start: [3, 0]}");

        Assert.Equal(1.5, CentreDistance(run.At(10)), 0.02);
        Expect.AtMost(0.02, run.At(10).States[0].Velocity.Length);
    }

    [Fact]
    public async Task A_threatening_walker_keeps_1_1_m_ahead_of_the_chair()
    {
        var frame = (await ReactAsync("threatening")).At(11);

        Expect.Near(frame.States[1].Position + new Vec2(0, 1.1), frame.States[0].Position, 0.05);
    }

    [Fact]
    public async Task Two_of_a_group_stay_abreast_although_one_is_faster()
    {
        const string Two =
            "{arena: none, cars: [{start: [0, 0], goals: [9, 0], speed: 0.8}, {start: [0, 0.5], goals: [9, 0.5], speed: 0.5}]}";

        var strangers = await TestEngine.RunAsync(Two);
        var friends = await TestEngine.RunAsync(Two, "defaults.group=1");

        Expect.AtLeast(1.5, strangers.Frames.Max(CentreDistance));
        Expect.AtMost(0.8, friends.Frames.Max(CentreDistance));
    }

    [Fact]
    public async Task Pairs_that_roam_draw_the_same_goals_and_stay_together()
    {
        var run = await TestEngine.RunAsync(
            "{arena: {width: 10, height: 10}, crowds: [{count: 7, together: 2, goals: random, speed_spread: 0.1}]}"
        );

        Assert.Equal([1, 1, 2, 2, 3, 3, 4], run.Scenario.Cars.Select(car => car.Group));
        Assert.Equal(4, run.Scenario.Cars.DistinctBy(car => car.Speed).Count());
        Assert.All(new[] { 0, 2, 4 }, first =>
            Expect.AtMost(
                0.9,
                run.Frames.Average(frame => (frame.States[first].Position - frame.States[first + 1].Position).Length)
            )
        );
        Expect.AtLeast(25, run.Tally.GoalsPassed);
    }

    [Fact]
    public void Speeds_are_spread_normally_within_two_deviations()
    {
        var speeds = TestEngine
            .Load("{arena: none, crowds: [{count: 2000, speed: 0.6, speed_spread: 0.1}]}")
            .Cars.Select(car => car.Speed)
            .ToList();

        // Cutting a normal distribution off there leaves 0.88 of its deviation.
        Assert.Equal(0.6, speeds.Average(), 0.006);
        Assert.Equal(0.088, Math.Sqrt(speeds.Average(speed => Math.Pow(speed - 0.6, 2))), 0.004);
        Assert.All(speeds, speed => Assert.InRange(speed, 0.4, 0.8));
    }

    private static double CentreDistance(Frame frame) => (frame.States[0].Position - frame.States[1].Position).Length;

    private static async Task<Trace> ReactAsync(string reaction, double seconds = 10, params string[] changes)
    {
        var run = await TestEngine.RunAsync(
            Passing,
            [$"defaults.behaviour={{reaction: {reaction}, reaction_for: {seconds}}}", .. changes]
        );
        Assert.Equal((Outcome.Arrived, 0, 0), (run.Summary.Outcome, run.Tally.Contacts, run.Tally.Bumps));
        return run;
    }
}
