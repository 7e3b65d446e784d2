using SwarmActors.Agents.Neighbourhood;
using SwarmActors.Agents.Planning;
using SwarmActors.Core.Planning;
using SwarmActors.Supervisors.Runs;

namespace SwarmActors.Tests.Planning;

[Trait("Tier", "Slow")]
public class PlanningActorTests
{
    // Two doors, of which a trolley comes to shut the nearer.
    private const string TwoDoors = """
        arena: {width: 8, height: 6}
        obstacles:
          - {at: [0, -1.75], size: [0.2, 2.5]}
          - {at: [0, 1.2], size: [0.2, 1.4]}
          - {name: trolley, at: [0.4, -2], size: [0.3, 1.4], path: [0.4, 0], speed: 1}
        cars: [{start: [-3.5, 0], goals: [3, 0], planner: roadmap}]
        """;

    [Fact]
    public async Task A_car_whose_route_is_blocked_by_a_moving_obstacle_plans_another()
    {
        var run = await TestEngine.RunAsync(TwoDoors);
        Assert.Equal<Vec2>([new(3, 0)], Routes(run).First().Waypoints);
        Expect.AtLeast(2, run.StatesOf(0).First(car => car.Position.X > 0).Position.Y);
        Assert.Equal((Outcome.Arrived, 0), (run.Summary.Outcome, run.Tally.Contacts));
    }

    [Fact]
    public async Task A_late_plan_does_not_answer_a_newer_request()
    {
        var scenario = TestEngine.Load("cars: [{start: [0, 0], goals: [[2, 0], [0, 2]], planner: roadmap}]");
        var requests = (await TestEngine.RunAsync(scenario))
            .Frames.SelectMany(frame => frame.Notes.Progress)
            .Select(change => change.Progress.Request)
            .OfType<PlanRequest>()
            .Distinct()
            .ToList();
        List<MakePlan> planCommands = [];
        var plans = new PendingPlans(scenario, planCommands.Add);
        var round = new OpenRound(1, new Poses([], []), [], []);
        var nothing = new Earshot([Heard.Nothing], [], []);

        plans.Update(0, requests[0], nothing);
        plans.Update(0, requests[1], nothing);
        plans.Take(new PlanMade(planCommands[0].Id, Car: 0, [new Vec2(2, 0)]));
        Assert.False(plans.AreReadyFor(round));

        plans.Take(new PlanMade(planCommands[1].Id, Car: 0, [new Vec2(0, 2)]));
        Assert.Empty(plans.Open(round));
        Assert.Equal(new Vec2(0, 2), plans.DeliveredTo(0)!.Value.Single());

        plans.Update(0, request: null, nothing);
        plans.Take(new PlanMade(planCommands[1].Id, Car: 0, []));
        Assert.True(plans.AreReadyFor(round));
    }

    [Fact]
    public async Task With_no_path_a_car_reports_it_and_waits_until_there_is_one()
    {
        var run = await TestEngine.RunAsync(
            TwoDoors,
            "obstacles[1]={at: [0, 1.75], size: [0.2, 2.5]}",
            "obstacles[2].at=[0.3, 0]",
            "obstacles[2].path=[0.3, 2]",
            "obstacles[2].speed=0.2"
        );
        Assert.Equal(Vec2.Zero, run.At(3).States[0].Velocity);
        Assert.InRange(run.Tally.NoPath, 3, 8);
        Assert.Equal(Outcome.Arrived, run.Summary.Outcome);
    }

    [Fact]
    public async Task A_roaming_car_does_not_give_up_a_goal_only_because_the_way_is_long()
    {
        var run = await TestEngine.RunAsync(
            "{arena: {width: 80, height: 2}, rate: 20, duration: 400, cars: [{start: [0, 0], goals: random, planner: roadmap}]}"
        );
        var goals = run
            .Frames.SelectMany(frame => frame.Notes.Progress)
            .Select(change => change.Progress.Goal)
            .Distinct()
            .Count();
        Assert.InRange(goals, 3, 19);
        Assert.Equal(goals - 1, run.Tally.GoalsPassed);
    }

    [Fact]
    public async Task A_wheelchair_that_stops_in_a_doorway_is_planned_around() =>
        Assert.Equal(
            Outcome.Arrived,
            (
                await TestEngine.RunAsync(
                    TwoDoors,
                    "obstacles[2].at=[3, -2]",
                    "obstacles[2].path=[]",
                    "wheelchair={start: [1.5, 0], path: [0, 0]}"
                )
            )
                .Summary
                .Outcome
        );

    [Fact]
    public async Task A_roaming_car_that_is_shut_in_asks_for_a_plan_only_once_a_second() =>
        Assert.InRange(
            (
                await TestEngine.RunAsync(
                    "{map: {rows: '.#..............................'}, duration: 10, cars: [{start: [0.5, 0.5], goals: random}]}"
                )
            )
                .Tally
                .NoPath,
            5,
            10
        );

    [Fact]
    public async Task Lockstep_waits_for_a_plan_so_it_comes_in_the_next_tick() =>
        Assert.Equal(1, Routes(await TestEngine.RunAsync(TwoDoors)).First().Since);

    [Fact]
    public async Task Real_time_ticks_on_while_a_plan_is_made_and_the_run_still_verifies()
    {
        using var scratch = new Scratch();
        using var clock = new ManualClock();
        var scenario = TestEngine.Load(
            "{arena: {width: 60, height: 60}, duration: 600, cars: [{start: [0, 0], goals: [2, 0], planner: roadmap}, {start: [0, 5], goals: [2, 5]}]}"
        );
        var run = await Recorded.RunAsync(
            scratch["run.db"],
            scenario,
            new RunOptions { Clock = clock, Watch = (_, _) => clock.Beat() }
        );

        var late = run.Disruptions(DisruptionKind.PlanLate).Select(note => note.Tick).ToList();
        Assert.NotEmpty(late);
        Assert.Equal(Enumerable.Range(1, Routes(run).First().Since - 1), late);
        Assert.All(late, tick => Assert.Equal(Vec2.Zero, run.Frames[tick].Wanted[0]));
        Assert.NotEqual(Vec2.Zero, run.Frames[1].Wanted[1]);
        Assert.Null(await Recorded.VerifyAsync(scratch["run.db"]));
    }

    [Fact]
    public async Task A_plan_that_is_handed_to_a_car_in_a_tick_that_it_misses_is_not_lost()
    {
        var options = new RunOptions
        {
            Impose = tick => tick is 1 or 2 ? new Circumstances(false, [new(0, DisruptionKind.Missed)]) : Circumstances.Normal,
        };
        Assert.Equal(3, Routes(await TestEngine.RunAsync(TestEngine.Load(TwoDoors), options)).First().Since);
    }

    private static IEnumerable<Core.Planning.Route> Routes(Trace run) =>
        run
            .Frames.SelectMany(frame => frame.Notes.Progress)
            .Select(change => change.Progress.Route)
            .OfType<Core.Planning.Route>();
}
