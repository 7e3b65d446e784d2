using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;

namespace SwarmActors.Scenarios.Reading;

/// <summary>The space taken by the bodies placed so far. It finds overlaps, and draws free positions.</summary>
internal sealed class FloorOccupancy(IWalls? walls)
{
    // Metres between a drawn start and anything else.
    private const double DrawnGap = 0.15;
    private const int MaxDraws = 2000;

    private readonly List<Occupant> _occupants = [];
    private readonly CellGrid _grid = new(cellSize: 1);
    private readonly List<int> _near = [];

    public void Add(Occupant occupant)
    {
        _grid.Add(_occupants.Count, occupant.At, occupant.Shape.Extent);
        _occupants.Add(occupant);
    }

    /// <summary>What a disc would overlap most deeply, if anything. Touching is no overlap.</summary>
    public Overlap? OverlapOf(Vec2 centre, double radius)
    {
        var deepest = new Overlap(Occupant: null, Depth: radius - walls?.DistanceFrom(centre, atMost: Math.Abs(radius) + 1) ?? 0);
        _grid.FindCandidates(centre, radius, _near);
        foreach (var occupant in _near.Select(index => _occupants[index]))
        {
            var depth = radius - occupant.Shape.ClearanceOf(centre - occupant.At).Distance;
            if (depth > deepest.Depth)
                deepest = new Overlap(occupant, depth);
        }

        return deepest.Depth > Vec2.Negligible ? deepest : null;
    }

    /// <summary>A random start with room to set off, or null if the region is too full.</summary>
    public Vec2? DrawStart(Region region, double radius, ref SeededRandom random) =>
        DrawFree(region, radius + DrawnGap, ref random);

    /// <summary>A random spot where the disc overlaps nothing, or null if none turns up.</summary>
    public Vec2? DrawFree(Region region, double radius, ref SeededRandom random)
    {
        for (var draw = 0; draw < MaxDraws; draw++)
        {
            var spot = region.Draw(ref random);
            if (OverlapOf(spot, radius) is null)
                return spot;
        }

        return null;
    }
}

/// <summary>A body that takes up space on the floor.</summary>
/// <param name="Description">How a message names it.</param>
internal sealed record Occupant(string Description, Vec2 At, Shape Shape);

/// <summary>What a disc overlaps, and by how many metres.</summary>
/// <param name="Occupant">Null for a wall.</param>
internal readonly record struct Overlap(Occupant? Occupant, double Depth);
