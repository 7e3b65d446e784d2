using MessagePack;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Planning;

/// <summary>The settings of a car's route planner.</summary>
/// <param name="Density">Roadmap points for each square metre of clear floor.</param>
/// <param name="Shortcut">Whether to leave out every waypoint that can be skipped in a straight line.</param>
/// <param name="Blind">Whether a random walk may pick points that it cannot see, to show why it should not.</param>
[MessagePackObject]
public sealed record PlannerSpec(
    [property: Key(0)] PlannerKind Kind,
    [property: Key(1)] double Density = 5,
    [property: Key(2)] bool Shortcut = true,
    [property: Key(3)] bool Blind = false
);

public enum PlannerKind
{
    ShortestPath = 0,

    /// <summary>The fewest hops, which is not the shortest way.</summary>
    BreadthFirst = 1,
    RandomWalk = 2,
}

[MessagePackObject]
public sealed record PlanRequest([property: Key(0)] int Tick, [property: Key(1)] Vec2 From, [property: Key(2)] Vec2 Goal);

/// <summary>A plan that a car has taken up.</summary>
/// <param name="Waypoints">Those still ahead. None means that there was no path.</param>
/// <param name="Since">The tick at which the car took it up.</param>
[MessagePackObject]
public sealed record Route([property: Key(0)] ImmutableArray<Vec2> Waypoints, [property: Key(1)] int Since)
{
    public bool Equals(Route? other) =>
        other is not null && Since == other.Since && Waypoints.AsSpan().SequenceEqual(other.Waypoints.AsSpan());

    public override int GetHashCode() => Since;
}
