using Akka.Actor;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Setup;

namespace SwarmActors.Agents.Bodies;

/// <summary>
/// The wheelchair, a moving obstacle or a mark. Someone else moves it, so the actor only tells the cars where it is heading.
/// </summary>
public sealed class ScriptedActor(Body body, TickRate rate, IActorRef neighbourhood) : BodyActor(body, neighbourhood)
{
    protected override IReply Answer(Perceive perceive) =>
        new Answered(
            perceive.Tick,
            Announcement.Of(Body, perceive.Tick + 1, perceive.Self.Moved(perceive.Self.Velocity, rate.Dt))
        );
}
