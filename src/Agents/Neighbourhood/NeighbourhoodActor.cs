using Akka.Actor;
using SwarmActors.Agents.Bodies;
using SwarmActors.Core.Setup;

namespace SwarmActors.Agents.Neighbourhood;

/// <summary>The medium between bodies. In each tick it sends every moving body one message, and gathers their answers into one.</summary>
public sealed class NeighbourhoodActor(Scenario scenario) : UntypedActor, IWithUnboundedStash
{
    private readonly IActorRef[] _bodies = new IActorRef[scenario.Movers + scenario.Obstacles.Length];
    private readonly SortedDictionary<int, Joined> _joined = [];
    private IActorRef _asker = ActorRefs.Nobody;

    public IStash Stash { get; set; } = null!;

    protected override void OnReceive(object message)
    {
        if (message is not Joined joined)
        {
            Stash.Stash();
            return;
        }

        _bodies[joined.Announcement.Body] = Sender;
        _joined[joined.Announcement.Body] = joined;
        if (_joined.Count < _bodies.Length)
            return;

        var ranges = _joined.Values.Take(scenario.Cars.Length).Select(car => car.Range);
        var rounds = new Rounds(scenario, new Airwaves(_joined.Values.Select(body => body.Announcement), [.. ranges], scenario.Rate));
        _joined.Clear();
        Become(next => Mediate(rounds, next));
        Stash.UnstashAll();
    }

    private void Mediate(Rounds rounds, object message)
    {
        switch (message)
        {
            case Answered answer:
                rounds.Take(answer);
                break;
            case Forfeited forfeit:
                rounds.Take(forfeit);
                break;
            case Crashed crash:
                rounds.Take(crash);
                break;
            case OpenRound round:
                _asker = Sender;
                rounds.Open(round, Ask);
                break;
            case CloseRound deadline when deadline.Tick == rounds.OpenTick:
                _asker.Tell(rounds.Close());
                break;
        }

        if (rounds.IsComplete)
            _asker.Tell(rounds.Close());
    }

    private void Ask(int body, Perceive perceive) => _bodies[body].Tell(perceive, ActorRefs.NoSender);
}
