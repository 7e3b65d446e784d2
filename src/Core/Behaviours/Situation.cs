using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours;

/// <summary>All that a car knows in one tick.</summary>
public readonly ref struct Situation
{
    public BodyState Self { get; init; }

    /// <summary>
    /// Where the others believe the car to be. Cars that rank each other must use this, or two may both come first.
    /// </summary>
    public Vec2 Announced { get; init; }

    /// <summary>
    /// From the car to its goal; zero if it has none. On a route: towards the next waypoint, and as long as the whole way.
    /// </summary>
    public Vec2 ToGoal { get; init; }

    /// <summary>Metres to that goal or waypoint.</summary>
    public double Leg { get; init; }

    /// <summary>The solid bodies in range whose announcements arrived, in id order.</summary>
    public ReadOnlySpan<Neighbour> Neighbours { get; init; }

    /// <summary>How the car's centre lies to each wall in range.</summary>
    public ReadOnlySpan<Clearance> Walls { get; init; }

    /// <summary>The wheelchair, at any distance, if it is heard. In range, it is among the neighbours too.</summary>
    public Neighbour? Wheelchair { get; init; }

    public Vec2? Leader { get; init; }

    public Vec2? Predator { get; init; }

    public Controls Controls { get; init; }
}

/// <summary>What the timeline is asking of a formation.</summary>
/// <param name="Move">m/s, now.</param>
/// <param name="Rotate">m/s anticlockwise about the centroid, now.</param>
/// <param name="Expand">m/s away from the centroid, now.</param>
/// <param name="Rotated">Metres of rotation since the behaviour began.</param>
/// <param name="Expanded">Metres of expansion since the behaviour began.</param>
public readonly record struct Controls(Vec2 Move, double Rotate, double Expand, double Rotated, double Expanded);
