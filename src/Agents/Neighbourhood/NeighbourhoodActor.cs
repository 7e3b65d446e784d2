using Akka.Actor;
using SwarmActors.Agents.Bodies;
using SwarmActors.Agents.Planning;
using SwarmActors.Core.Setup;

namespace SwarmActors.Agents.Neighbourhood;

/// <summary>
/// The medium between bodies. In each tick it sends every moving body one message, and gathers their answers into one.
/// </summary>
/// <param name="waitsForPlans">True in lockstep. In real time a car drives on until its plan is ready.</param>
public sealed class NeighbourhoodActor(Scenario scenario, bool waitsForPlans) : UntypedActor
{
    private readonly IActorRef[] _bodies = new IActorRef[scenario.Movers + scenario.Obstacles.Length];
    private readonly SortedDictionary<int, Joined> _joined = [];
    private readonly Plans _plans = new(scenario, OrdersFor(scenario));
    private Rounds? _rounds;
    private OpenRound? _waiting;
    private IActorRef _asker = ActorRefs.Nobody;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Answered answer:
                _rounds?.Take(answer);
                break;
            case ArmAnswered answer:
                _rounds?.Take(answer);
                break;
            case Forfeited forfeit:
                _rounds?.Take(forfeit);
                break;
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
            case CloseRound deadline when deadline.Tick == _rounds?.OpenTick:
                _asker.Tell(_rounds.Close());
                break;
        }

        if (_waiting is { } next && _rounds is not null && (!waitsForPlans || _plans.AreReadyFor(next)))
        {
            _waiting = null;
            _rounds.Open(next, (body, perceive) => _bodies[body].Tell(perceive, ActorRefs.NoSender));
        }

        if (_rounds is { IsComplete: true })
            _asker.Tell(_rounds.Close());
    }

    // A plan depends only on its request, so a planner that crashed on one would crash on it again.
    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Escalate);

    private static Action<MakePlan> OrdersFor(Scenario scenario)
    {
        var planner = scenario.Cars.Any(car => car.Planner is not null)
            ? Context.ActorOf(PlannerActor.PropsFor(scenario), "planner")
            : ActorRefs.Nobody;
        return order => planner.Tell(order);
    }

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
            _plans
        );
        _joined.Clear();
    }
}
