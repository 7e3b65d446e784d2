using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cars;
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

    /// <summary>Ticks that a busy lab PC lost just before this one. A behaviour that counts ticks as time must add them.</summary>
    public int LostTicks { get; init; }

    /// <summary>Null unless someone is looking at the car.</summary>
    public List<Force>? Forces { get; init; }

    /// <summary>Gives a term of the intent back, and shows it to whoever is looking.</summary>
    /// <param name="shownTimes">What the term is yet to be multiplied by.</param>
    public Vec2 Show(string name, Vec2 term, int? source = null, double shownTimes = 1)
    {
        Forces?.Add(new Force(name, term * shownTimes, source));
        return term;
    }
}

/// <summary>What the timeline is asking of a formation.</summary>
/// <param name="Move">m/s, now.</param>
/// <param name="Rotate">m/s anticlockwise about the centroid, now.</param>
/// <param name="Expand">m/s away from the centroid, now.</param>
/// <param name="Rotated">Metres of rotation since the behaviour began.</param>
/// <param name="Expanded">Metres of expansion since the behaviour began.</param>
public readonly record struct Controls(Vec2 Move, double Rotate, double Expand, double Rotated, double Expanded);
