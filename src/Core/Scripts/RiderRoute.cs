using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Scripts;

/// <summary>A rider's way through the script's waypoints. Where the straight line to one is blocked, it is planned on a roadmap.</summary>
internal sealed class RiderRoute(Scenario scenario, ScriptedBody chair)
{
    // Metres from a waypoint at which it counts as passed, and from the last at which the rider has arrived.
    private const double PassedWithin = 0.45;
    private const double ArrivedWithin = 0.1;

    // Metres of the route ahead at which the rider aims.
    private const double LookAhead = 2;

    // Metres beside the chair that a route keeps, if it can and if it must squeeze, each with the roadmap's points for a square metre.
    private static readonly (double Margin, double Density)[] Attempts = [(0.3, 5), (0.15, 10), (0.04, 20)];

    private readonly double _halfWidth = chair.Shape.Reach.Aside;
    private readonly ImmutableArray<Vec2> _waypoints = chair.Script.Loop
        ? chair.Script.Path.Add(chair.Script.Start)
        : chair.Script.Path;
    private readonly Roadmap?[] _roadmaps = new Roadmap?[Attempts.Length];
    private FloorPlan _floor = scenario.FloorPlan;
    private ImmutableArray<Vec2> _legs = [];
    private Vec2 _legStart = chair.Script.Start;

    /// <summary>Whether the rider is at the last waypoint, or has none.</summary>
    public bool HasEnded => !chair.Script.Loop && Passed == _waypoints.Length;

    /// <summary>Where the rider is to stop, once that is the next place to reach.</summary>
    public Vec2? End => !chair.Script.Loop && Passed == _waypoints.Length - 1 && _legs.Length == 1 ? _legs[0] : null;

    /// <summary>How many of the script's waypoints have been passed.</summary>
    public int Passed { get; private set; }

    /// <summary>The way from the wheelchair's start to its goal, whatever waypoints its script has.</summary>
    public static RiderRoute ToGoal(Scenario scenario)
    {
        var chair = scenario.Wheelchair!;
        return new(scenario, chair with { Script = chair.Script with { Path = [scenario.ChairGoal!.Value.At], Loop = false } });
    }

    /// <summary>Metres along the route to the next of those.</summary>
    public double Remaining(Vec2 position) => _legs.Prepend(position).Zip(_legs, (from, to) => (to - from).Length).Sum();

    /// <summary>The point so many metres along the route, or that waypoint if it is nearer.</summary>
    public Vec2 PointAhead(Vec2 position, double metres)
    {
        foreach (var next in _legs)
        {
            var step = (next - position).Cap(Math.Max(0, metres));
            metres -= step.Length;
            position += step;
        }

        return position;
    }

    /// <summary>The point to steer for; null once the route has ended.</summary>
    public Vec2? Aim(Vec2 position)
    {
        if (_legs is [var next, ..] && HasPassed(position, next))
        {
            _legStart = next;
            _legs = _legs.RemoveAt(0);
            Passed += _legs.IsEmpty ? 1 : 0;
        }

        if (HasEnded)
            return null;
        if (_legs.IsEmpty)
            Plan(_legStart, standing: []);

        var leg = new Segment(_legStart, _legs[0]);
        var nearest = leg.NearestTo(position);
        return nearest + (leg.To - nearest).Cap(LookAhead);
    }

    /// <summary>
    /// Plans the way to the next waypoint again, round these bodies too. If they leave none, it leads up to them, so that they can give
    /// way. With no way at all, it is the straight line.
    /// </summary>
    public void Plan(Vec2 from, ImmutableArray<ObstacleSpec> standing)
    {
        _floor = scenario.FloorPlan.With(standing);
        _legStart = from;
        var waypoint = _waypoints[Passed % _waypoints.Length];
        _legs =
            Search(from, waypoint, standing) is [_, ..] round ? round
            : !standing.IsEmpty && Search(from, waypoint, standing: []) is [_, ..] through ? through
            : [waypoint];
    }

    /// <summary>The waypoints from one place to another; none if the chair cannot get there.</summary>
    public ImmutableArray<Vec2> Search(Vec2 from, Vec2 to, ImmutableArray<ObstacleSpec> standing)
    {
        var floor = scenario.FloorPlan.With(standing);
        var random = SeededRandom.For(scenario.Seed, body: 0, RandomPurpose.Roadmap);
        foreach (var (attempt, (margin, density)) in Attempts.Index())
        {
            var clearance = _halfWidth + margin;
            if (floor.IsClear(new Segment(from, to), floor.ClearanceAt(from, floor.ClearanceAt(to, clearance))))
                return [to];

            var roadmap = _roadmaps[attempt] ??= Roadmap.Build(scenario.FloorPlan, Region(), clearance, density, random);
            var search = new RoadmapSearch(roadmap.Repaired(standing, random), _halfWidth, from, to);
            if (search.Shortest() is [_, ..] path)
                return search.Shortcut(path);
        }

        return [];
    }

    private Region Region()
    {
        var bounds = Bounds.Around(
            _waypoints
                .Add(chair.Script.Start)
                .Select(point => (point, 0.0))
                .Concat(scenario.Obstacles.Select(obstacle => (obstacle.At, obstacle.Shape.Extent))),
            margin: 3
        );
        return scenario.Walls?.Floor ?? new Region(bounds.Centre, Shape.Box(bounds.Size, heading: 0));
    }

    // A corner of a planned route is also passed once the next is in clear view.
    private bool HasPassed(Vec2 position, Vec2 next) =>
        (next - position).Length
            < (End is null ? PassedWithin : Math.Min(ArrivedWithin, scenario.ChairGoal?.Within / 2 ?? ArrivedWithin))
        || (_legs.Length > 1 && _floor.IsClear(new Segment(position, _legs[1]), _halfWidth + Attempts[0].Margin));
}
