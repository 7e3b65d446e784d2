using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours;

/// <summary>
/// How one car decides. Each car has its own instance, and gets a new one after any tick that it missed. The answer
/// must depend only on the situations seen, or the run will not verify.
/// </summary>
public interface IBehaviour
{
    /// <summary>The greatest surface gap, in metres, at which the car hears another body.</summary>
    double Range { get; }

    Intent Decide(in Situation situation);
}

/// <summary>All that a car knows in one tick.</summary>
public readonly ref struct Situation(BodyState self, Vec2 toGoal, ReadOnlySpan<Neighbour> neighbours, Arena? arena)
{
    public BodyState Self { get; } = self;

    /// <summary>From the car to its present goal; zero if it has none.</summary>
    public Vec2 ToGoal { get; } = toGoal;

    /// <summary>The bodies in range whose announcements arrived, in id order.</summary>
    public ReadOnlySpan<Neighbour> Neighbours { get; } = neighbours;

    /// <summary>The walls; null on an open floor.</summary>
    public Arena? Arena { get; } = arena;
}

/// <summary>What a behaviour asks for, in the room's frame. The vehicle's limits and the guard come afterwards.</summary>
public readonly record struct Intent(Vec2 Value, bool IsAcceleration)
{
    public static Intent Velocity(Vec2 metresPerSecond) => new(metresPerSecond, IsAcceleration: false);

    public static Intent Acceleration(Vec2 metresPerSecondSquared) => new(metresPerSecondSquared, IsAcceleration: true);
}
