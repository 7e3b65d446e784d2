using MessagePack;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Vehicles;

/// <summary>How a car answers a velocity command. The simulator, the guard and the car's own forecast all use it.</summary>
/// <param name="MaxAccel">m/s², for speeding up, turning and braking alike.</param>
/// <param name="Delay">Seconds from sending a command until the wheels obey it.</param>
[MessagePackObject]
public sealed record Vehicle(
    [property: Key(0)] VehicleKind Kind,
    [property: Key(1)] double MaxSpeed,
    [property: Key(2)] double MaxAccel,
    [property: Key(3)] double Delay)
{
    /// <summary>Seconds for which a car obeys one command. It then brakes by itself.</summary>
    public const double CommandTimeout = 0.1;

    /// <summary>m/s. Even an ideal car stops here, so that an overlap's huge push cannot throw it off the number line.</summary>
    public const double SpeedCeiling = 20;

    public static Vehicle Ideal(double delay) => new(VehicleKind.Ideal, SpeedCeiling, double.PositiveInfinity, delay);

    /// <summary>The state after obeying <paramref name="command"/> for one step: velocity first, then position.</summary>
    public BodyState Step(BodyState state, Vec2 command, double dt)
    {
        var target = command.Cap(MaxSpeed);
        var change = target - state.Velocity;
        var most = MaxAccel * dt;
        return state.Moved(change.LengthSquared <= most * most ? target : state.Velocity + change.Cap(most), dt);
    }

    /// <summary>The command that holds an acceleration for <paramref name="seconds"/>, within the car's limits.</summary>
    public Vec2 Accelerate(Vec2 velocity, Vec2 acceleration, double seconds) =>
        (velocity + acceleration.Cap(MaxAccel) * seconds).Cap(MaxSpeed);
}

public enum VehicleKind
{
    /// <summary>Drives in any direction without turning, within a top speed and an acceleration.</summary>
    Mecanum = 0,

    /// <summary>Takes any velocity at once.</summary>
    Ideal = 1,
}
