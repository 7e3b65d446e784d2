using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;

namespace SwarmActors.Core.Planning;

/// <summary>
/// Draws a roadmap's points: evenly over the clear floor, and along the middle of narrow passages, which chance would miss.
/// </summary>
internal sealed class RoadmapSampler(FloorPlan plan, Region region, double clearance, double density)
{
    // A floor that would need more draws gets a thinner roadmap with longer links.
    private const int MostDraws = 100_000;

    // Metres: the longest link at the usual density, and the spare width under which a passage is narrow.
    private const double UsualReach = 1.5;
    private const double Narrow = 0.7;
    private const int PassageDrawsPerPoint = 6;
    private const double PassageSpacing = 0.25;

    private readonly double _wanted = density * 4 * region.Shape.HalfSize.X * region.Shape.HalfSize.Y;

    public double Reach => UsualReach * Math.Sqrt(Math.Max(1, _wanted / MostDraws));

    public ImmutableArray<Vec2> Draw(ref SeededRandom random)
    {
        var draws = (int)Math.Min(Math.Ceiling(_wanted), MostDraws);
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

            // A point at each mouth as well, since few links from elsewhere line up with a thin doorway.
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
            plan.DistanceFrom(point, clearance + Narrow / 2) is var distance
            && (distance <= 0 || distance >= clearance + Narrow / 2)
        )
        {
            return null;
        }

        sides.Clear();
        plan.FindNear(point, 2 * clearance + Narrow - distance, sides);
        var near = sides.MinBy(side => side.Distance);
        if (sides.Where(side => side.Away.Dot(near.Away) < -0.7).OrderBy(side => side.Distance).ToList() is not [var far, ..])
            return null;

        var across = new Segment(point - near.Away * near.Distance, point - far.Away * far.Distance);
        return (across.At(0.5), (across.To - across.From).Left() / across.Length);
    }
}
