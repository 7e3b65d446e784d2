using Akka.Actor;
using SwarmActors.Agents.Batching;
using SwarmActors.Agents.Bodies;
using SwarmActors.Agents.Dispatch;
using SwarmActors.Agents.Planning;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Setup;

namespace SwarmActors.Agents.Neighbourhood;

/// <summary>
/// Passes announcements between bodies. In each tick it sends every moving body one message, and gathers their answers into one.
/// </summary>
/// <param name="isLockstep">If so it waits for plans. In real time a car drives on until its plan is ready.</param>
/// <param name="cluster">Null unless the cars live on a cluster.</param>
public sealed class NeighbourhoodActor(
    Scenario scenario,
    bool isLockstep,
    InitialProgress handover,
    BehaviourCatalogue behaviours,
    ICluster? cluster,
    TimeProvider time
) : UntypedActor
{
    private readonly IActorRef[] _bodies = new IActorRef[scenario.Movers + scenario.Obstacles.Length];
    private readonly SortedDictionary<int, BodyJoined> _joined = [];
    private readonly PendingPlans _plans = new(scenario, PlannerFor(scenario));
    private readonly bool _isBatched = cluster is null && RunDispatchers.IsBatched(scenario);

    private IRemoteCars? _remoteCars;
    private Scenario? _revised;
    private NeighbourTable? _neighbourTable;
    private TickBarrier? _barrier;
    private MessageFaultInjector? _faultInjector;
    private OpenRound? _pendingRound;
    private int? _deadline;
    private (int Tick, int Silent) _lastCheck;
    private IActorRef _gateway = ActorRefs.Nobody;

    protected override void PreStart()
    {
        if (cluster is null)
            return;

        _remoteCars = cluster.HostCars(scenario, behaviours, !isLockstep, Context, time, Take);

        // A car has no actor until it is given to a node, and its first announcement follows from the scenario.
        foreach (var car in scenario.ListBodies()[..scenario.Cars.Length])
            Register(CarActor.Introduce(scenario, car, behaviours), ActorRefs.Nobody);
    }

    protected override void OnReceive(object message)
    {
        Take(message);
        if (
            _pendingRound is { } next
            && _barrier is not null
            && (!isLockstep || _plans.AreReadyFor(next))
            && (_remoteCars?.AreReady != false || next.Tick == _deadline)
        )
        {
            _pendingRound = null;
            Open(_barrier, next);
        }

        if (_barrier?.OpenTick is { } tick && (tick == _deadline || (_faultInjector?.IsComplete ?? _barrier.IsComplete)))
            _gateway.Tell(_barrier.Close());
    }

    protected override void PostStop() => _remoteCars?.EndAll();

    // The plans that were requested are lost with the planner, so the neighbourhood starts afresh too.
    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Escalate);

    private void Take(object message)
    {
        switch (message)
        {
            case IReply reply when _faultInjector is not null:
                _faultInjector.Take(reply);
                break;
            case IReply reply:
                _barrier?.Take(reply);
                break;
            case AllAnswered all:
                _barrier?.Take(all);
                break;
            case InjectCrash:
                throw InjectCrash.ToException();
            case BodyCrashed crash:
                _barrier?.Take(crash);
                break;
            case BodyJoined joined:
                Register(joined, Sender);
                break;
            case PlanMade plan:
                _plans.Take(plan);
                break;
            case OpenRound round:
                _gateway = Sender;
                _pendingRound = round;
                break;
            case CloseRound deadline:
                _deadline = deadline.Tick;
                break;
            case CheckProgress(var tick):
                CheckProgress(tick);
                break;
            default:
                _remoteCars?.Take(message);
                break;
        }
    }

    private void CheckProgress(int tick)
    {
        var silent =
            _barrier is null ? [.. Enumerable.Range(0, _bodies.Length).Except(_joined.Keys)]
            : _barrier.OpenTick != tick ? []
            : _faultInjector?.Silent() ?? _barrier.Silent();
        if (silent is [var first, ..] && _lastCheck == (tick, silent.Length))
        {
            _deadline = tick;
            Sender.Tell(new BodyTimedOut(tick, first, HasJoined: _barrier is not null));
        }

        _lastCheck = (tick, silent.Length);
        var awaitsPlan = isLockstep && _pendingRound is { } next && !_plans.AreReadyFor(next);
        Sender.Tell(new StillWaiting(tick, awaitsPlan ? _plans.Made : null));
    }

    private void Open(TickBarrier barrier, OpenRound round)
    {
        if (round.Revised is { } revised && !ReferenceEquals(revised, _revised))
            Revise(barrier, _revised ?? scenario, _revised = revised);

        round = _remoteCars is null
            ? round
            : round with
            {
                Imposed = round.Imposed.AddRange(_remoteCars.Open(round.Tick, _revised ?? scenario)),
            };
        if (_faultInjector is null)
            barrier.Open(round, Send, _isBatched ? new BatchRecipients(Self, _bodies) : null);
        else
            _faultInjector.Open(round);

        _remoteCars?.Flush();
    }

    private void Revise(TickBarrier barrier, Scenario before, Scenario now)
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
        _faultInjector ??= now.Faults.IsEmpty ? null : new MessageFaultInjector(scenario, barrier, Send);
    }

    private static Action<MakePlan> PlannerFor(Scenario scenario)
    {
        var planner = scenario.Cars.Any(car => car.Planner is not null)
            ? Context.ActorOf(PlannerActor.PropsFor(scenario), "planner")
            : ActorRefs.Nobody;
        return request => planner.Tell(request);
    }

    private void Send(int body, object message)
    {
        if (_remoteCars is not null && body < scenario.Cars.Length)
            _remoteCars.Send(body, message);
        else
            _bodies[body].Tell(message, ActorRefs.NoSender);
    }

    private void Register(BodyJoined joined, IActorRef actor)
    {
        _bodies[joined.Announcement.Body] = actor;
        _joined[joined.Announcement.Body] = joined;
        if (_joined.Count < _bodies.Length)
            return;

        var ranges = _joined.Values.Take(scenario.Cars.Length).Select(car => car.Range);
        _neighbourTable = new NeighbourTable(_joined.Values.Select(body => body.Announcement), [.. ranges], scenario.Rate)
        {
            Hidden = scenario.IsChairHidden ? scenario.Cars.Length : null,
        };
        _barrier = new TickBarrier(scenario, _neighbourTable, _plans, handover);
        _faultInjector = scenario.Faults.IsEmpty ? null : new MessageFaultInjector(scenario, _barrier, Send);
        _joined.Clear();
    }
}
