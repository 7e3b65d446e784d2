using Akka.Actor;
using SwarmActors.Agents.Dispatch;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Setup;

namespace SwarmActors.Agents.Planning;

/// <param name="Id">It comes back in the <see cref="PlanMade"/>.</param>
/// <param name="Moved">The moving obstacles, at their announced positions in the tick of the request.</param>
public sealed record MakePlan(
    long Id,
    int Car,
    PlannerSpec Planner,
    PlanRequest Request,
    ImmutableArray<ObstacleSpec> Fixed,
    ImmutableArray<ObstacleSpec> Moved
) : INoSerializationVerificationNeeded;

public sealed record PlanMade(long Id, int Car, ImmutableArray<Vec2> Waypoints) : INoSerializationVerificationNeeded;

/// <summary>Makes the plans that a neighbourhood's cars ask for. It has a thread of its own, so it never holds up a tick.</summary>
public sealed class PlannerActor(Scenario scenario) : UntypedActor
{
    private (ImmutableArray<ObstacleSpec> Fixed, Planner Planner) _cached = (scenario.Obstacles, new(scenario));

    public static Props PropsFor(Scenario scenario) =>
        Props.Create<PlannerActor>(scenario).WithDispatcher(RunDispatchers.Planner);

    protected override void OnReceive(object message)
    {
        if (message is not MakePlan(var id, var car, var planner, var request, var obstacles, var moved))
        {
            Unhandled(message);
            return;
        }

        _cached = obstacles == _cached.Fixed ? _cached : (obstacles, new Planner(scenario with { Obstacles = obstacles }));
        Sender.Tell(new PlanMade(id, car, _cached.Planner.Plan(car, planner, request, moved)));
    }
}
