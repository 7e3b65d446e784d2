using Akka.Actor;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Setup;

namespace SwarmActors.Agents.Bodies;

/// <summary>
/// The wheelchair, a moving obstacle or a mark. Someone else moves it, so the actor only tells the cars where it is heading.
/// </summary>
public class ScriptedActor(Body body, TickRate rate, IActorRef neighbourhood) : BodyActor(body, neighbourhood)
{
    protected override BodyAnswered Answer(TickRequest request) =>
        new(request.Tick, Announcement.Of(Body, request.Tick + 1, request.Self.Moved(request.Self.Velocity, rate.Dt)));
}
