using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Safety;

/// <summary>Where a body is, and the metres from there within which it is or may stop. NaN if nobody needs a constraint for it.</summary>
internal readonly record struct StoppingDisc(double X, double Y, double Reach);

/// <summary>
/// Tells, without building them, which of a car's constraints would surely pass one command as it is, whatever the other car does
/// within its stopping disc. That spares the guard most constraints, and most looks at other cars' stopping envelopes. It errs only towards building
/// one, so it changes no result.
/// </summary>
internal readonly struct BroadPhase
{
    // Metres. Far more than two ways of working out one constraint can differ by.
    private const double Doubt = 1e-6;

    private readonly Vec2 _position;
    private readonly Vec2 _command;
    private readonly Vec2 _velocity;
    private readonly double _range;
    private readonly double _taken;
    private readonly double _top;
    private readonly double _unrest;
    private readonly double _present;
    private readonly double _hard;
    private readonly double _soft;

    public BroadPhase(StoppingEnvelope car, Vec2 position, double radius, Vec2 command)
    {
        var speed = Math.Max(car.TopSpeed, car.Vehicle.SpeedOf(command));
        _position = position;
        _command = command;
        _velocity = car.Velocity;
        _top = car.TopSpeed;
        _unrest = car.FurthestFrom(command);
        _present = car.Horizon(_top);
        _hard = car.Horizon(speed);
        _soft = VelocityConstraints.SteeringHorizon(car, speed);
        _range = VelocityConstraints.RangeOf(car, speed) + radius;
        _taken = car.IsPlain ? radius + VelocityConstraints.SoftMargin + Doubt : double.PositiveInfinity;
    }

    /// <summary>Lists those of <paramref name="near"/> that get a constraint, and gives how many.</summary>
    public int InRange(ReadOnlySpan<int> near, StoppingDisc[] claims, Span<int> found)
    {
        // Free of branches, since which neighbours matter cannot be predicted.
        var count = 0;
        foreach (var id in near)
        {
            var (x, y, reach) = claims[id];
            found[count] = id;
            count += (new Vec2(x, y) - _position).LengthSquared <= (_range + reach) * (_range + reach) ? 1 : 0;
        }

        return count;
    }

    /// <summary>The same, less those whose constraints would surely pass the command.</summary>
    /// <param name="cars">Ids from this on are fixed obstacles, whose constraints need not face their centres.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public int Close(ReadOnlySpan<int> near, StoppingDisc[] claims, int cars, Span<int> found)
    {
        var count = 0;
        for (var first = 0; first < near.Length; first += 4)
        {
            // Lanes past the end repeat the last neighbour, and are masked out.
            var last = near.Length - 1;
            var i = near[first];
            var j = near[Math.Min(first + 1, last)];
            var k = near[Math.Min(first + 2, last)];
            var l = near[Math.Min(first + 3, last)];
            ref readonly StoppingDisc a = ref claims[i],
                b = ref claims[j],
                c = ref claims[k],
                d = ref claims[l];
            var x = Vector256.Create(a.X, b.X, c.X, d.X) - Vector256.Create(_position.X);
            var y = Vector256.Create(a.Y, b.Y, c.Y, d.Y) - Vector256.Create(_position.Y);
            var reach = Vector256.Create(a.Reach, b.Reach, c.Reach, d.Reach);
            var square = x * x + y * y;
            var limit = Vector256.Create(_range) + reach;
            var passes =
                Passes(x, y, square, reach)
                & Vector128.LessThan(Vector128.Create(i, j, k, l), Vector128.Create(cars)).ExtractMostSignificantBits();
            var close = Vector256.LessThanOrEqual(square, limit * limit).ExtractMostSignificantBits() & ~passes;
            for (close &= 15u >> Math.Max(0, first + 3 - last); close != 0; close &= close - 1)
                found[count++] = near[first + BitOperations.TrailingZeroCount(close)];
        }

        return count;
    }

    /// <summary>
    /// The tests of <see cref="VelocityConstraints"/>, with the other car taking all of its stopping disc, and this car's approach as low or as high as it
    /// can be, whichever is worse. A NaN fails them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Passes(Vector256<double> x, Vector256<double> y, Vector256<double> square, Vector256<double> reach)
    {
        var distance = Vector256.Sqrt(square);
        var perMetre = Vector256<double>.One / distance;
        var gap = distance - reach - Vector256.Create(_taken);
        var wanted = (x * _command.X + y * _command.Y) * perMetre;
        var least = Vector256.MaxNative((x * _velocity.X + y * _velocity.Y) * perMetre, Vector256<double>.Zero);
        var most = Vector256.ClampNative(wanted + Vector256.Create(_unrest), Vector256<double>.Zero, Vector256.Create(_top));
        var isEased = Vector256.LessThan(wanted * (2 * _soft), gap + least * _present);
        var isHeld = Vector256.LessThan(most * (2 * _hard - _present), gap);
        return (isEased & isHeld).ExtractMostSignificantBits();
    }
}
