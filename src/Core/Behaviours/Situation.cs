using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours;

/// <summary>A behaviour's input: the car's own state, its goal and its surroundings in one tick.</summary>
public readonly ref struct Situation
{
    public BodyState Self { get; init; }

    /// <summary>
    /// The position that the car announced to the others. Cars that rank each other must use this, or two may take the same rank.
    /// </summary>
    public Vec2 Announced { get; init; }

    /// <summary>
    /// From the car to its goal; zero if it has none. On a route: towards the next waypoint, and as long as the whole way.
    /// </summary>
    public Vec2 ToGoal { get; init; }

    /// <summary>Metres to that goal or waypoint.</summary>
    public double Leg { get; init; }

    internal bool IsBeforeWaypoint => ToGoal.Length > Leg + Vec2.Negligible;

    /// <summary>The solid bodies in range whose announcements arrived, in id order.</summary>
    public ReadOnlySpan<Neighbour> Neighbours { get; init; }

    /// <summary>The distance and direction from each wall in range to the car's centre.</summary>
    public ReadOnlySpan<Clearance> Walls { get; init; }

    /// <summary>The wheelchair, at any distance, if its announcement arrived. In range, it is among the neighbours too.</summary>
    public Neighbour? Wheelchair { get; init; }

    /// <summary>Whether the wheelchair has an outline, and so is longer than the disc that stands for it here.</summary>
    internal bool WheelchairHasOutline { get; init; }

    /// <summary>The obstacles that are moving, at any distance.</summary>
    internal ReadOnlySpan<Neighbour> Vehicles { get; init; }

    public Vec2? Leader { get; init; }

    public Vec2? Predator { get; init; }

    public Controls Controls { get; init; }

    /// <summary>
    /// Ticks that a busy lab PC lost just before this one. A behaviour that counts ticks as time must add them.
    /// </summary>
    public int LostTicks { get; init; }

    /// <summary>Collects the terms of the intent for the dashboard. Null unless the car is being inspected there.</summary>
    public List<Force>? Forces { get; init; }

    /// <summary>
    /// Returns <paramref name="term"/> unchanged, and adds it to <see cref="Forces"/> if the car is being inspected.
    /// </summary>
    /// <param name="shownTimes">
    /// A factor that the caller applies to the term later, so that the displayed value includes it.
    /// </param>
    public Vec2 Show(string name, Vec2 term, int? source = null, double shownTimes = 1)
    {
        Forces?.Add(new Force(name, term * shownTimes, source));
        return term;
    }
}

/// <summary>The formation controls in force: move, rotate and expand.</summary>
/// <param name="Move">m/s, now.</param>
/// <param name="Rotate">m/s anticlockwise about the centroid, now.</param>
/// <param name="Expand">m/s away from the centroid, now.</param>
/// <param name="Rotated">Metres of rotation since the behaviour began.</param>
/// <param name="Expanded">Metres of expansion since the behaviour began.</param>
public readonly record struct Controls(Vec2 Move, double Rotate, double Expand, double Rotated, double Expanded);
