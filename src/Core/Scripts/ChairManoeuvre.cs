using SwarmActors.Core.Bodies;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Planning;

namespace SwarmActors.Core.Scripts;

/// <summary>A way out of a tight place: straight moves and turns on the spot, found by A* over the wheelchair's poses.</summary>
internal sealed class ChairManoeuvre(Queue<BodyState> poses)
{
    // Metres and radians of one move.
    private const double Step = 0.15;
    private const double Turn = Math.PI / 12;

    // Metres: the least gap, and that below which a pose costs more.
    private const double LeastGap = 0.02;
    private const double EasyGap = 0.15;

    // Metres from its target at which a manoeuvre ends.
    private const double Within = 0.3;
    private const int MostPoses = 30_000;

    // m/s and rad/s, and the gain that brings each move to its end.
    private const double Speed = 0.3;
    private const double TurnRate = 0.5;
    private const double Gain = 2;

    // Reversing costs three times as much.
    private static readonly (double Ahead, double Turn, double Cost)[] Moves =
    [
        (Step, 0, Step),
        (0, Turn, Step),
        (0, -Turn, Step),
        (-Step, 0, 3 * Step),
    ];

    /// <summary>Null if there is no way.</summary>
    public static ChairManoeuvre? Plan(BodyState start, Vec2 target, CoveringDiscs chair, FloorPlan floor)
    {
        var leastGap = Math.Min(LeastGap, chair.GapTo(floor, start, LeastGap) - Vec2.Negligible);
        List<Node> nodes = [new(start, Parent: -1, Move: -1, Cost: 0)];
        HashSet<(long, long, long)> visited = [];
        var queue = new PriorityQueue<int, (double, int)>([(0, (0, 0))]);
        while (nodes.Count < MostPoses && queue.TryDequeue(out var index, out _))
        {
            var (pose, _, _, cost) = nodes[index];
            if ((pose.Position - target).Length < Within)
                return new ChairManoeuvre(new Queue<BodyState>(EndsOfMoves(nodes, index)));
            if (!visited.Add(CellOf(pose)))
                continue;

            foreach (var (move, (ahead, turn, moveCost)) in Moves.Index())
            {
                var next = new BodyState(
                    pose.Position + Vec2.FromAngle(pose.Heading) * ahead,
                    PortableMath.Wrap(pose.Heading + turn),
                    Vec2.Zero
                );
                if (visited.Contains(CellOf(next)) || chair.GapTo(floor, next, EasyGap) is var gap && gap < leastGap)
                    continue;

                nodes.Add(new Node(next, index, move, cost + moveCost * (3 - 2 * gap / EasyGap)));
                queue.Enqueue(nodes.Count - 1, (nodes[^1].Cost + 2 * (next.Position - target).Length, nodes.Count));
            }
        }

        return null;
    }

    /// <summary>The joystick for the present move; null once all are done.</summary>
    public ChairCommand? Next(BodyState self)
    {
        for (; poses.TryPeek(out var pose); poses.Dequeue())
        {
            var angle = PortableMath.Wrap(pose.Heading - self.Heading);
            var ahead = (pose.Position - self.Position).Dot(Vec2.FromAngle(pose.Heading));
            var turn = Math.Clamp(Gain * angle, -TurnRate, TurnRate);
            if (Math.Abs(angle) > Turn / 4)
                return new ChairCommand(0, turn);
            if (Math.Abs(ahead) > Step / 4)
                return new ChairCommand(Math.Clamp(Gain * ahead, -Speed, Speed), turn);
        }

        return null;
    }

    private static (long, long, long) CellOf(BodyState pose) =>
        (
            (long)Math.Floor(1.5 * pose.Position.X / Step),
            (long)Math.Floor(1.5 * pose.Position.Y / Step),
            (long)Math.Round(pose.Heading / Turn)
        );

    /// <summary>The last pose of each run of equal moves, in order.</summary>
    private static Stack<BodyState> EndsOfMoves(List<Node> nodes, int last)
    {
        Stack<BodyState> ends = [];
        for (int index = last, later = -1; index > 0; later = nodes[index].Move, index = nodes[index].Parent)
        {
            if (nodes[index].Move != later)
                ends.Push(nodes[index].Pose);
        }

        return ends;
    }

    private readonly record struct Node(BodyState Pose, int Parent, int Move, double Cost);
}
