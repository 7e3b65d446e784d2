using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Planning;

/// <summary>The walls and obstacles of a floor, with the clearance queries that planning needs.</summary>
public sealed record FloorPlan(IWalls? Walls, ImmutableArray<ObstacleSpec> Obstacles)
{
    /// <summary>Metres that a goal or a route keeps between a car and any wall or obstacle.</summary>
    public const double Margin = 0.1;

    /// <summary>
    /// The reduced margin in metres for a route through a narrow passage. The guard steers a car to rest a little closer.
    /// </summary>
    public const double SqueezeMargin = 0.04;

    /// <summary>The smallest margin in metres, for a position that a car already occupies.</summary>
    public const double TightMargin = 0.02;

    public FloorPlan With(ImmutableArray<ObstacleSpec> more) =>
        more.IsEmpty ? this : this with { Obstacles = Obstacles.AddRange(more) };

    /// <summary>Metres to the nearest wall or obstacle, up to <paramref name="atMost"/>.</summary>
    public double DistanceFrom(Vec2 point, double atMost)
    {
        var nearest = Walls?.DistanceFrom(point, atMost) ?? atMost;
        foreach (var obstacle in Obstacles)
            nearest = Math.Min(nearest, obstacle.Shape.ClearanceOf(point - obstacle.At).Distance);
        return nearest;
    }

    public bool IsClear(Vec2 point, double clearance) => DistanceFrom(point, clearance) >= clearance;

    public bool IsClear(Segment segment, double clearance)
    {
        foreach (var (_, at, shape) in Obstacles)
        {
            if (
                segment.DistanceTo(at) < clearance + shape.Extent
                && shape.DistanceTo(new Segment(segment.From - at, segment.To - at)) < clearance
            )
            {
                return false;
            }
        }

        return Walls?.IsClear(segment, clearance) ?? true;
    }

    /// <summary>
    /// The clearance to require of a line that ends at this point: <paramref name="wanted"/>, or the point's own if that is less.
    /// </summary>
    public double ClearanceAt(Vec2 point, double wanted) => Math.Max(Vec2.Negligible, DistanceFrom(point, wanted) - 1e-6);

    public void FindNear(Vec2 point, double range, List<Clearance> found)
    {
        Walls?.FindNear(point, range, found);
        found.AddRange(
            Obstacles.Select(obstacle => obstacle.Shape.ClearanceOf(point - obstacle.At)).Where(near => near.Distance <= range)
        );
    }
}
