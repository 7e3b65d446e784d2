using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;

namespace SwarmActors.Core.Planning;

/// <summary>
/// Samples a roadmap's points: uniformly over the clear floor, and along the middle of narrow passages, which uniform sampling
/// would miss.
/// </summary>
internal sealed class RoadmapSampler(FloorPlan plan, Region region, double clearance, double density)
{
    // A floor that would need more draws gets a thinner roadmap with longer links.
    private const int MaxDraws = 100_000;

    // Metres: the longest link at the usual density.
    private const double DefaultLinkLength = 1.5;

    // Metres of spare width below which a passage is narrow.
    private const double NarrowWidth = 0.7;

    private const int PassageDrawsPerPoint = 6;
    private const double PassageSpacing = 0.25;

    private readonly double _requestedPoints = density * 4 * region.Shape.HalfSize.X * region.Shape.HalfSize.Y;

    public double Reach => DefaultLinkLength * Math.Sqrt(Math.Max(1, _requestedPoints / MaxDraws));

    public ImmutableArray<Vec2> Draw(ref SeededRandom random)
    {
        var draws = (int)Math.Min(Math.Ceiling(_requestedPoints), MaxDraws);
        var points = ImmutableArray.CreateBuilder<Vec2>();
        for (var draw = 0; draw < draws; draw++)
        {
            if (region.Draw(ref random) is var point && plan.IsClear(point, clearance))
                points.Add(point);
        }

        var taken = new HashSet<(double, double)>();
        var sides = new List<Clearance>();
        for (var draw = 0; draw < draws * PassageDrawsPerPoint; draw++)
        {
            if (Passage(region.Draw(ref random), sides) is not var (middle, along))
                continue;

            // A point at each end of the passage too, since few links from elsewhere line up with a thin doorway.
            foreach (var point in new[] { middle, middle + along * 2 * clearance, middle - along * 2 * clearance })
            {
                if (
                    plan.IsClear(point, clearance)
                    && taken.Add((Math.Floor(point.X / PassageSpacing), Math.Floor(point.Y / PassageSpacing)))
                )
                {
                    points.Add(point);
                }
            }
        }

        return points.ToImmutable();
    }

    /// <summary>The middle and the direction of the narrow passage that a point is in, if it is in one.</summary>
    private (Vec2 Middle, Vec2 Along)? Passage(Vec2 point, List<Clearance> sides)
    {
        if (
            plan.DistanceFrom(point, clearance + NarrowWidth / 2) is var distance
            && (distance <= 0 || distance >= clearance + NarrowWidth / 2)
        )
        {
            return null;
        }

        sides.Clear();
        plan.FindNear(point, 2 * clearance + NarrowWidth - distance, sides);
        var near = sides.MinBy(side => side.Distance);
        if (sides.Where(side => side.Away.Dot(near.Away) < -0.7).OrderBy(side => side.Distance).ToList() is not [var far, ..])
            return null;

        var across = new Segment(point - near.Away * near.Distance, point - far.Away * far.Distance);
        return (across.At(0.5), (across.To - across.From).Left() / across.Length);
    }
}
