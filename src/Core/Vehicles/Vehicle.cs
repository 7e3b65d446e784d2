using MessagePack;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Vehicles;

/// <summary>
/// A car's motion model: how it responds to a command. The simulator, the guard and the car's own prediction all use it. A
/// command is two numbers: a velocity in the room's frame, or for a car that <see cref="Rolls"/> a forward speed and a turn. Zero
/// always brakes, in a straight line.
/// </summary>
/// <param name="MaxAccel">m/s². For a car that rolls, along its heading.</param>
/// <param name="Delay">Seconds from sending a command until the wheels obey it.</param>
/// <param name="MaxTurn">An Ackermann car's steering limit in radians, or a differential one's turn rate in rad/s.</param>
/// <param name="OwnTimeout">In place of <see cref="CommandTimeout"/>.</param>
/// <param name="Lateness">Seconds by which a command may take longer than <paramref name="Delay"/>.</param>
[MessagePackObject]
public sealed record Vehicle(
    [property: Key(0)] VehicleKind Kind,
    [property: Key(1)] double MaxSpeed,
    [property: Key(2)] double MaxAccel,
    [property: Key(3)] double Delay,
    [property: Key(4)] double MaxTurn = 0,
    [property: Key(5)] double Wheelbase = 0,
    [property: Key(6)] HelmSpec? Helm = null,
    [property: Key(7)] double? OwnTimeout = null,
    [property: Key(8)] double Lateness = 0
)
{
    /// <summary>Seconds for which a car obeys one command. It then brakes by itself.</summary>
    public const double CommandTimeout = 0.1;

    /// <summary>
    /// The speed limit in m/s of even an ideal car, so that the huge push from an overlap cannot overflow its position.
    /// </summary>
    public const double SpeedCeiling = 20;

    /// <summary>The speed in m/s at which a steered car works its way out when it is pinned.</summary>
    public const double Inching = 0.05;

    /// <summary>Null for a car that does exactly as it is told.</summary>
    [Key(9)]
    public Calibration? Calibration { get; init; }

    /// <summary>Whether it moves only along its heading.</summary>
    [IgnoreMember]
    public bool Rolls => Kind is VehicleKind.Ackermann or VehicleKind.Differential;

    [IgnoreMember]
    public double Timeout => OwnTimeout ?? CommandTimeout;

    /// <summary>m/s²: the fastest that its velocity can change, by braking and turning together.</summary>
    [IgnoreMember]
    public double Agility => MostAccel + (Rolls ? MaxSpeed * TurnRate(MaxSpeed, MaxTurn) : 0);

    /// <summary>m/s² at which it can be counted on to brake.</summary>
    internal double Braking => Calibration?.SafeBraking ?? MaxAccel;

    /// <summary>m/s²: the fastest that its speed can change.</summary>
    internal double MostAccel =>
        Calibration is { } known ? Math.Max(known.Acceleration, known.Braking) * (1 + Calibration.Margin) : MaxAccel;

    /// <summary>The longest time constant that its speed may have, in seconds.</summary>
    internal double Lag => Calibration?.SafeLag ?? 0;

    /// <summary>The highest m/s that it may be told to drive.</summary>
    internal double SpeedLimit => Calibration is null ? MaxSpeed : Math.Min(MaxSpeed, Calibration.SpeedLimit);

    public static Vehicle Ideal(double delay) => new(VehicleKind.Ideal, SpeedCeiling, double.PositiveInfinity, delay);

    /// <summary>Ticks from sending a command until it has expired in the car.</summary>
    public int HoldTicks(TickRate rate) => rate.TicksToCover(Delay) + rate.TicksToCover(Lateness) + rate.TicksToCover(Timeout);

    /// <summary>The most metres that it goes on once it is sent nothing more, if it is never above this speed.</summary>
    public double StoppingDistance(double speed, TickRate rate) =>
        speed * (rate.SecondsIn(HoldTicks(rate) + 2) + Lag + speed / (2 * Braking));

    /// <summary>The most seconds that it takes to stand once it begins to brake from this speed.</summary>
    internal double BrakingTime(double speed) => speed / Braking + 3 * Lag;

    /// <summary>The same from its speed now, which the commands that are on their way may still raise.</summary>
    public double StoppingDistanceFrom(double speed, TickRate rate) =>
        StoppingDistance(Math.Min(MaxSpeed, speed + MostAccel * rate.SecondsIn(HoldTicks(rate) + 2)), rate);

    /// <summary>The nearest command that the car can obey.</summary>
    public Vec2 Limit(Vec2 command) =>
        Rolls
            ? new Vec2(Math.Clamp(command.X, -SpeedLimit, SpeedLimit), Math.Clamp(command.Y, -MaxTurn, MaxTurn))
            : command.Cap(SpeedLimit);

    /// <summary>
    /// Whether this is the command of a steered car that is working its way out at <see cref="Inching"/> speed.
    /// </summary>
    public bool IsInching(Vec2 command) => Kind == VehicleKind.Ackermann && Math.Abs(command.X) == Inching;

    public double SpeedOf(Vec2 command) => Rolls ? Math.Abs(command.X) : command.Length;

    /// <summary>m/s by which the guard changed a command, beyond holding it to the vehicle's limits.</summary>
    internal double ChangeBetween(Vec2 wanted, Vec2 sent) => SpeedOf(Limit(wanted) - sent);

    /// <summary>The command that keeps a car going as it is.</summary>
    public Vec2 Coast(BodyState state) => Rolls ? new Vec2(state.Velocity.Dot(Vec2.FromAngle(state.Heading)), 0) : state.Velocity;

    /// <summary>rad/s, for a car that rolls at this signed speed with this turn.</summary>
    public double TurnRate(double speed, double turn) =>
        Kind == VehicleKind.Ackermann ? SteeredTurnRate(speed, Vec2.FromAngle(turn)) : turn;

    /// <summary>Metres from a point to the centre of the nearer circle that a steered car drives at full lock, and that circle's radius.</summary>
    /// <param name="offset">From the car to the point.</param>
    internal (double Distance, double Radius) TurningCircleNear(Vec2 offset, double heading)
    {
        var (ahead, left) = offset.RotateBack(Vec2.FromAngle(heading));
        var radius = 1 / TurnRate(speed: 1, MaxTurn);
        return (new Vec2(ahead, Math.Abs(left) - radius).Length, radius);
    }

    /// <param name="steering">The steering angle, as a unit vector.</param>
    internal double SteeredTurnRate(double speed, Vec2 steering) => speed * steering.Y / steering.X / Wheelbase;

    /// <summary>The state after obeying <paramref name="command"/> for one step.</summary>
    public BodyState Step(BodyState state, Vec2 command, double dt)
    {
        var trajectory = new Trajectory(this, state, command, dt);
        trajectory.Step();
        return trajectory.State;
    }
}

public enum VehicleKind
{
    /// <summary>Drives in any direction without turning, within a top speed and an acceleration.</summary>
    Mecanum = 0,

    /// <summary>Takes any velocity at once.</summary>
    Ideal = 1,

    /// <summary>Steers with its front wheels, so it turns only as it rolls.</summary>
    Ackermann = 2,

    /// <summary>Has a motor on each side, and can turn on the spot.</summary>
    Differential = 3,
}

/// <summary>
/// The steering controller's settings for a car that rolls: PID gains on its heading error, and whether it may reverse.
/// </summary>
[MessagePackObject]
public sealed record HelmSpec(
    [property: Key(0)] double Kp = 1,
    [property: Key(1)] double Ki = 0,
    [property: Key(2)] double Kd = 0,
    [property: Key(3)] bool Reverse = true
);
