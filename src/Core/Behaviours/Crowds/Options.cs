using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Crowds;

/// <summary>The velocities that a pedestrian weighs in one look, each with a cost that every neighbour adds to.</summary>
internal readonly ref struct Options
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
    private static readonly Vec2[] Directions =
    [
        .. new[] { 0, -10, 10, -22, 22, -38, 38, -60, 60, -90, 90, -120, 120, -150, 150, 180 }.Select(degrees =>
            Vec2.FromAngle(degrees * Math.PI / 180)
        ),
    ];

    private readonly Span<double> _xs;
    private readonly Span<double> _ys;
    private readonly Span<double> _costs;

    /// <param name="held">The velocity chosen at the last look.</param>
    /// <param name="side">1 to pass on the left, −1 on the right.</param>
    public Options(Vec2 wish, Vec2 held, double speed, double topSpeed, double side, Span<double> storage)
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
        foreach (
            var pace in (ReadOnlySpan<double>)
                [Math.Min(speed, topSpeed), Math.Min(speed / 2, topSpeed), topSpeed > speed ? topSpeed : topSpeed / 4]
        )
        {
            foreach (var direction in Directions)
                (_xs[next], _ys[next++]) = direction.Rotate(ahead) * pace;
        }

        var unit = 1 / (speed * speed);
        for (var i = 0; i < Count; i++)
        {
            var velocity = new Vec2(_xs[i], _ys[i]);
            var wrongSide = double.MaxNative(0, side * velocity.Cross(wish));
            _costs[i] =
                ((velocity - wish).LengthSquared + Fickleness * (velocity - held).LengthSquared + WrongSide * wrongSide) * unit;
        }
    }

    /// <summary>
    /// Charges each option by how deeply and how soon it comes within <paramref name="space"/> of a body that keeps its
    /// velocity.
    /// </summary>
    public void Avoid(Vec2 offset, Vec2 velocity, double space, double horizon, double weight)
    {
        var (one, soonest, latest) = (Vector256<double>.One, Vector256.Create(Soonest), Vector256.Create(horizon));
        var (offsetX, offsetY) = (Vector256.Create(offset.X), Vector256.Create(offset.Y));
        var perArea = 1 / Math.Max(space * space, Vec2.Negligible);
        var xs = Vectors(_xs);
        var ys = Vectors(_ys);
        var costs = Vectors(_costs);
        for (var i = 0; i < costs.Length; i++)
        {
            var (closingX, closingY) = (xs[i] - Vector256.Create(velocity.X), ys[i] - Vector256.Create(velocity.Y));
            var nearestAt =
                (offsetX * closingX + offsetY * closingY) / (closingX * closingX + closingY * closingY + Vector256.Create(1e-9));
            var seconds = Vector256.ClampNative(nearestAt, soonest, latest);
            var (missX, missY) = (offsetX - closingX * seconds, offsetY - closingY * seconds);
            var depth = Vector256.MaxNative(one - (missX * missX + missY * missY) * perArea, Vector256<double>.Zero);
            costs[i] += depth * depth * weight / (seconds + Vector256.Create(0.5));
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

    private static Span<Vector256<double>> Vectors(Span<double> values) => MemoryMarshal.Cast<double, Vector256<double>>(values);
}
