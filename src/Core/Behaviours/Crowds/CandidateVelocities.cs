using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Crowds;

/// <summary>
/// The velocities that a pedestrian samples in one planning step, each with a cost that every neighbour adds to.
/// </summary>
internal readonly ref struct CandidateVelocities
{
    /// <summary>How many doubles to give the constructor.</summary>
    public const int Storage = 3 * Count;

    private const int Count = 56;

    // The closest approach is evaluated at least this far ahead, so that stepping back from a close neighbour lowers the cost.
    private const double MinApproachSeconds = 0.25;

    // The weight of changing from the last chosen velocity. A cost of 1 is that of standing still instead of walking.
    private const double VelocityChangeCost = 0.15;

    // The weight of passing on the wrong side.
    private const double WrongSideCost = 0.3;

    // The cost of touching a surface.
    private const double SurfaceCost = 1;

    // Metres of gap from which a surface costs nothing.
    private const double SurfaceRange = 0.04;

    // Seconds ahead at which the gap to a surface is evaluated.
    private const double SurfaceLookAhead = 0.2;

    // Sampled directions, relative to the desired one. They are densest ahead, where most choices fall.
    private static readonly (Vector512<double> Along, Vector512<double> Left)[] Directions =
    [
        .. new[] { 0, -10, 10, -22, 22, -38, 38, -60, 60, -90, 90, -120, 120, -150, 150, 180 }
            .Select(degrees => Vec2.FromAngle(degrees * Math.PI / 180))
            .Chunk(Vector512<double>.Count)
            .Select(eight =>
                (
                    Vector512.Create(Array.ConvertAll(eight, direction => direction.X)),
                    Vector512.Create(Array.ConvertAll(eight, direction => direction.Y))
                )
            ),
    ];

    private readonly Span<double> _xs;
    private readonly Span<double> _ys;
    private readonly Span<double> _costs;

    /// <param name="previous">The velocity chosen in the last planning step.</param>
    /// <param name="side">1 to pass on the left, −1 on the right.</param>
    public CandidateVelocities(Vec2 desired, Vec2 previous, double speed, double topSpeed, double side, Span<double> storage)
    {
        _xs = storage[..Count];
        _ys = storage[Count..(2 * Count)];
        _costs = storage[(2 * Count)..];
        var ahead = Clearance.FromDisc(desired, 0).Away;
        var step = 0.08 * speed;
        ReadOnlySpan<Vec2> extraCandidates =
        [
            desired,
            previous,
            Vec2.Zero,
            (desired + previous) / 2,
            previous + ahead * step,
            previous - ahead * step,
            previous + ahead.Left() * step,
            previous - ahead.Left() * step,
        ];
        var next = 0;
        foreach (var velocity in extraCandidates)
            (_xs[next], _ys[next++]) = velocity.Cap(topSpeed);
        var xs = Vectors(_xs);
        var ys = Vectors(_ys);
        next /= Vector512<double>.Count;
        foreach (
            var sampleSpeed in (ReadOnlySpan<double>)
                [Math.Min(speed, topSpeed), Math.Min(speed / 2, topSpeed), topSpeed > speed ? topSpeed : topSpeed / 4]
        )
        {
            foreach (var (along, left) in Directions)
            {
                xs[next] = (along * ahead.X + left * -ahead.Y) * sampleSpeed;
                ys[next++] = (along * ahead.Y + left * ahead.X) * sampleSpeed;
            }
        }

        var costs = Vectors(_costs);
        for (var i = 0; i < costs.Length; i++)
        {
            var wrongSide = Vector512.MaxNative(Vector512<double>.Zero, (xs[i] * desired.Y - ys[i] * desired.X) * side);
            costs[i] =
                (
                    SquaredDistance(xs[i], ys[i], desired)
                    + SquaredDistance(xs[i], ys[i], previous) * VelocityChangeCost
                    + wrongSide * WrongSideCost
                ) * (1 / (speed * speed));
        }

        static Vector512<double> SquaredDistance(Vector512<double> x, Vector512<double> y, Vec2 from)
        {
            x -= Vector512.Create(from.X);
            y -= Vector512.Create(from.Y);
            return x * x + y * y;
        }
    }

    /// <summary>
    /// Adds a cost to each candidate for how deeply and how soon it comes within <paramref name="space"/> of a body that keeps
    /// its velocity.
    /// </summary>
    public void Avoid(Vec2 offset, Vec2 velocity, double space, double horizon, double weight)
    {
        var one = Vector512<double>.One;
        var soonest = Vector512.Create(MinApproachSeconds);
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

    /// <summary>Adds a cost to each candidate that would bring the car close to a flat surface.</summary>
    public void AvoidSurface(double gap, Vec2 away)
    {
        for (var i = 0; i < Count; i++)
        {
            var depth = 1 - (gap + (_xs[i] * away.X + _ys[i] * away.Y) * SurfaceLookAhead) / SurfaceRange;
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
