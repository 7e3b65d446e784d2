namespace SwarmActors.Core.Geometry;

/// <summary>What bounds the floor: an arena or a map.</summary>
public interface IWalls
{
    /// <summary>A rectangle that covers the whole floor.</summary>
    Region Floor { get; }

    /// <summary>Metres to the nearest wall, up to <paramref name="atMost"/>; not positive inside or beyond one.</summary>
    double DistanceFrom(Vec2 point, double atMost);

    /// <summary>
    /// Adds a tangent to the walls for each side on which they are in range. Every wall in range lies behind one.
    /// </summary>
    void FindNear(Vec2 point, double range, List<Clearance> found);

    bool IsClear(Segment segment, double clearance);
}
