using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Planning;

/// <summary>One short arc of a manoeuvre, and where it ends.</summary>
/// <param name="Gear">1 forwards, −1 backwards.</param>
internal readonly record struct Arc(Vec2 Position, double Heading, int Gear, double Steering);

/// <summary>
/// Finds a way for a steered car out of a tight spot, forwards and backwards: A* over short arcs, which keeps one pose for
/// each small cell of place and heading.
/// </summary>
internal sealed class ArcSearch(Vehicle vehicle, double radius, FloorPlan floor)
{
    /// <summary>Metres along one arc.</summary>
    public const double Step = 0.1;

    // Metres and radians to a cell, and how many cells are tried. That takes about a millisecond.
    private const double Cell = 0.07;
    private const double Sector = 0.2;
    private const int MostTried = 2500;

    // Metres of gap: the least that the guard lets a car close in to, and what it can pass at speed.
    private const double Tight = 0.06;
    private const double Roomy = 0.15;

    // Metres of gap within which the guard will hardly let a car get any nearer, and the sine of an angle that it can inch past.
    private const double Held = 0.045;
    private const double Glancing = 0.2;

    // Costs in metres: of changing gear, and of each metre backwards or at the least gap. Greed trades length for haste.
    private const double GearChange = 0.3;
    private const double Backwards = 0.3;
    private const double Cramped = 2;
    private const double Greed = 2;

    // Metres that a way must gain on a far goal to be enough, and at the least.
    private const double Enough = 1.2;
    private const double Worthwhile = 0.3;

    private readonly List<Clearance> _near = [];

    /// <summary>The arcs to the goal, or well towards it; empty if there is no such way.</summary>
    public List<Arc> Find(BodyState start, Vec2 goal, double within)
    {
        var distance = (goal - start.Position).Length;
        var open = new PriorityQueue<Node, (double, int)>();
        var tried = new HashSet<(int, int, int)>();
        var best = new Node(new Arc(start.Position, start.Heading, 0, 0), null, 0, GapAt(start.Position), distance);
        var count = 0;
        open.Enqueue(best, default);
        while (tried.Count < MostTried && open.TryDequeue(out var node, out _))
        {
            if (node.Left <= Math.Max(within, distance - Enough))
                return node.Way();
            if (!tried.Add(CellOf(node.Arc)))
                continue;
            best = node.Left < best.Left ? node : best;
            foreach (var next in Successors(node, goal))
                open.Enqueue(next, (next.Cost + Greed * next.Left, count++));
        }

        return best.Left <= distance - Worthwhile ? best.Way() : [];
    }

    private static (int, int, int) CellOf(Arc arc) =>
        ((int)Math.Floor(arc.Position.X / Cell), (int)Math.Floor(arc.Position.Y / Cell), (int)Math.Floor(arc.Heading / Sector));

    private double GapAt(Vec2 position) => floor.DistanceFrom(position, radius + Roomy) - radius;

    private bool ClosesIn(Node node, int gear)
    {
        var way = Vec2.FromAngle(node.Arc.Heading) * gear;
        _near.Clear();
        floor.FindNear(node.Arc.Position, radius + Held, _near);
        return _near.Exists(surface => surface.Distance < radius + Held && surface.Away.Dot(way) < -Glancing);
    }

    // The sharpest arcs leave a tenth of the lock for keeping to them.
    private IEnumerable<Node> Successors(Node node, Vec2 goal)
    {
        for (var choice = 0; choice < 6; choice++)
        {
            var gear = choice < 3 ? 1 : -1;
            var steering = (choice % 3 - 1) * 0.9 * vehicle.MaxTurn;
            var turn = vehicle.TurnRate(gear * Step, steering);
            var position = node.Arc.Position + Vec2.FromAngle(node.Arc.Heading + turn / 2) * (gear * Step);
            var gap = GapAt(position);

            // An arc that ends further from something may still begin towards it.
            if (gap < Math.Min(Tight, node.Gap) || (node.Gap < Tight && ClosesIn(node, gear)))
                continue;
            var cost =
                Step * (1 + (gear < 0 ? Backwards : 0) + Cramped * Math.Min(1, (Roomy - gap) / (Roomy - Tight)))
                + (gear == -node.Arc.Gear ? GearChange : 0);
            yield return new Node(
                new Arc(position, PortableMath.Wrap(node.Arc.Heading + turn), gear, steering),
                node,
                node.Cost + cost,
                gap,
                (goal - position).Length
            );
        }
    }

    private sealed record Node(Arc Arc, Node? Before, double Cost, double Gap, double Left)
    {
        public List<Arc> Way() => Before is null ? [] : [.. Before.Way(), Arc];
    }
}
