using SwarmActors.Agents.Neighbourhood;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Tracking;
using SwarmActors.Gateways;

namespace SwarmActors.Tests.Safety;

/// <summary>One tick of the control loop for each reason to stop, and the emergency stop's latch.</summary>
public class StopLogicTests
{
    private static readonly Scenario Scene = TestEngine.Load(
        "{wheelchair: {start: [0, -2.5]}, cars: [{start: [-1, 0]}, {start: [1, 0]}]}"
    );
    private static readonly Vec2 Forwards = new(0, 0.5);
    private static readonly Readings Armed = new(Now: 0, [], Armed: true, [], []);

    // In the order of StopReason, whose first that holds is the one reported.
    private static readonly (string Name, StopReason Reason, Func<Inputs, Inputs> Apply)[] Causes =
    [
        ("a lost tick", StopReason.TickLost, tick => tick with { Readings = tick.Readings with { IsLost = true } }),
        ("the gateway is down", StopReason.ControlLoopDown, tick => tick.WithMissed(Parts.Gateway)),
        ("the neighbourhood is down", StopReason.ControlLoopDown, tick => tick.WithMissed(Parts.Neighbourhood)),
        ("the lab is disarmed", StopReason.EmergencyStop, tick => tick with { Readings = tick.Readings with { Armed = false } }),
        ("the page's stop", StopReason.EmergencyStop, tick => tick with { Imposed = tick.Imposed with { IsHalted = true } }),
        ("the scenario's stop", StopReason.EmergencyStop, tick =>
            tick with
            {
                Strikes = [new(FaultKind.EmergencyStop, Parts.Gateway, 0)],
            }
        ),
        ("the run is ending", StopReason.RunEnding, tick => tick with { Imposed = tick.Imposed with { Stop = true } }),
        ("the journal is behind", StopReason.JournalBehind, tick => tick.WithMissed(Parts.Recorder)),
        ("ROS has a fault", StopReason.RosFault, tick => tick with { Readings = tick.Readings with { IsHeld = true } }),
        ("the chair is not seen", StopReason.BodyNotTrusted, tick => tick with { Troubles = [new(2, TroubleKind.Hidden)] }),
        ("a car runs away", StopReason.BodyNotTrusted, tick =>
            tick with
            {
                Troubles = [new(0, TroubleKind.Hidden), new(1, TroubleKind.Runaway)],
            }
        ),
    ];

    public static TheoryData<string> CauseNames => [.. Causes.Select(cause => cause.Name)];

    [Theory]
    [MemberData(nameof(CauseNames))]
    public void No_car_is_driven_and_the_reason_is_reported_before_any_later_one(string name)
    {
        var causes = Causes.SkipWhile(cause => cause.Name != name).ToList();
        var reason = causes[0].Reason;

        var alone = Tick(causes[0].Apply(new Inputs()));
        var withLater = Tick(causes.Aggregate(new Inputs(), (inputs, cause) => cause.Apply(inputs)));

        Assert.Equal((reason, reason), (alone.Finished.StopReason, withLater.Finished.StopReason));
        Assert.Equal([Vec2.Zero, Vec2.Zero], alone.Finished.Frame.Sent.ToList());
        Vec2[] expected = reason is StopReason.TickLost or StopReason.ControlLoopDown ? [] : [Vec2.Zero, Vec2.Zero];
        Assert.Equal(expected, alone.Sent);
    }

    [Fact]
    public void With_no_cause_every_car_drives_and_a_car_that_is_not_seen_stops_alone()
    {
        var normal = Tick(new Inputs());
        var hidden = Tick(new Inputs { Troubles = [new(1, TroubleKind.Hidden)] });

        Assert.Equal((StopReason.None, StopReason.None), (normal.Finished.StopReason, hidden.Finished.StopReason));
        Assert.Equal([Forwards, Forwards], normal.Sent);
        Assert.Equal([Forwards, Vec2.Zero], hidden.Sent);
    }

    [Fact]
    public void The_guard_is_told_of_an_obstacle_that_has_been_moved()
    {
        var before = TestEngine.Load("{obstacles: [{at: [2, 2], radius: 0.2}], cars: [{start: [0, 0], radius: 0.15}]}");
        var moved = before with { Obstacles = [before.Obstacles[0] with { At = new Vec2(0, 0.37) }] };

        Assert.Equal([Forwards], Tick(new Inputs(), before).Sent);
        Assert.Equal([Vec2.Zero], Tick(new Inputs(), before, moved).Sent);
    }

    [Fact]
    public void The_latch_is_released_only_by_someone_who_knows_of_every_press()
    {
        var latch = new EmergencyStopLatch(ArmState.Armed);
        latch.Press();
        latch.Press();

        Assert.Equal((false, 2), (latch.IsArmed, latch.Presses));
        Assert.Equal((false, false), (latch.TryRelease(knownPresses: 1), latch.IsArmed));
        Assert.Equal((true, true), (latch.TryRelease(knownPresses: 2), latch.IsArmed));
        Assert.False(new EmergencyStopLatch(ArmState.Disarmed).IsArmed);
    }

    private static (TickFinished Finished, List<Vec2> Sent) Tick(
        Inputs inputs,
        Scenario? scenario = null,
        Scenario? revised = null
    )
    {
        scenario ??= Scene;
        ImmutableArray<BodyState> states = [.. scenario.ListBodies().Take(scenario.Movers).Select(body => body.Start)];
        var backEnd = new FixedBackEnd(
            new Observation(new Poses(states, []) { Troubles = inputs.Troubles }, states, inputs.Readings)
        );
        var loop = new ControlLoop(scenario, backEnd, TimeProvider.System);
        using var phases = loop.Tick(new BeginTick(0, inputs.Imposed, inputs.Strikes) { Revised = revised });
        while (phases.MoveNext() && phases.Current is OpenRound)
            loop.Decisions = new RoundClosed(0, [.. scenario.Cars.Select(_ => Forwards)], [], [], []);

        return ((TickFinished)phases.Current, backEnd.Sent);
    }

    private sealed record Inputs
    {
        public Circumstances Imposed { get; init; } = Circumstances.Normal;

        public ImmutableArray<Strike> Strikes { get; init; } = [];

        public Readings Readings { get; init; } = Armed;

        public ImmutableArray<Trouble> Troubles { get; init; } = [];

        public Inputs WithMissed(int part) =>
            this with
            {
                Imposed = Imposed with { Disruptions = Imposed.Disruptions.Add(new Disruption(part, DisruptionKind.Missed)) },
            };
    }

    private sealed class FixedBackEnd(Observation observation) : IBackEnd
    {
        public List<Vec2> Sent { get; } = [];

        public Observation Observe(int tick, ImmutableArray<Strike> strikes) => observation;

        public void SteerWheelchair(Core.Controllers.ChairCommand? command) { }

        public void Revise(Scenario revised) { }

        public void Send(GuardedCommands commands) => Sent.AddRange(commands.Cars);
    }
}
