namespace SwarmActors.Tests.Behaviours;

public class TimelineTests
{
    [Theory]
    [InlineData("circle")]
    [InlineData("line")]
    [InlineData("grid")]
    [InlineData("disperse")]
    public async Task A_formation_re_forms_when_a_car_joins_and_when_its_first_car_leaves(string formation)
    {
        var run = await TestEngine.RunAsync(
            $$"""
            duration: 120
            defaults: {behaviour: {{formation}} }
            crowds: [{count: 3, layout_radius: 1.5}]
            timeline: [{at: 80, remove: car1}, {at: 40, add: {start: [-2.7, -3]} }]
            """
        );
        Assert.Equal(
            [(3, true), (4, true), (3, true)],
            new[] { 39, 79, 120 }.Select(t => (run.CarsAt(t).Count, Shapes.IsFormed(formation, run.CarsAt(t))))
        );
        Assert.Equal(0, run.Tally.Contacts);
    }

    [Fact]
    public async Task A_switch_changes_the_named_cars_at_its_tick_and_no_others()
    {
        var run = await TestEngine.RunAsync(
            """
            {duration: 2, arena: none, defaults: {behaviour: seek}, timeline: [{at: 1, cars: b, behaviour: {slow_within: 10}}],
             cars: [{name: a, start: [0, 0], goals: [5, 0]}, {name: b, start: [0, 3], goals: [5, 3]}]}
            """
        );
        Assert.Equal((0.6, 0.6), (run.Frames[99].Wanted[1].X, run.Frames[100].Wanted[0].X));
        Assert.InRange(run.Frames[100].Wanted[1].X, 0.25, 0.3);
    }

    [Fact]
    public async Task A_car_is_not_added_until_its_start_is_clear_and_is_no_obstacle_while_absent()
    {
        var run = await TestEngine.RunAsync(
            """
            defaults: {behaviour: seek}
            cars: [{start: [-1, 0], goals: [[2, 0], [-2, 0]]}]
            timeline: [{at: 1.5, add: {name: late, start: [0, 0]}}, {at: 5, remove: late}]
            """
        );
        var present = run.Frames.Where(frame => frame.Notes.Absent.IsEmpty).ToList();
        Expect.AtLeast(0.3 + 0.6 * (0.12 + 0.6 / 4), present[0].States[0].Position.X);
        Assert.Equal(499, present[^1].Tick);
        Assert.Equal((Outcome.Arrived, 0), (run.Summary.Outcome, run.Tally.Contacts));
        Assert.All(run.StatesOf(0), car => Assert.Equal(0, car.Position.Y));
    }

    [Theory]
    [InlineData(0.5, "")]
    [InlineData(0.2, "late was never added, because its start was never clear")]
    public async Task A_car_is_added_beside_a_standing_one_and_the_run_says_so_if_it_never_could_be(double x, string warning)
    {
        using var scratch = new Scratch();
        var file = scratch.Write(
            "s.yaml",
            $"{{duration: 2, cars: [{{start: [0, 0]}}], timeline: [{{at: 1, add: {{name: late, start: [{x}, 0]}}}}]}}"
        );
        var error = (await Tool.RunAsync("run", file, "--no-record")).Succeeded().Error;
        Assert.Equal((warning != "", true), (error.Contains("warning"), error.Contains(warning)));
    }
}
