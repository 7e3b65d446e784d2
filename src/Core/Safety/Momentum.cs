using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Safety;

/// <summary>
/// Bounds how far one car may still travel if it is sent nothing more. The guard cannot know which recent commands got
/// through, so it allows for all of them: until the last expires, the velocity lies between them, the measured one and zero.
/// </summary>
internal sealed class Momentum
{
    // The recent commands, as a ring. The lanes that pad it to whole vectors stay zero, which is always allowed for.
    private readonly Vector256<double>[] _xs;
    private readonly Vector256<double>[] _ys;
    private readonly double _secondsPerSpeed;
    private int _newest;
    private Vec2 _measured;

    public Momentum(Vehicle vehicle, TickRate rate)
    {
        Vehicle = vehicle;
        DelayTicks = rate.TicksToCover(vehicle.Delay);
        HoldTicks = DelayTicks + rate.TicksToCover(Vehicle.CommandTimeout);
        Hold = rate.SecondsIn(HoldTicks);
        _xs = new Vector256<double>[(HoldTicks + 3) / 4];
        _ys = new Vector256<double>[_xs.Length];
        _secondsPerSpeed = 1 / (2 * vehicle.MaxAccel);
    }

    public Vehicle Vehicle { get; }

    public int DelayTicks { get; }

    /// <summary>Ticks from sending a command until it has expired in the car.</summary>
    public int HoldTicks { get; }

    /// <summary>The same in seconds.</summary>
    public double Hold { get; }

    /// <summary>The fastest that the car may be going before it brakes.</summary>
    public double TopSpeed { get; private set; }

    /// <summary>The furthest that it may travel in any direction.</summary>
    public double Reach { get; private set; }

    public void Observe(Vec2 velocity)
    {
        _measured = velocity;
        var top = Vector256.Create(velocity.LengthSquared);
        for (var i = 0; i < _xs.Length; i++)
            top = Vector256.MaxNative(top, _xs[i] * _xs[i] + _ys[i] * _ys[i]);
        TopSpeed = Math.Sqrt(Largest(top));
        Reach = ReachAt(TopSpeed);
    }

    public void Remember(Vec2 command)
    {
        _newest = _newest + 1 == HoldTicks ? 0 : _newest + 1;
        (Lanes(_xs)[_newest], Lanes(_ys)[_newest]) = command;
    }

    /// <summary>The command sent <paramref name="ticks"/> ago, from 1 to <see cref="HoldTicks"/>.</summary>
    public Vec2 SentAgo(int ticks)
    {
        var slot = (_newest + 1 - ticks + HoldTicks) % HoldTicks;
        return new Vec2(Lanes(_xs)[slot], Lanes(_ys)[slot]);
    }

    /// <summary>The fastest that the car may be moving along a unit vector; at least zero.</summary>
    public double Approach(Vec2 direction)
    {
        var fastest = Vector256.Create(_measured.Dot(direction));
        for (var i = 0; i < _xs.Length; i++)
            fastest = Vector256.MaxNative(fastest, _xs[i] * direction.X + _ys[i] * direction.Y);
        return Largest(fastest);
    }

    /// <summary>
    /// Metres travelled along a direction for each m/s of approach. A car brakes along its velocity, not along that
    /// direction, so the braking part grows with its whole speed.
    /// </summary>
    public double Horizon(double speed) => Hold + speed * _secondsPerSpeed;

    public double ReachAt(double speed) => speed * Horizon(speed);

    private static Span<double> Lanes(Vector256<double>[] vectors) => MemoryMarshal.Cast<Vector256<double>, double>(vectors.AsSpan());

    // MaxNative may give either zero for 0 and −0, depending on the CPU. Adding 0 makes both the same.
    private static double Largest(Vector256<double> lanes)
    {
        var pair = Vector128.MaxNative(Vector128.MaxNative(lanes.GetLower(), lanes.GetUpper()), Vector128<double>.Zero);
        return double.MaxNative(pair[0], pair[1]) + 0.0;
    }
}
