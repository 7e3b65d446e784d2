using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;

namespace SwarmActors.Core.Planning;

/// <summary>
/// Searches a roadmap for a path between two positions. Each search returns the waypoints after the start, or none if there is no
/// path.
/// </summary>
public sealed class RoadmapSearch(Roadmap roadmap, double radius, Vec2 start, Vec2 goal)
{
    private const int Start = -1;
    private const int MaxWalkHops = 20;

    // A car may have been pushed nearer to a wall than the roadmap goes, and a goal may have been put there.
    private readonly double _startClearance = roadmap.Plan.ClearanceAt(start, radius + FloorPlan.SqueezeMargin);
    private readonly double _goalClearance = roadmap.Plan.ClearanceAt(goal, roadmap.Clearance);

    private bool IsOneHop =>
        (goal - start).Length < roadmap.Reach
        && roadmap.Plan.IsClear(new Segment(start, goal), Math.Min(_startClearance, _goalClearance));

    public ImmutableArray<Vec2> FewestHops()
    {
        if (IsOneHop)
            return [goal];

        var exits = roadmap.LinksFrom(goal, _goalClearance).ToHashSet();
        var cameFrom = new Dictionary<int, int>();
        var queue = new Queue<int>([Start]);
        while (queue.TryDequeue(out var point))
        {
            if (exits.Contains(point))
                return ReconstructPath(point, cameFrom);

            foreach (var next in LinksOf(point).Where(next => cameFrom.TryAdd(next, point)))
                queue.Enqueue(next);
        }

        return [];
    }

    /// <summary>
    /// A*, with the straight line as its estimate. That is exact for a point joined to the goal, so the first is the best.
    /// </summary>
    public ImmutableArray<Vec2> Shortest()
    {
        if (IsOneHop)
            return [goal];

        var exits = roadmap.LinksFrom(goal, _goalClearance).ToHashSet();
        var cameFrom = new Dictionary<int, int>();
        var costSoFar = new Dictionary<int, double> { [Start] = 0 };
        var done = new HashSet<int>();
        var queue = new PriorityQueue<int, (double, int)>([(Start, (0, Start))]);
        while (queue.TryDequeue(out var point, out _))
        {
            if (exits.Contains(point))
                return ReconstructPath(point, cameFrom);

            foreach (var next in done.Add(point) ? LinksOf(point) : [])
            {
                var length = costSoFar[point] + (PositionOf(next) - PositionOf(point)).Length;
                if (length < costSoFar.GetValueOrDefault(next, double.PositiveInfinity))
                {
                    costSoFar[next] = length;
                    cameFrom[next] = point;
                    queue.Enqueue(next, (length + (goal - PositionOf(next)).Length, next));
                }
            }
        }

        return [];
    }

    /// <summary>Random hops until the goal is one away, or twenty have been made. It need not end at the goal.</summary>
    public ImmutableArray<Vec2> RandomWalk(SeededRandom random, bool blind)
    {
        if (IsOneHop)
            return [goal];

        var exits = roadmap.LinksFrom(goal, _goalClearance);
        var walk = ImmutableArray.CreateBuilder<Vec2>();
        for (
            var point = Start;
            walk.Count < MaxWalkHops
                && (blind ? [.. Enumerable.Range(0, roadmap.Points.Length)] : LinksOf(point)) is [_, ..] choices;

        )
        {
            point = choices[(int)random.Between(0, choices.Count)];
            walk.Add(roadmap.Points[point]);
            if (exits.Contains(point))
                return [.. walk, goal];
        }

        return walk.ToImmutable();
    }

    /// <summary>From each waypoint, straight on to the last one that is in clear view.</summary>
    public ImmutableArray<Vec2> Shortcut(ImmutableArray<Vec2> waypoints)
    {
        var kept = ImmutableArray.CreateBuilder<Vec2>();
        for (var next = 0; next < waypoints.Length; next++)
        {
            var from = kept.Count == 0 ? start : kept[^1];
            var clearance = roadmap.Plan.ClearanceAt(from, roadmap.Clearance);
            var last = waypoints.Length - 1;
            while (
                last > next
                && !roadmap.Plan.IsClear(
                    new Segment(from, waypoints[last]),
                    waypoints[last] == goal ? Math.Min(clearance, _goalClearance) : clearance
                )
            )
            {
                last--;
            }

            kept.Add(waypoints[next = last]);
        }

        return kept.ToImmutable();
    }

    private List<int> LinksOf(int point) => point == Start ? roadmap.LinksFrom(start, _startClearance) : roadmap.Links[point];

    private Vec2 PositionOf(int point) => point == Start ? start : roadmap.Points[point];

    private ImmutableArray<Vec2> ReconstructPath(int last, Dictionary<int, int> cameFrom)
    {
        var backwards = new List<Vec2> { goal };
        for (var point = last; point != Start; point = cameFrom[point])
            backwards.Add(roadmap.Points[point]);
        backwards.Reverse();
        return [.. backwards];
    }
}
