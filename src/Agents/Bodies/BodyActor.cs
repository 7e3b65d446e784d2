using Akka.Actor;
using SwarmActors.Core.Bodies;

namespace SwarmActors.Agents.Bodies;

/// <summary>
/// What the actor of every body does: it joins the neighbourhood, and reports its own crash so that no tick waits for it.
/// </summary>
public abstract class BodyActor(Body body, IActorRef neighbourhood) : UntypedActor
{
    private int _answered = -1;

    protected Body Body { get; } = body;

    /// <summary>For a parent of bodies. An actor that cannot even start will not do better next time.</summary>
    public static SupervisorStrategy Supervision() =>
        new OneForOneStrategy(error => error is ActorInitializationException ? Directive.Escalate : Directive.Restart);

    protected static BodyJoined Introduce(Body body) => new(Announcement.Of(body, tick: 0, body.Start), Range: 0);

    protected virtual IEnumerable<BodyJoined> Introductions() => [Introduce(Body)];

    protected abstract IReply Answer(TickRequest request);

    protected override void OnReceive(object message)
    {
        if (message is InjectCrash)
            throw InjectCrash.ToException();

        // A request that comes twice is answered once.
        if (message is TickRequest request && request.Tick > _answered)
        {
            _answered = request.Tick;
            Tell(Answer(request));
        }
    }

    protected override void PreStart()
    {
        foreach (var joined in Introductions())
            Tell(joined);
    }

    protected override void PreRestart(Exception reason, object message)
    {
        Tell(new BodyCrashed(Body.Id, $"{reason.GetType().Name}: {reason.Message}"));
        if (((message as TickRequest)?.Tick ?? (message as InjectCrash)?.Tick) is { } lost)
            Tell(new NoAnswer(lost, Body.Id));
    }

    // A restarted actor keeps its address, so it does not join again.
    protected override void PostRestart(Exception reason) { }

    private void Tell(object message) => neighbourhood.Tell(message, Self);
}
