using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Safety;

/// <summary>Where a body is, and the metres from there within which it is or may stop. NaN if it is no constraint.</summary>
internal readonly record struct StoppingDisc(double X, double Y, double Reach);

/// <summary>
/// A cheap first test of which neighbours can limit a car's command, whatever they do within their stopping discs. The guard builds
/// constraints only for those. The test is conservative, so it changes no result.
/// </summary>
internal readonly struct BroadPhase
{
    // Metres. Far more than two ways of working out one constraint can differ by.
    private const double Tolerance = 1e-6;

    private readonly Vec2 _position;
    private readonly Vec2 _command;
    private readonly Vec2 _velocity;
    private readonly double _range;
    private readonly double _margin;
    private readonly double _topSpeed;
    private readonly double _commandSpread;
    private readonly double _presentHorizon;
    private readonly double _hardHorizon;
    private readonly double _steeringHorizon;

    public BroadPhase(StoppingEnvelope car, Vec2 position, double radius, Vec2 command)
    {
        var speed = Math.Max(car.TopSpeed, car.Vehicle.SpeedOf(command));
        _position = position;
        _command = command;
        _velocity = car.Velocity;
        _topSpeed = car.TopSpeed;
        _commandSpread = car.FurthestFrom(command);
        _presentHorizon = car.Horizon(_topSpeed);
        _hardHorizon = car.Horizon(speed);
        _steeringHorizon = VelocityConstraints.SteeringHorizon(car, speed);
        _range = VelocityConstraints.RangeOf(car, speed) + radius;
        _margin = car.IsPlain ? radius + VelocityConstraints.SoftMargin + Tolerance : double.PositiveInfinity;
    }

    /// <summary>Lists those of <paramref name="near"/> that get a constraint, and gives how many.</summary>
    public int InRange(ReadOnlySpan<int> near, StoppingDisc[] discs, Span<int> found)
    {
        // Free of branches, since which neighbours matter cannot be predicted.
        var count = 0;
        foreach (var id in near)
        {
            var (x, y, reach) = discs[id];
            found[count] = id;
            count += (new Vec2(x, y) - _position).LengthSquared <= (_range + reach) * (_range + reach) ? 1 : 0;
        }

        return count;
    }

    /// <summary>The same, less those whose constraints would surely pass the command.</summary>
    /// <param name="cars">Ids from this on are fixed obstacles, whose constraints need not face their centres.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public int MayBind(ReadOnlySpan<int> near, StoppingDisc[] discs, int cars, Span<int> found)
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
            ref readonly StoppingDisc a = ref discs[i],
                b = ref discs[j],
                c = ref discs[k],
                d = ref discs[l];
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
        var gap = distance - reach - Vector256.Create(_margin);
        var wanted = (x * _command.X + y * _command.Y) * perMetre;
        var least = Vector256.MaxNative((x * _velocity.X + y * _velocity.Y) * perMetre, Vector256<double>.Zero);
        var most = Vector256.ClampNative(
            wanted + Vector256.Create(_commandSpread),
            Vector256<double>.Zero,
            Vector256.Create(_topSpeed)
        );
        var needsNoSteering = Vector256.LessThan(wanted * (2 * _steeringHorizon), gap + least * _presentHorizon);
        var holds = Vector256.LessThan(most * (2 * _hardHorizon - _presentHorizon), gap);
        return (needsNoSteering & holds).ExtractMostSignificantBits();
    }
}
