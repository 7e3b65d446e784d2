using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Crowds;

/// <summary>The velocities that a pedestrian weighs in one look, each with a cost that every neighbour adds to.</summary>
internal readonly ref struct CandidateVelocities
{
    /// <summary>How many doubles to give the constructor.</summary>
    public const int Storage = 3 * Count;

    private const int Count = 56;

    // Seconds. Nearness is judged no sooner than this, so that stepping back from someone close lowers the cost.
    private const double Soonest = 0.25;

    // Costs, in the unit of standing still when one would walk: of changing one's mind, and of passing on the wrong side.
    private const double Fickleness = 0.15;
    private const double WrongSide = 0.3;

    // A surface costs this much at the touch, and nothing from this gap, judged this many seconds ahead.
    private const double SurfaceCost = 1;
    private const double SurfaceSpace = 0.04;
    private const double SurfaceAhead = 0.2;

    // Directions from the wished one: close together ahead, where most choices fall.
    private static readonly (Vector512<double> Along, Vector512<double> Left)[] Directions =
    [
        .. new[] { 0, -10, 10, -22, 22, -38, 38, -60, 60, -90, 90, -120, 120, -150, 150, 180 }
            .Select(degrees => Vec2.FromAngle(degrees * Math.PI / 180))
            .Chunk(Vector512<double>.Count)
            .Select(eight =>
                (Vector512.Create(Array.ConvertAll(eight, way => way.X)), Vector512.Create(Array.ConvertAll(eight, way => way.Y)))
            ),
    ];

    private readonly Span<double> _xs;
    private readonly Span<double> _ys;
    private readonly Span<double> _costs;

    /// <param name="held">The velocity chosen at the last look.</param>
    /// <param name="side">1 to pass on the left, −1 on the right.</param>
    public CandidateVelocities(Vec2 wish, Vec2 held, double speed, double topSpeed, double side, Span<double> storage)
    {
        _xs = storage[..Count];
        _ys = storage[Count..(2 * Count)];
        _costs = storage[(2 * Count)..];
        var ahead = Clearance.FromDisc(wish, 0).Away;
        var step = 0.08 * speed;
        ReadOnlySpan<Vec2> special =
        [
            wish,
            held,
            Vec2.Zero,
            (wish + held) / 2,
            held + ahead * step,
            held - ahead * step,
            held + ahead.Left() * step,
            held - ahead.Left() * step,
        ];
        var next = 0;
        foreach (var velocity in special)
            (_xs[next], _ys[next++]) = velocity.Cap(topSpeed);
        var xs = Vectors(_xs);
        var ys = Vectors(_ys);
        next /= Vector512<double>.Count;
        foreach (
            var pace in (ReadOnlySpan<double>)
                [Math.Min(speed, topSpeed), Math.Min(speed / 2, topSpeed), topSpeed > speed ? topSpeed : topSpeed / 4]
        )
        {
            foreach (var (along, left) in Directions)
            {
                xs[next] = (along * ahead.X + left * -ahead.Y) * pace;
                ys[next++] = (along * ahead.Y + left * ahead.X) * pace;
            }
        }

        var costs = Vectors(_costs);
        for (var i = 0; i < costs.Length; i++)
        {
            var wrongSide = Vector512.MaxNative(Vector512<double>.Zero, (xs[i] * wish.Y - ys[i] * wish.X) * side);
            costs[i] =
                (Apart(xs[i], ys[i], wish) + Apart(xs[i], ys[i], held) * Fickleness + wrongSide * WrongSide)
                * (1 / (speed * speed));
        }

        static Vector512<double> Apart(Vector512<double> x, Vector512<double> y, Vec2 from)
        {
            x -= Vector512.Create(from.X);
            y -= Vector512.Create(from.Y);
            return x * x + y * y;
        }
    }

    /// <summary>
    /// Charges each option by how deeply and how soon it comes within <paramref name="space"/> of a body that keeps its
    /// velocity.
    /// </summary>
    public void Avoid(Vec2 offset, Vec2 velocity, double space, double horizon, double weight)
    {
        var one = Vector512<double>.One;
        var soonest = Vector512.Create(Soonest);
        var latest = Vector512.Create(horizon);
        var offsetX = Vector512.Create(offset.X);
        var offsetY = Vector512.Create(offset.Y);
        var perArea = 1 / Math.Max(space * space, Vec2.Negligible);
        var xs = Vectors(_xs);
        var ys = Vectors(_ys);
        var costs = Vectors(_costs);
        for (var i = 0; i < costs.Length; i++)
        {
            var closingX = xs[i] - Vector512.Create(velocity.X);
            var closingY = ys[i] - Vector512.Create(velocity.Y);
            var nearestAt =
                (offsetX * closingX + offsetY * closingY) / (closingX * closingX + closingY * closingY + Vector512.Create(1e-9));
            var seconds = Vector512.ClampNative(nearestAt, soonest, latest);
            var missX = offsetX - closingX * seconds;
            var missY = offsetY - closingY * seconds;
            var depth = Vector512.MaxNative(one - (missX * missX + missY * missY) * perArea, Vector512<double>.Zero);
            costs[i] += depth * depth * weight / (seconds + Vector512.Create(0.5));
        }
    }

    /// <summary>Charges each option that would bring the car up against a flat surface.</summary>
    public void KeepOff(double gap, Vec2 away)
    {
        for (var i = 0; i < Count; i++)
        {
            var depth = 1 - (gap + (_xs[i] * away.X + _ys[i] * away.Y) * SurfaceAhead) / SurfaceSpace;
            _costs[i] += depth > 0 ? SurfaceCost * depth * depth : 0;
        }
    }

    public Vec2 Best()
    {
        var best = 0;
        for (var i = 1; i < Count; i++)
            best = _costs[i] < _costs[best] ? i : best;
        return new Vec2(_xs[best], _ys[best]);
    }

    private static Span<Vector512<double>> Vectors(Span<double> values) => MemoryMarshal.Cast<double, Vector512<double>>(values);
}
