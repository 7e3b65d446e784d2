using Akka.Actor;
using SwarmActors.Agents;
using SwarmActors.Agents.Dispatch;
using SwarmActors.Agents.Neighbourhood;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Runs;
using SwarmActors.Gateways;

namespace SwarmActors.Supervisors.Runs;

/// <summary>
/// Starts and replaces the actors of the control loop: the gateway, the neighbourhood and the bodies. If the gateway or the
/// neighbourhood crashes, a tick may be half done, so all are replaced and continue from the last whole frame. The back end is
/// kept, and its cars keep moving.
/// </summary>
internal sealed class ControlLoopSupervisor(StartRun run, RunState state, IActorContext context, TimeProvider time)
{
    private const int MaxCrashes = 8;

    // Seconds. A new guard does not know the commands that are still in flight, so the back-off lasts at least until they have
    // expired.
    private const double MinBackOff = 0.2;

    private readonly BackOff _backOff = new(
        Math.Max(
            MinBackOff,
            run.Scenario.Rate.SecondsIn(
                run.Scenario.Cars.Select(car => car.Vehicle.HoldTicks(run.Scenario.Rate)).DefaultIfEmpty().Max()
            )
        ),
        MaxCrashes
    );

    // A resumed run sends no command before this tick, so that the cars time out and stop, as they did during the gap.
    private readonly int _silentUntil = run.Options.Resumed is null
        ? 0
        : state.Tick
            + run.Scenario.Cars.Select(car =>
                    car.Vehicle.HoldTicks(run.Scenario.Rate)
                    + 1
                    + run.Scenario.Rate.TicksToCover(car.Vehicle.BrakingTime(car.Vehicle.MaxSpeed))
                )
                .DefaultIfEmpty()
                .Max();
    private readonly List<Disruption> _restarts = run.Options.Resumed is { } past
        ? [new(Parts.Gateway, DisruptionKind.Resumed, past.Note)]
        : [];
    private IActorRef _neighbourhood = ActorRefs.Nobody;
    private IActorRef _bodies = ActorRefs.Nobody;
    private Disruption? _crash;
    private int _crashedPart = Parts.Gateway;
    private int _replacedAt = -1;
    private int _generation;

    public IActorRef Gateway { get; private set; } = ActorRefs.Nobody;

    /// <summary>False from a crash until the old gateway has stopped, since two must never use the back end at once.</summary>
    public bool IsReady { get; private set; }

    /// <summary>Why the run cannot go on, once the crashes have been too many.</summary>
    public string? Failure { get; private set; }

    public void Start()
    {
        var scenario = state.Scenario;
        var options = run.Options;
        var suffix = ++_generation == 1 ? "" : $"-{_generation}";
        _neighbourhood = context.ActorOf(
            Props
                .Create<NeighbourhoodActor>(
                    scenario,
                    options.Clock is null,
                    state.Progress.Handover,
                    options.Behaviours,
                    options.Workers,
                    time
                )
                .AsControl(options.IsRealTime),
            $"neighbourhood{suffix}"
        );
        _bodies = context.ActorOf(
            Props.Create<BodySupervisor>(
                scenario,
                options.Behaviours,
                _neighbourhood,
                options.Workers is null,
                options.IsRealTime
            ),
            $"bodies{suffix}"
        );
        Gateway = context.Watch(
            context.ActorOf(
                Props.Create<GatewayActor>(scenario, state.BackEnd, _neighbourhood, time).AsControl(options.IsRealTime),
                $"gateway{suffix}"
            )
        );
        IsReady = true;
    }

    /// <summary>
    /// Handles a crash of one of the run's children: it stops them all, unless they are being replaced already.
    /// </summary>
    public void OnCrash(IActorRef actor, string cause)
    {
        if (_crash is not null || !new[] { Gateway, _neighbourhood, _bodies }.Contains(actor))
            return;
        _crash = new Disruption(actor.Equals(Gateway) ? Parts.Gateway : Parts.Neighbourhood, DisruptionKind.Restarted, cause);
        StopAll();
    }

    /// <summary>Starts new actors. It is called once the old gateway has stopped.</summary>
    /// <param name="tick">The next tick to begin.</param>
    public void Replace(int tick)
    {
        StopAll();
        if (!run.Options.IsReplay)
        {
            var crash = _crash ?? new Disruption(Parts.Gateway, DisruptionKind.Restarted, "it was stopped");
            _restarts.Add(crash);
            _backOff.Crash(run.Scenario.Rate.SecondsIn(tick));
            _crashedPart = crash.Body;
            Failure = _backOff.IsSpent
                ? $"the {Parts.NameOf(crash.Body)} failed {MaxCrashes + 1} times in a row: {crash.Cause}"
                : null;
        }
        else if (_crash is { } unexpected)
        {
            Failure = $"the {Parts.NameOf(unexpected.Body)} failed: {unexpected.Cause}";
        }

        _crash = null;
        _replacedAt = tick;
        Start();
    }

    /// <summary>
    /// Returns the disruptions to add to a tick's circumstances, or null if the actors must be replaced before that tick can
    /// begin.
    /// </summary>
    public IEnumerable<Disruption>? BeforeTick(int tick, Circumstances imposed, ImmutableArray<Strike> strikes)
    {
        if (
            _replacedAt != tick
            && imposed.Disruptions.Any(noted =>
                noted is { Body: Parts.Gateway or Parts.Neighbourhood, Kind: DisruptionKind.Restarted or DisruptionKind.Resumed }
            )
        )
        {
            StopAll();
            return null;
        }

        if (tick < _silentUntil || _backOff.IsResting(run.Scenario.Rate.SecondsIn(tick)))
            return [.. _restarts, new Disruption(_crashedPart, DisruptionKind.Missed)];
        if (strikes.IsEmpty)
            return [];

        foreach (var (part, actor) in new[] { (Parts.Gateway, Gateway), (Parts.Neighbourhood, _neighbourhood) })
        {
            if (strikes.Has(part, FaultKind.ActorStall))
                return [new Disruption(part, DisruptionKind.Missed)];
            if (!strikes.Has(part, FaultKind.ActorCrash))
                continue;
            actor.Tell(new InjectCrash(tick));
            IsReady = false;
            return null;
        }

        return [];
    }

    /// <summary>Clears the pending restarts, which the finished tick has recorded.</summary>
    public void AfterTick() => _restarts.Clear();

    private void StopAll()
    {
        IsReady = false;
        Array.ForEach([Gateway, _neighbourhood, _bodies], context.Stop);
    }
}
