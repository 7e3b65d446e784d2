using Akka.Actor;
using SwarmActors.Agents.Bodies;
using SwarmActors.Agents.Planning;
using SwarmActors.Core.Setup;

namespace SwarmActors.Agents.Neighbourhood;

/// <summary>
/// The medium between bodies. In each tick it sends every moving body one message, and gathers their answers into one.
/// </summary>
/// <param name="waitsForPlans">True in lockstep. In real time a car drives on until its plan is ready.</param>
public sealed class NeighbourhoodActor(Scenario scenario, bool waitsForPlans, Handover handover) : UntypedActor
{
    private readonly IActorRef[] _bodies = new IActorRef[scenario.Movers + scenario.Obstacles.Length];
    private readonly SortedDictionary<int, Joined> _joined = [];
    private readonly Plans _plans = new(scenario, OrdersFor(scenario));
    private Rounds? _rounds;
    private Interference? _interference;
    private OpenRound? _waiting;
    private int? _deadline;
    private IActorRef _asker = ActorRefs.Nobody;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case IReply reply when _interference is not null:
                _interference.Take(reply);
                break;
            case IReply reply:
                _rounds?.Take(reply);
                break;
            case Sabotage sabotage:
                throw sabotage.ToException();
            case Crashed crash:
                _rounds?.Take(crash);
                break;
            case Joined joined:
                Admit(joined);
                break;
            case PlanMade plan:
                _plans.Take(plan);
                break;
            case OpenRound round:
                (_asker, _waiting) = (Sender, round);
                break;
            case CloseRound deadline:
                _deadline = deadline.Tick;
                break;
        }

        if (_waiting is { } next && _rounds is not null && (!waitsForPlans || _plans.AreReadyFor(next)))
        {
            _waiting = null;
            if (_interference is null)
                _rounds.Open(next, Send);
            else
                _interference.Open(next);
        }

        if (_rounds?.OpenTick is { } tick && (tick == _deadline || (_interference?.IsComplete ?? _rounds.IsComplete)))
            _asker.Tell(_rounds.Close());
    }

    // The plans that were ordered are lost with the planner, so the neighbourhood starts afresh too.
    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Escalate);

    private static Action<MakePlan> OrdersFor(Scenario scenario)
    {
        var planner = scenario.Cars.Any(car => car.Planner is not null)
            ? Context.ActorOf(PlannerActor.PropsFor(scenario), "planner")
            : ActorRefs.Nobody;
        return order => planner.Tell(order);
    }

    private void Send(int body, object message) => _bodies[body].Tell(message, ActorRefs.NoSender);

    private void Admit(Joined joined)
    {
        _bodies[joined.Announcement.Body] = Sender;
        _joined[joined.Announcement.Body] = joined;
        if (_joined.Count < _bodies.Length)
            return;

        var ranges = _joined.Values.Take(scenario.Cars.Length).Select(car => car.Range);
        _rounds = new Rounds(
            scenario,
            new Airwaves(_joined.Values.Select(body => body.Announcement), [.. ranges], scenario.Rate),
            _plans,
            handover
        );
        _interference = scenario.Faults.IsEmpty ? null : new Interference(scenario, _rounds, Send);
        _joined.Clear();
    }
}
