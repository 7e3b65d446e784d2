using SwarmActors.Core.Acts;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Faults;
using SwarmActors.Supervisors.Runs;
using SwarmActors.Tests.Clusters;

namespace SwarmActors.Tests.Dashboards;

/// <summary>What each act does to the cars, in lockstep. Every run here is recorded, and must verify.</summary>
[Trait("Tier", "Slow")]
public sealed class ActTests : IDisposable
{
    private const string Room = """
        duration: 10
        until: duration
        wheelchair: {start: [-2, -2.5]}
        obstacles: [{name: box, at: [2, 2], size: [0.6, 0.6]}]
        cars: [{name: red, start: [-2, 0], goals: [2.5, 0]}, {name: green, start: [0, 2]}, {name: blue, start: [1, -2]}]
        """;

    private const int Chair = 3 + Spares.Count;

    private readonly Scratch _scratch = new();

    [Fact]
    public async Task Spare_cars_and_selected_cars_do_not_change_a_run()
    {
        var scenario = TestEngine.Load("head-on");

        var run = await TestEngine.RunAsync(
            scenario.WithSpares(),
            new RunOptions { Console = new ScriptedConsole { Watched = [0, 1, 2] } }
        );

        Assert.Equal(await TestEngine.TallyAsync(scenario), run.Tally);
    }

    [Fact]
    public async Task The_chair_is_driven_within_its_limit_stops_at_a_wall_and_brakes_when_input_stops()
    {
        var run = await RecordAsync(
            Room,
            [.. Every(10, 0, 200, new DriveChair(new(1, 0))), .. Every(10, 400, 900, new DriveChair(new(0, -1)))]
        );

        var chair = run.StatesOf(Chair).ToList();
        Assert.Equal((1, 0), (Math.Round(chair[219].Velocity.X, 9), Math.Round(chair[290].Velocity.X, 9)));
        Assert.All(chair.Zip(chair.Skip(1)), step =>
            Expect.AtMost(1.5 * 0.01 + 1e-9, (step.Item2.Velocity - step.Item1.Velocity).Length)
        );
        Assert.Equal(-3.35 + 0.45, chair.Min(state => state.Position.Y), 0.01);
    }

    [Fact]
    public async Task A_flock_follows_the_leader_to_where_it_is_led()
    {
        var run = await RecordAsync(
            "{duration: 15, leader: {at: [2, 2]}, defaults: {behaviour: flock}, crowds: [{count: 3}]}",
            (200, new LeadBody(Chair, new(-1.5, -1.5)))
        );

        Expect.Near(new(-1.5, -1.5), run.Frames[^1].States[Chair].Position, 0.001);

        // The cars come to rest 0.8 m from the leader, where its pull turns into a push.
        Assert.All(run.CarsAt(15), car => Expect.Near(new(-1.5, -1.5), car, 1.1));
    }

    [Fact]
    public async Task A_formation_is_switched_to_tuned_and_moved()
    {
        var run = await RecordAsync(
            "{duration: 30, crowds: [{count: 5, layout_size: [4, 4]}]}",
            [
                (50, new SwitchBehaviour(null, Defaults("circle"))),
                (60, new Tune(null, "circle", "diameter", 2)),
                (1000, new AddCar(new(-2.6, -3), Like: 0)),
                .. Every(10, 2200, 2400, new HoldControl(new(0.25, 0), 0, 0)),
            ]
        );

        var before = run.CarsAt(21.9);
        var after = run.CarsAt(30);
        Assert.Equal(6, after.Count);
        Assert.All(after, car => Assert.Equal(1, (car - after.Mean()).Length, 0.02));
        Expect.Near(new(0.25 * 2.2, 0), after.Mean() - before.Mean(), 0.03);
    }

    [Fact]
    public async Task A_car_goes_to_a_moved_goal_at_a_tuned_speed_and_a_removed_one_is_not_waited_for()
    {
        var run = await RecordAsync(
            Room.Replace("until: duration", "defaults: {behaviour: {catch_up: 0}}").Replace("duration: 10", ""),
            (10, new MoveGoal(1, 0, new(-2, 2))),
            (10, new Tune(1, null, "speed", 0.3)),
            (20, new RemoveCar(0))
        );

        Assert.Equal((Outcome.Arrived, 1), (run.Summary.Outcome, run.Tally.Arrived));
        Assert.Equal(0.3, run.At(3).States[1].Velocity.Length, 0.001);
        Expect.Near(new(-2, 2), run.Frames[^1].States[1].Position, 0.1);
        Assert.Contains(0, run.Frames[20].Notes.Absent);
    }

    [Fact]
    public async Task A_car_that_the_timeline_removes_drives_to_its_goal_until_then()
    {
        var run = await TestEngine.RunAsync(
            "{duration: 4, cars: [{name: red, start: [0, 0], goals: [1, 0]}], timeline: [{at: 3.5, remove: red}]}"
        );

        Expect.Near(new(1, 0), run.At(3.4).States[0].Position, 0.1);
    }

    [Theory]
    [InlineData("seek", "none", false)]
    [InlineData("seek", "roadmap", true)]
    [InlineData("pedestrian", "none", true)]
    public async Task The_guard_the_planner_and_the_cars_all_see_a_moved_obstacle(
        string behaviour,
        string planner,
        bool getsRound
    )
    {
        var room =
            $"{Room.Replace("duration: 10", "duration: 16").Replace("size: [0.6, 0.6]", behaviour == "seek" ? "size: [0.6, 0.6]" : "radius: 0.3")}\ndefaults: {{behaviour: {behaviour}, planner: {planner}}}";

        var run = await RecordAsync(room, (100, new MoveObstacle(0, new(0.5, 0))));

        Assert.All(run.StatesOf(0), car => Expect.AtLeast(0.45, (car.Position - new Vec2(0.5, 0)).Length));
        Assert.Equal(getsRound, run.Frames[^1].States[0].Position.X > 2);
    }

    [Fact]
    public async Task The_contact_checker_sees_a_moved_obstacle()
    {
        var run = await TestEngine.RunAsync(
            TestEngine.Load(Room, "guard=false", "defaults.behaviour=seek"),
            new RunOptions { Console = new ScriptedConsole((100, new MoveObstacle(0, new(0.5, 0)))) }
        );

        Assert.Equal(1, run.Tally.Contacts);
    }

    [Fact]
    public async Task An_added_car_roams_at_once_and_an_injected_fault_strikes_it()
    {
        var run = await RecordAsync(
            "{duration: 6, crowds: [{count: 1, goals: random}]}",
            (10, new AddCar(new(2.5, 3), 0)),
            (200, new InjectFault(FaultKind.RadioLoss, "added1", 1)),
            (400, new InjectFault(FaultKind.ActorCrash, null, 0.01))
        );

        Expect.AtLeast(0.2, run.At(1.5).States[1].Velocity.Length);
        Assert.Equal((Vec2.Zero, 2, 102), (run.At(2.9).States[1].Velocity, run.Tally.Restarts, run.Tally.Strikes));
        Expect.AtLeast(0.2, run.At(3.6).States[1].Velocity.Length);
    }

    [Fact]
    public async Task The_stop_brakes_every_car_in_the_tick_that_it_is_pressed_until_it_is_released()
    {
        var run = await RecordAsync(
            TestEngine.Load(Room),
            new ScriptedConsole((500, new RunOn())) { IsStoppedAt = tick => tick is >= 100 and < 300 },
            stopAt: 1100
        );

        Assert.Equal(Enumerable.Range(100, 200), run.Frames.Where(frame => frame.Notes.IsDisarmed).Select(frame => frame.Tick));
        Assert.All(run.Frames[99..301], frame => Assert.Equal(frame.Notes.IsDisarmed, frame.Sent[0] == Vec2.Zero));
        Expect.AtLeast(1100, run.Tally.Ticks);
    }

    [Fact]
    public async Task An_invalid_or_unsafe_act_is_refused_with_the_reason()
    {
        (Act Act, string Reason)[] refused =
        [
            (new MoveObstacle(0, new(-0.9, 0)), "red could not stop short of box"),
            (new MoveObstacle(0, new(2.5, 0.4)), "A goal of red is there"),
            (new MoveObstacle(1, default), "no such obstacle"),
            (new MoveObstacle(0, new(double.NaN, 0)), "too far away"),
            (new MoveGoal(0, 0, new(2, 2)), "no room there"),
            (new MoveGoal(0, 1, default), "no such goal"),
            (new AddCar(new(9, 9), 0), "no room there"),
            (new RemoveCar(3), "no such car"),
            (new DriveChair(new(9, 0)), "faster than 1.5"),
            (new LeadBody(0, default), "Only a mark"),
            (new Tune(null, null, "speed", -1), "speed cannot be -1"),
            (new InjectFault(FaultKind.PoseLoss, null, 1), "Poses are exact"),
            (new InjectFault(FaultKind.RadioDelay, null, 1), "only be set up in the scenario"),
            (new InjectFault(FaultKind.RadioLoss, "wheelchair", 1), "cannot strike wheelchair"),
        ];
        var console = new ScriptedConsole([.. refused.Select(each => (100, each.Act))]);

        var run = await TestEngine.RunAsync(
            TestEngine.Load(Room, "duration=2").WithSpares(),
            new RunOptions { Console = console }
        );

        Assert.Equal((refused.Length, 0), (console.Refusals.Count, run.Tally.Acts));
        Assert.All(refused.Zip(console.Refusals), each => Assert.Contains(each.Item1.Reason, each.Item2));
    }

    [Theory]
    [InlineData(1, "")]
    [InlineData(2, "vehicle: ackermann")]
    [InlineData(3, "planner: roadmap")]
    [InlineData(4, "vehicle: differential, speed: 1")]
    public async Task Random_acts_cause_no_contact_and_give_the_same_result_on_a_cluster(int seed, string defaults)
    {
        var random = new Random(seed);
        var models = BehaviourCatalogue.BuiltIn.Models;
        var acts = Enumerable.Range(0, 400).Select(_ => (random.Next(1500), RandomAct())).ToArray();
        var scenario = TestEngine
            .Load(Room, "duration=15", $"defaults={{{defaults}}}", "predator={at: [1, 1]}", "faults=[{kind: pose-noise}]")
            .WithSpares();
        using var workers = await FakeWorkers.WithAsync("a", "b");

        var run = await RecordAsync(scenario, new ScriptedConsole(acts));

        Expect.AtLeast(200, run.Tally.Acts);
        Assert.Equal(
            run.Tally,
            (
                await TestEngine.RunAsync(scenario, workers.Options(realTime: false) with { Console = new ScriptedConsole(acts) })
            ).Tally
        );

        Act RandomAct() =>
            random.Next(16) switch
            {
                0 => new AddCar(random.Within(3), random.Next(4)),
                1 => new RemoveCar(random.Next(3, 12)),
                2 => new SwitchBehaviour(
                    random.Next(2) == 0 ? null : random.Next(5),
                    models[random.Next(models.Length)].Defaults()
                ),
                3 => new Tune(null, null, "speed", random.NextDouble()),
                4 => new HoldControl(random.Within(0.5), random.NextDouble(), -random.NextDouble()),
                5 => new InjectFault(
                    Vetting.Injectable[random.Next(Vetting.Injectable.Length)],
                    random.Next(3) == 0 ? "gateway" : "red",
                    0.05
                ),
                6 => new LeadBody(Chair + 1, random.Within(3)),
                < 10 => new MoveObstacle(0, random.Within(3)),
                < 13 => new MoveGoal(random.Next(8), 0, random.Within(3)),
                _ => new DriveChair(random.Within(1)),
            };
    }

    [Theory]
    [InlineData("pedestrian")]
    [InlineData("wheelchair-crowd")]
    [InlineData("social-force")]
    [InlineData("{model: social-force, form: tutorial}")]
    [InlineData("time-to-collision")]
    [InlineData("seek")]
    [InlineData("circle")]
    [InlineData("flock")]
    [InlineData("tanner-flock")]
    public async Task The_forces_that_a_car_shows_add_up_to_what_it_wants(string behaviour)
    {
        using var workers = await FakeWorkers.WithAsync("a");
        var scenario = TestEngine.Load(
            Crossing.Text(),
            $"defaults={{vehicle: ideal, behaviour: {behaviour}}}",
            "duration=6",
            "until=duration",
            "leader={at: [1, 1]}",
            "predator={at: [-2, -1]}"
        );

        var run = await TestEngine.RunAsync(
            scenario,
            workers.Options(realTime: false) with
            {
                Console = new ScriptedConsole { Watched = [1] },
            }
        );

        Assert.All(run.Frames, frame =>
        {
            var insight = Assert.Single(frame.Insights);
            var sum = insight.Forces.Aggregate(Vec2.Zero, (total, force) => total + force.Value);
            Expect.Near(
                frame.Wanted[1],
                insight.Kind == IntentKind.Acceleration ? frame.States[1].Velocity + sum * 0.01 : sum,
                1e-9
            );
            Assert.DoesNotContain(insight.Forces, force =>
                force.Name == "behaviour" || (force.Source is { } source && !insight.Heard.Contains(source))
            );
        });
    }

    [Fact]
    public async Task Tuning_keeps_a_formations_rotation()
    {
        var run = await RecordAsync(
            "{duration: 16, defaults: {behaviour: line}, cars: [{start: [-0.45, 0]}, {start: [0, 0]}, {start: [0.45, 0]}]}",
            [.. Every(10, 0, 300, new HoldControl(default, 0.2, 0)), (800, new Tune(null, null, "speed", 0.5))]
        );

        Expect.AtLeast(0.3, Math.Abs(run.Frames[799].States[0].Position.Y - run.Frames[799].States[2].Position.Y));
        Expect.Near(run.Frames[799].States[0].Position, run.Frames[^1].States[0].Position, 0.02);
    }

    [Fact]
    public async Task On_an_open_floor_a_car_reaches_a_goal_that_was_dragged_beyond_the_roadmap()
    {
        var run = await RecordAsync(
            "{duration: 20, until: duration, arena: none, cars: [{start: [0, 0], goals: [2, 0], planner: roadmap}]}",
            (10, new MoveGoal(0, 0, new(8, 0)))
        );

        Expect.Near(new(8, 0), run.Frames[^1].States[0].Position, 0.1);
    }

    [Fact]
    public async Task The_goal_of_a_car_that_was_removed_is_in_no_obstacles_way() =>
        Assert.Equal(2, (await RecordAsync(Room, (10, new RemoveCar(0)), (20, new MoveObstacle(0, new(2.5, 0))))).Tally.Acts);

    public void Dispose() => _scratch.Dispose();

    private static BehaviourSpec Defaults(string model) => BehaviourCatalogue.BuiltIn.Find(model)!.Defaults();

    private static IEnumerable<(int, Act)> Every(int ticks, int from, int until, Act act) =>
        Enumerable.Range(from, until - from).Where(tick => tick % ticks == 0).Select(tick => (tick, act));

    private async Task<Trace> RecordAsync(string scenario, params (int, Act)[] acts)
    {
        var run = await RecordAsync(TestEngine.Load(scenario).WithSpares(), new ScriptedConsole(acts));
        Assert.Equal(acts.Length, run.Tally.Acts);
        return run;
    }

    private async Task<Trace> RecordAsync(Scenario scenario, ScriptedConsole console, int stopAt = -1)
    {
        using var stop = new CancellationTokenSource();
        var run = await Recorded.RunAsync(
            _scratch["run.db"],
            scenario,
            TestEngine.AtTick(stopAt, stop.Cancel) with
            {
                Console = console,
            },
            stop: stop.Token
        );
        Assert.Equal((null, 0), (run.Summary.Reason, run.Tally.Contacts));
        Assert.Null(await Recorded.VerifyAsync(_scratch["run.db"]));
        return run;
    }
}
