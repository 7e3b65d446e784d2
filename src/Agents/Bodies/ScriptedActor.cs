using Akka.Actor;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Setup;

namespace SwarmActors.Agents.Bodies;

/// <summary>
/// The wheelchair, a moving obstacle or a mark. Someone else moves it, so the actor only tells the cars where it is heading.
/// </summary>
public sealed class ScriptedActor(Body body, TickRate rate, IActorRef neighbourhood) : BodyActor(body, neighbourhood)
{
    protected override void OnReceive(object message)
    {
        if (message is Perceive { Tick: var tick, Self: var self })
            Tell(new Answered(tick, Announcement.Of(Body, tick + 1, self.Moved(self.Velocity, rate.Dt))));
        else
            Unhandled(message);
    }
}
