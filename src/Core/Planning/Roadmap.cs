using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Planning;

/// <summary>A probabilistic roadmap: random points clear of everything, joined where the line between two is as clear.</summary>
public sealed class Roadmap
{
    private const int MaxRedraws = 100;

    private readonly CellGrid _grid;
    private readonly Region _region;

    private Roadmap(FloorPlan plan, Region region, double clearance, double reach, ImmutableArray<Vec2> points)
    {
        Plan = plan;
        _region = region;
        Clearance = clearance;
        Reach = reach;
        Points = points;
        _grid = new CellGrid(reach);
        foreach (var (id, point) in points.Index())
            _grid.Add(id, point, radius: 0);
    }

    public FloorPlan Plan { get; }

    /// <summary>Metres between any point or link and a wall or obstacle.</summary>
    public double Clearance { get; }

    /// <summary>The longest link.</summary>
    public double Reach { get; }

    public ImmutableArray<Vec2> Points { get; }

    /// <summary>For each point, the points that it is joined to.</summary>
    public ImmutableArray<List<int>> Links { get; private set; }

    public static Roadmap Build(FloorPlan plan, Region region, double clearance, double density, SeededRandom random)
    {
        var sampler = new RoadmapSampler(plan, region, clearance, density);
        var roadmap = new Roadmap(plan, region, clearance, sampler.Reach, sampler.Draw(ref random));
        roadmap.Join((a, b) => plan.IsClear(new Segment(roadmap.Points[a], roadmap.Points[b]), clearance));
        return roadmap;
    }

    /// <summary>
    /// The roadmap with these obstacles on the floor. Covered points are drawn again and linked afresh. The other links are
    /// checked too, because an obstacle can lie across a link without covering either end.
    /// </summary>
    public Roadmap Repaired(ImmutableArray<ObstacleSpec> moved, SeededRandom random)
    {
        if (moved.IsEmpty)
            return this;

        var plan = Plan.With(moved);
        var movedOnly = new FloorPlan(Walls: null, moved);
        var points = Points.ToBuilder();
        for (var id = 0; id < points.Count; id++)
        {
            for (var draw = 0; draw < MaxRedraws && !(draw == 0 ? movedOnly : plan).IsClear(points[id], Clearance); draw++)
                points[id] = _region.Draw(ref random);
        }

        var repaired = new Roadmap(plan, _region, Clearance, Reach, points.ToImmutable());
        repaired.Join(
            (a, b) =>
                points[a] == Points[a] && points[b] == Points[b]
                    ? Links[a].Contains(b) && movedOnly.IsClear(new Segment(points[a], points[b]), Clearance)
                    : plan.IsClear(new Segment(points[a], points[b]), Clearance)
        );
        return repaired;
    }

    /// <summary>The points that a place off the roadmap can be joined to, in id order.</summary>
    public List<int> LinksFrom(Vec2 place, double clearance) =>
        Near(place).FindAll(id => Plan.IsClear(new Segment(place, Points[id]), clearance));

    private void Join(Func<int, int, bool> isClear)
    {
        Links = [.. Points.Select(_ => new List<int>())];
        for (var a = 0; a < Points.Length; a++)
        {
            foreach (var b in Near(Points[a]).Where(b => b > a && isClear(a, b)))
            {
                Links[a].Add(b);
                Links[b].Add(a);
            }
        }
    }

    private List<int> Near(Vec2 place)
    {
        var near = new List<int>();
        _grid.FindCandidates(place, Reach, near);
        near.RemoveAll(id => (Points[id] - place).LengthSquared >= Reach * Reach);
        near.Sort();
        return near;
    }
}
