using Akka.Actor;
using SwarmActors.Agents.Batching;
using SwarmActors.Agents.Bodies;
using SwarmActors.Agents.Dispatch;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Setup;

namespace SwarmActors.Supervisors.Runs;

/// <summary>The parent of every body's actor. It restarts one that crashes, and leaves the others running.</summary>
/// <param name="hasCars">False on a cluster, where the cars live in groups.</param>
internal sealed class BodySupervisor(
    Scenario scenario,
    BehaviourCatalogue behaviours,
    IActorRef neighbourhood,
    bool hasCars,
    bool isRealTime
) : UntypedActor
{
    protected override void PreStart()
    {
        // Actors are named by id, because a body's name is the user's text and a path allows little of it.
        var bodies = scenario.ListBodies();
        foreach (
            var body in bodies
                .Skip(hasCars ? 0 : scenario.Cars.Length)
                .Where(body => body.Kind != BodyKind.Arm || body.Id == scenario.FirstLink)
        )
        {
            Context.ActorOf(
                PropsFor(body, bodies).WithDispatcher(InlineExecutor.Dispatcher).AsBody(scenario, isRealTime),
                $"{body.Kind}-{body.Id}".ToLowerInvariant()
            );
        }
    }

    protected override void OnReceive(object message) => Unhandled(message);

    protected override SupervisorStrategy SupervisorStrategy() => BodyActor.Supervision();

    private Props PropsFor(Body body, ImmutableArray<Body> bodies) =>
        body.Kind switch
        {
            BodyKind.Car => Props.Create<CarActor>(scenario, body, behaviours, neighbourhood),
            BodyKind.Arm => Props.Create<ArmActor>(scenario, scenario.Arm, bodies[body.Id..scenario.Movers], neighbourhood),
            BodyKind.Wheelchair when scenario.Assist is { } assist => Props.Create<WheelchairActor>(
                scenario,
                body,
                behaviours.FindAssist(assist) ?? throw new InvalidOperationException($"there is no assist called {assist}"),
                neighbourhood
            ),
            _ when body.Id < scenario.Movers => Props.Create<ScriptedActor>(body, scenario.Rate, neighbourhood),
            _ => Props.Create<ObstacleActor>(body, neighbourhood),
        };
}
