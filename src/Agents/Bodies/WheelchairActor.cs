using Akka.Actor;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Setup;

namespace SwarmActors.Agents.Bodies;

/// <summary>The wheelchair. Its rider drives it, so the actor only tells the cars where it is heading.</summary>
public sealed class WheelchairActor(Body body, TickRate rate, IActorRef neighbourhood) : BodyActor(body, neighbourhood)
{
    protected override void OnReceive(object message)
    {
        if (message is Perceive(var tick, var self, _, _))
            Tell(new Answered(tick, Announcement.Of(Body, tick + 1, self.Moved(self.Velocity, rate.Dt))));
        else
            Unhandled(message);
    }
}
