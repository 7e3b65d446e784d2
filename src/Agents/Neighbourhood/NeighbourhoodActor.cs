using Akka.Actor;
using SwarmActors.Agents.Bodies;
using SwarmActors.Agents.Dispatch;
using SwarmActors.Agents.Hosting;
using SwarmActors.Agents.Planning;
using SwarmActors.Agents.Batching;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Setup;

namespace SwarmActors.Agents.Neighbourhood;

/// <summary>
/// The medium between bodies. In each tick it sends every moving body one message, and gathers their answers into one.
/// </summary>
/// <param name="isLockstep">If so it waits for plans. In real time a car drives on until its plan is ready.</param>
/// <param name="workers">Null unless the cars live on a cluster.</param>
public sealed class NeighbourhoodActor(
    Scenario scenario,
    bool isLockstep,
    Handover handover,
    BehaviourCatalogue behaviours,
    IWorkers? workers,
    TimeProvider time
) : UntypedActor
{
    private readonly IActorRef[] _bodies = new IActorRef[scenario.Movers + scenario.Obstacles.Length];
    private readonly SortedDictionary<int, Joined> _joined = [];
    private readonly PendingPlans _plans = new(scenario, PlannerFor(scenario));
    private readonly bool _areBodiesIsolated = RunDispatchers.IsolatesBodies(scenario, !isLockstep);

    private LeaseTable? _leases;
    private Scenario? _revised;
    private NeighbourTable? _neighbourTable;
    private TickBarrier? _tickBarrier;
    private MessageFaultInjector? _messageFaultInjector;
    private OpenRound? _waiting;
    private int? _deadline;
    private (int Tick, int Silent) _lastCheck;
    private IActorRef _asker = ActorRefs.Nobody;

    protected override void PreStart()
    {
        if (workers is null)
            return;

        var here = Context.ActorOf(Props.Create<CarGroupActor>(scenario, behaviours, time), "cars");
        _leases = new LeaseTable(scenario, behaviours, workers, !isLockstep, questions => here.Tell(questions), Take);
        workers.Attach(Self);

        // A car has no actor until it is given to a node, and what it says on joining follows from the scenario.
        foreach (var car in scenario.ListBodies()[..scenario.Cars.Length])
            Register(CarActor.Introduce(scenario, car, behaviours), ActorRefs.Nobody);
    }

    protected override void OnReceive(object message)
    {
        Take(message);
        if (
            _waiting is { } next
            && _tickBarrier is not null
            && (!isLockstep || _plans.AreReadyFor(next))
            && (_leases?.AreReady != false || next.Tick == _deadline)
        )
        {
            _waiting = null;
            Open(_tickBarrier, next);
        }

        if (_tickBarrier?.OpenTick is { } tick && (tick == _deadline || (_messageFaultInjector?.IsComplete ?? _tickBarrier.IsComplete)))
            _asker.Tell(_tickBarrier.Close());
    }

    protected override void PostStop() => _leases?.EndAll();

    // The plans that were ordered are lost with the planner, so the neighbourhood starts afresh too.
    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Escalate);

    private void Take(object message)
    {
        switch (message)
        {
            case IReply reply when _messageFaultInjector is not null:
                _messageFaultInjector.Take(reply);
                break;
            case IReply reply:
                _tickBarrier?.Take(reply);
                break;
            case AllAnswered all:
                _tickBarrier?.Take(all);
                break;
            case InjectCrash injectCrash:
                throw injectCrash.ToException();
            case Crashed crash:
                _tickBarrier?.Take(crash);
                break;
            case Joined joined:
                Register(joined, Sender);
                break;
            case ILeaseMessage fromANode:
                _leases?.Take(fromANode);
                break;
            case WorkersChanged changed:
                _leases?.Take(changed);
                break;
            case PlanMade plan:
                _plans.Take(plan);
                break;
            case OpenRound round:
                _asker = Sender;
                _waiting = round;
                break;
            case CloseRound deadline:
                _deadline = deadline.Tick;
                break;
            case CheckProgress(var tick):
                CheckProgress(tick);
                break;
        }
    }

    private void CheckProgress(int tick)
    {
        var silent =
            _tickBarrier is null ? [.. Enumerable.Range(0, _bodies.Length).Except(_joined.Keys)]
            : _tickBarrier.OpenTick != tick ? []
            : _messageFaultInjector?.Silent() ?? _tickBarrier.Silent();
        if (silent is [var first, ..] && _lastCheck == (tick, silent.Length))
        {
            _deadline = tick;
            Sender.Tell(new BodyTimedOut(tick, first, HasJoined: _tickBarrier is not null));
        }

        _lastCheck = (tick, silent.Length);
        var awaitsPlan = isLockstep && _waiting is { } next && !_plans.AreReadyFor(next);
        Sender.Tell(new StillWaiting(tick, awaitsPlan ? _plans.Made : null));
    }

    private void Open(TickBarrier tickBarrier, OpenRound round)
    {
        if (round.Revised is { } revised && !ReferenceEquals(revised, _revised))
            Revise(tickBarrier, _revised ?? scenario, _revised = revised);

        round = _leases is null
            ? round
            : round with
            {
                Imposed = round.Imposed.AddRange(_leases.Open(round.Tick, _revised ?? scenario)),
            };
        if (_messageFaultInjector is null)
            tickBarrier.Open(round, Send, _leases is null && !_areBodiesIsolated ? new Addresses(Self, _bodies) : null);
        else
            _messageFaultInjector.Open(round);

        _leases?.Flush();
    }

    private void Revise(TickBarrier tickBarrier, Scenario before, Scenario now)
    {
        if (now.Cars != before.Cars)
        {
            _neighbourTable?.SetRanges(
                from car in now.ListBodies()[..now.Cars.Length]
                where !ReferenceEquals(now.Cars[car.Id], before.Cars[car.Id])
                select (car.Id, CarActor.Introduce(now, car, behaviours).Range)
            );
        }

        for (var index = 0; now.Obstacles != before.Obstacles && index < now.Obstacles.Length; index++)
            _neighbourTable?.Place(now.Movers + index, now.Obstacles[index].At);

        _plans.Obstacles = now.Obstacles;
        _messageFaultInjector ??= now.Faults.IsEmpty ? null : new MessageFaultInjector(scenario, tickBarrier, Send);
    }

    private static Action<MakePlan> PlannerFor(Scenario scenario)
    {
        var planner = scenario.Cars.Any(car => car.Planner is not null)
            ? Context.ActorOf(PlannerActor.PropsFor(scenario), "planner")
            : ActorRefs.Nobody;
        return order => planner.Tell(order);
    }

    private void Send(int body, object message)
    {
        if (_leases is not null && body < scenario.Cars.Length)
            _leases.Send(body, message);
        else
            _bodies[body].Tell(message, ActorRefs.NoSender);
    }

    private void Register(Joined joined, IActorRef actor)
    {
        _bodies[joined.Announcement.Body] = actor;
        _joined[joined.Announcement.Body] = joined;
        if (_joined.Count < _bodies.Length)
            return;

        var ranges = _joined.Values.Take(scenario.Cars.Length).Select(car => car.Range);
        _neighbourTable = new NeighbourTable(_joined.Values.Select(body => body.Announcement), [.. ranges], scenario.Rate);
        _tickBarrier = new TickBarrier(scenario, _neighbourTable, _plans, handover);
        _messageFaultInjector = scenario.Faults.IsEmpty ? null : new MessageFaultInjector(scenario, _tickBarrier, Send);
        _joined.Clear();
    }
}
