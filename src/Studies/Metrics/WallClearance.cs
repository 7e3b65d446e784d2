using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Studies.Metrics;

/// <summary>Measures the gap from the wheelchair's outline to the nearest wall or fixed obstacle.</summary>
internal sealed class WallClearance(Scenario initial)
{
    // Metres that the chair may move before the near walls are listed again. A map has thousands.
    private const double RelistAfter = 0.5;

    private readonly Segment[] _walls = [.. initial.WallLines];
    private (Vec2 From, Segment[] Walls)? _near;

    /// <summary>Metres; 0 in contact, and null on an open floor.</summary>
    public double? GapOf(Shape chair, BodyState pose, Scenario scenario)
    {
        var outline = chair.Facing(pose.Heading);
        var least = double.PositiveInfinity;
        foreach (var wall in WallsNear(pose.Position, chair.Extent))
        {
            if (wall.DistanceTo(pose.Position) - chair.Extent < least)
                least = Math.Min(least, outline.DistanceTo(new Segment(wall.From - pose.Position, wall.To - pose.Position)));
        }

        foreach (var (_, at, shape) in scenario.Obstacles)
        {
            if (shape.ClearanceOf(pose.Position - at).Distance - chair.Extent < least)
                least = Math.Min(least, outline.GapTo(shape, at - pose.Position));
        }

        return double.IsFinite(least) ? Math.Max(0, least) : null;
    }

    private Segment[] WallsNear(Vec2 position, double extent)
    {
        if (_near is not var (from, walls) || (position - from).Length > RelistAfter)
        {
            var reach = _walls.Select(wall => wall.DistanceTo(position)).DefaultIfEmpty().Min() + extent + 2 * RelistAfter;
            walls = Array.FindAll(_walls, wall => wall.DistanceTo(position) <= reach);
            _near = (position, walls);
        }

        return walls;
    }
}
