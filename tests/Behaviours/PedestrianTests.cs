using Xunit.Abstractions;

namespace SwarmActors.Tests.Behaviours;

[Trait("Tier", "Slow")]
public class PedestrianTests(ITestOutputHelper output)
{
    public static TheoryData<string> Scenes => [.. StudyScenes.Names];

    [Theory]
    [InlineData(10, 12)]
    [InlineData(11, 12)]
    [InlineData(17, 16)]
    [InlineData(24, 20)]
    [InlineData(36, 27)]
    [InlineData(50, 35)]
    [InlineData(75, 45)]
    [InlineData(120, 65)]
    [InlineData(180, 90)]
    [InlineData(250, 120)]
    public async Task An_exactly_symmetric_circle_swaps_in_time_without_contact(int cars, double seconds)
    {
        var tally = await TestEngine.TallyAsync(TestEngine.Load("circle-swap", $"crowds[0].count={cars}", $"duration={seconds}"));
        output.WriteLine($"swap of {cars}: {tally.Ticks / 100.0} s, least gap {tally.LeastCarGap:0.000}");
        Assert.Equal((cars, 0), (tally.Arrived, tally.Contacts));
    }

    [Theory]
    [InlineData("right", -1)]
    [InlineData("left", 1)]
    public async Task Two_cars_that_meet_head_on_turn_aside_early_and_to_their_side(string side, int sign)
    {
        var run = await TestEngine.RunAsync(
            $"{{defaults: {{behaviour: {{side: {side}}}}}, crowds: [{{count: 2, layout: circle, layout_radius: 2.5, goals: opposite}}]}}"
        );

        // The second car drives along +x, so its right is −y.
        Expect.AtLeast(0.03, sign * run.Frames.First(frame => frame.States[1].Position.X > -0.6).States[1].Position.Y);
        Expect.AtLeast(0.1, run.Tally.LeastCarGap);
        Expect.AtMost(9.5, run.Seconds);
    }

    [Theory]
    [MemberData(nameof(Scenes))]
    public async Task The_wheelchair_gets_more_room_than_the_force_model_gives_it(string scene)
    {
        var tallies = await TestEngine.TallySeedsAsync(20, seed =>
            TestEngine.Load(scene, "defaults.behaviour=pedestrian", $"seed={seed}", "defaults.jitter=0.1")
        );
        output.WriteLine(
            $"{scene}: {tallies.Max(t => t.Ticks)} ticks, chair {tallies.Min(t => t.LeastChairGap):0.000}, cars {tallies.Min(t => t.LeastCarGap):0.000}"
        );
        Assert.All(tallies, tally =>
            Assert.True(tally is { Arrived: 3, Contacts: 0, LeastChairGap: null or >= 0.35 }, $"{tally}")
        );
    }

    [Theory]
    [InlineData("mecanum", 1.0, 1.0)]
    [InlineData("mecanum", 0.7, 0.1)]
    [InlineData("mecanum", 0.5, 0.1)]
    [InlineData("mecanum", 0.5, 1.0)]
    [InlineData("mecanum", 0.42, 0.3)]
    [InlineData("differential", 0.5, 0.3)]
    [InlineData("ackermann", 0.6, 0.3)]
    public async Task Two_cars_that_meet_in_a_doorway_both_get_through(string vehicle, double width, double depth)
    {
        var tallies = await TestEngine.TallySeedsAsync(20, seed =>
            TestEngine.Load(
                $$"""
                seed: {{seed}}
                arena: {width: 6, height: 4}
                obstacles:
                  - {at: [0, {{1 + width / 2}}], size: [{{depth}}, 2]}
                  - {at: [0, {{-1 - width / 2}}], size: [{{depth}}, 2]}
                defaults: {vehicle: {{vehicle}}, planner: {{(seed % 2 == 0 ? "roadmap" : "none")}}, jitter: {{(
                    seed <= 2 ? 0 : 0.1
                )}} }
                cars: [{start: [-2, 0], goals: [2, 0]}, {start: [2, 0], goals: [-2, 0]}]
                """
            )
        );
        output.WriteLine($"doorway {vehicle} {width} x {depth}: {string.Join(' ', tallies.Select(tally => tally.Ticks / 100))}");
        Assert.All(tallies, tally => Assert.Equal((2, 0), (tally.Arrived, tally.Contacts)));
    }

    [Fact]
    public async Task A_steered_car_that_is_pinned_to_a_wall_keeps_turning_while_its_goals_and_routes_change()
    {
        var tallies = await TestEngine.TallySeedsAsync(10, seed => TestEngine.Load(
                $$"""
                seed: {{seed}}
                until: duration
                duration: 40
                arena: {width: 4.6, height: 4.6}
                cars:
                  - {start: [0, 2.09], heading_deg: 90, vehicle: ackermann, motors: hobby, planner: roadmap, goals: random}
                  - {start: [0, 1.7], behaviour: {model: seek, slow_within: 0}, goals: [0, 10]}
                """
            ));

        Assert.All(tallies, tally => Assert.Equal((true, 0), (tally.GoalsPassed > 0, tally.Contacts)));
    }

    [Theory]
    [InlineData("none")]
    [InlineData("hobby")]
    [InlineData("tired")]
    public async Task A_steered_car_stands_still_at_its_goal_from_any_heading(string motors)
    {
        var cars = Enumerable
            .Range(0, 24)
            .Select(i => $"{{start: [{20 * i + 2.4}, 2.4], heading_deg: {15 * i - 175}, goals: [{20 * i}, 0]}}");

        var run = await TestEngine.RunAsync(
            $"{{arena: none, duration: 45, until: duration, cars: [{string.Join(", ", cars)}]}}",
            "defaults.vehicle=ackermann",
            $"defaults.motors={motors}"
        );

        Assert.Equal(24, run.Tally.Arrived);
        Assert.All(Enumerable.Range(0, 24), car =>
            Assert.Single(run.StatesOf(car).TakeLast(500).Select(state => state.Position).Distinct())
        );
    }

    // Backing away changes which waypoint the manoeuvre aims at.
    [Fact]
    public async Task A_steered_car_that_starts_with_its_back_to_its_route_finishes_its_turn()
    {
        var tallies = await TestEngine.TallySeedsAsync(20, seed => TestEngine.Load(
                $$"""
                seed: {{seed}}
                duration: 30
                arena: {width: 6, height: 6}
                obstacles: [{at: [-0.7, 0], size: [0.5, 0.8]}]
                cars: [{start: [-1.6, 0], heading_deg: 180, vehicle: ackermann, planner: roadmap, speed: 0.45, goals: [2.5, 0]}]
                """
            ));

        Assert.All(tallies, tally => Assert.Equal((1, 0), (tally.Arrived, tally.Contacts)));
    }

    [Theory]
    [InlineData("obstacles=[{at: [0, 0], radius: 0.5}]")]
    [InlineData("obstacles=[{at: [0, 0], size: [0.4, 1]}]")]
    [InlineData("obstacles=[{at: [0, 0], size: [0.2, 3]}]")]
    [InlineData("wheelchair.start=[0, 0]")]
    [InlineData("crowds=[{count: 9, layout: circle, layout_radius: 0.55, goals: [[0, 0]], arrive_within: 0.7}]")]
    public async Task Without_a_planner_a_car_reaches_a_goal_straight_behind_an_obstruction(string obstruction)
    {
        var run = await TestEngine.RunAsync("{duration: 30, cars: [{start: [-2, 0], goals: [2, 0]}]}", obstruction);
        output.WriteLine($"behind {obstruction}: {run.Seconds}");
        Assert.Equal((Outcome.Arrived, 0), (run.Summary.Outcome, run.Tally.Contacts));
    }

    [Theory]
    [InlineData("mecanum", "right", 3, 15)]
    [InlineData("mecanum", "left", 3, 15)]
    [InlineData("differential", "right", 3, 15)]
    [InlineData("mecanum", "right", 5, 20)]
    public async Task A_car_without_a_planner_follows_a_wall_to_its_end(
        string vehicle,
        string side,
        double length,
        double seconds
    )
    {
        var run = await TestEngine.RunAsync(
            $"{{duration: {seconds}, obstacles: [{{at: [0, 0], size: [0.1, {length}]}}], cars: [{{start: [-1.5, 0], goals: [1.5, 0]}}]}}",
            $"defaults.vehicle={vehicle}",
            $"defaults.behaviour.side={side}"
        );

        Assert.Equal((Outcome.Arrived, 0), (run.Summary.Outcome, run.Tally.Contacts));
    }

    [Theory]
    [InlineData("none")]
    [InlineData("roadmap")]
    public async Task A_car_reaches_a_goal_as_close_to_a_wall_as_the_check_allows(string planner) =>
        Assert.Equal(
            Outcome.Arrived,
            (await TestEngine.RunAsync($"{{duration: 10, cars: [{{start: [0, 0], goals: [2.96, 0], planner: {planner}}}]}}"))
                .Summary
                .Outcome
        );

    [Fact]
    public async Task A_car_that_is_parked_in_a_doorway_makes_way()
    {
        var tallies = await TestEngine.TallySeedsAsync(10, seed =>
            TestEngine.Load(
                "{obstacles: [{at: [0, 2.3], size: [0.2, 4]}, {at: [0, -2.3], size: [0.2, 4]}], cars: [{start: [-2, 0], goals: [2, 0]}, {start: [0, 0], goals: [0, 0]}]}",
                $"seed={seed}"
            )
        );
        output.WriteLine($"parked: {string.Join(' ', tallies.Select(tally => tally.Ticks / 100))}");
        Assert.All(tallies, tally => Assert.Equal((2, 0), (tally.Arrived, tally.Contacts)));
    }
}
