using Akka.Actor;
using SwarmActors.Core.Bodies;

namespace SwarmActors.Agents.Bodies;

/// <summary>A fixed obstacle. It announces itself once, on joining, and costs nothing per tick.</summary>
public sealed class ObstacleActor(Body body, IActorRef neighbourhood) : BodyActor(body, neighbourhood)
{
    protected override IReply Answer(TickRequest request) => new NoAnswer(request.Tick, Body.Id);
}
