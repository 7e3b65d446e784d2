using Akka.Actor;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Setup;

namespace SwarmActors.Agents.Bodies;

/// <summary>
/// The wheelchair, a moving obstacle or a mark. Someone else moves it, so the actor only tells the cars where it is heading.
/// </summary>
public sealed class ScriptedActor(Body body, TickRate rate, IActorRef neighbourhood) : BodyActor(body, neighbourhood)
{
    protected override IReply Answer(TickRequest request) =>
        new BodyAnswered(
            request.Tick,
            Announcement.Of(Body, request.Tick + 1, request.Self.Moved(request.Self.Velocity, rate.Dt))
        );
}
