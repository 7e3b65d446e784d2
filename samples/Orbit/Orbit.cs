using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Orbit;

/// <summary>Offers the behaviour <c>orbit</c>, with one parameter.</summary>
public sealed class OrbitPlugin : IBehaviourPlugin
{
    private static readonly NumberParameter Gap = new("gap", Default: 0.6, Min: 0.1, Max: 10);

    public BehaviourModel Model { get; } = new("orbit", [Gap], context => new Orbit(context.ValueOf(Gap), context.Car.Speed));
}

/// <summary>Circles the wheelchair at a set gap, and keeps its distance from the other cars.</summary>
internal sealed class Orbit(double gap, double speed) : IBehaviour
{
    public double Range => 0.5;

    public Intent Decide(in Situation situation)
    {
        if (situation.Wheelchair is not { } chair)
            return Intent.Velocity(Vec2.Zero);

        var velocity = chair.Velocity + chair.Away.Left() * speed + chair.Away * (2 * (gap - chair.Gap));
        foreach (var neighbour in situation.Neighbours)
            velocity += neighbour.Away * (Range - neighbour.Gap);
        return Intent.Velocity(velocity);
    }
}
