using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;

namespace SwarmActors.Core.Planning;

/// <summary>
/// Finds ways over a roadmap from one place to another. Each gives waypoints after the start; none means no path.
/// </summary>
public sealed class RoadmapSearch(Roadmap roadmap, double radius, Vec2 start, Vec2 goal)
{
    private const int Start = -1;
    private const int LongestWalk = 20;

    // A car may have been pushed nearer to a wall than the roadmap goes, and a goal may have been put there.
    private readonly double _fromStart = roadmap.Plan.ClearanceAt(start, radius + FloorPlan.SqueezeMargin);
    private readonly double _toGoal = roadmap.Plan.ClearanceAt(goal, roadmap.Clearance);

    private bool IsOneHop =>
        (goal - start).Length < roadmap.Reach && roadmap.Plan.IsClear(new Segment(start, goal), Math.Min(_fromStart, _toGoal));

    public ImmutableArray<Vec2> FewestHops()
    {
        if (IsOneHop)
            return [goal];

        var exits = roadmap.LinksFrom(goal, _toGoal).ToHashSet();
        var cameFrom = new Dictionary<int, int>();
        var queue = new Queue<int>([Start]);
        while (queue.TryDequeue(out var point))
        {
            if (exits.Contains(point))
                return Trace(point, cameFrom);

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

        var exits = roadmap.LinksFrom(goal, _toGoal).ToHashSet();
        var cameFrom = new Dictionary<int, int>();
        var driven = new Dictionary<int, double> { [Start] = 0 };
        var done = new HashSet<int>();
        var queue = new PriorityQueue<int, (double, int)>([(Start, (0, Start))]);
        while (queue.TryDequeue(out var point, out _))
        {
            if (exits.Contains(point))
                return Trace(point, cameFrom);

            foreach (var next in done.Add(point) ? LinksOf(point) : [])
            {
                var length = driven[point] + (PlaceOf(next) - PlaceOf(point)).Length;
                if (length < driven.GetValueOrDefault(next, double.PositiveInfinity))
                {
                    driven[next] = length;
                    cameFrom[next] = point;
                    queue.Enqueue(next, (length + (goal - PlaceOf(next)).Length, next));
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

        var exits = roadmap.LinksFrom(goal, _toGoal);
        var walk = ImmutableArray.CreateBuilder<Vec2>();
        for (
            var point = Start;
            walk.Count < LongestWalk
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
                    waypoints[last] == goal ? Math.Min(clearance, _toGoal) : clearance
                )
            )
            {
                last--;
            }

            kept.Add(waypoints[next = last]);
        }

        return kept.ToImmutable();
    }

    private List<int> LinksOf(int point) => point == Start ? roadmap.LinksFrom(start, _fromStart) : roadmap.Links[point];

    private Vec2 PlaceOf(int point) => point == Start ? start : roadmap.Points[point];

    private ImmutableArray<Vec2> Trace(int last, Dictionary<int, int> cameFrom)
    {
        var backwards = new List<Vec2> { goal };
        for (var point = last; point != Start; point = cameFrom[point])
            backwards.Add(roadmap.Points[point]);
        backwards.Reverse();
        return [.. backwards];
    }
}
