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
    private readonly Vec2[] _recent;
    private readonly double _secondsPerSpeed;
    private int _newest;
    private Vec2 _measured;

    public Momentum(Vehicle vehicle, TickRate rate)
    {
        Vehicle = vehicle;
        DelayTicks = rate.TicksToCover(vehicle.Delay);
        HoldTicks = DelayTicks + rate.TicksToCover(Vehicle.CommandTimeout);
        Hold = rate.SecondsIn(HoldTicks);
        _recent = new Vec2[HoldTicks];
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
        var top = velocity.LengthSquared;
        foreach (var command in _recent)
            top = command.LengthSquared > top ? command.LengthSquared : top;
        TopSpeed = Math.Sqrt(top);
        Reach = ReachAt(TopSpeed);
    }

    public void Remember(Vec2 command)
    {
        _newest = _newest + 1 == _recent.Length ? 0 : _newest + 1;
        _recent[_newest] = command;
    }

    /// <summary>The command sent <paramref name="ticks"/> ago, from 1 to <see cref="HoldTicks"/>.</summary>
    public Vec2 SentAgo(int ticks) => _recent[(_newest + 1 - ticks + _recent.Length) % _recent.Length];

    /// <summary>The fastest that the car may be moving along a unit vector; at least zero.</summary>
    public double Approach(Vec2 direction)
    {
        var fastest = _measured.Dot(direction);
        foreach (var command in _recent)
            fastest = command.Dot(direction) > fastest ? command.Dot(direction) : fastest;
        return Math.Max(0, fastest);
    }

    /// <summary>
    /// Metres travelled along a direction for each m/s of approach. A car brakes along its velocity, not along that
    /// direction, so the braking part grows with its whole speed.
    /// </summary>
    public double Horizon(double speed) => Hold + speed * _secondsPerSpeed;

    public double ReachAt(double speed) => speed * Horizon(speed);
}
