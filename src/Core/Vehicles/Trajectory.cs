using System.Runtime.CompilerServices;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;

namespace SwarmActors.Core.Vehicles;

/// <summary>
/// A car's motion under one command, step by step: velocity and heading first, then position. What is the same in every step is
/// worked out once, since the guard rolls out thousands of steps in a tick.
/// </summary>
internal struct Trajectory
{
    // m/s below which a car with real motors counts as stopped, as in the safety promise. Its speed decays and never reaches zero.
    private const double Creeping = 0.05;

    private readonly Vehicle _vehicle;
    private readonly double _dt;
    private readonly Vec2 _command;

    // The most m/s by which its speed changes in one step.
    private readonly double _mostChange;

    // With real motors: the share of its speed that it keeps in a step of braking, or else of its error that it makes up.
    private readonly double _lagShare;

    // For a car that rolls, as unit vectors: the steering angle, and the heading.
    private readonly Vec2 _steering;
    private Vec2 _forwards;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Trajectory(Vehicle vehicle, in BodyState start, Vec2 command, double dt)
    {
        State = start;
        _vehicle = vehicle;
        _dt = dt;
        _command = vehicle.Limit(command);
        (_mostChange, _lagShare) = vehicle.Calibration is { } motors
            ? LagOf(motors, isBraking: _command == Vec2.Zero, dt)
            : (vehicle.MaxAccel * dt, 0);
        _steering = vehicle.Kind == VehicleKind.Ackermann ? Vec2.FromAngle(_command.Y) : default;
        _forwards = vehicle.Rolls ? Vec2.FromAngle(start.Heading) : default;
    }

    public BodyState State { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Step()
    {
        if (_vehicle.Rolls)
            Roll();
        else
            Slide();
    }

    private static (double MostChange, double Share) LagOf(Calibration motors, bool isBraking, double dt)
    {
        if (!isBraking)
            return (motors.Acceleration * dt, dt / (motors.Lag + dt));

        // Half the margin is enough here. The other half would add a hundredth of a m/s at the very end of a stop, for less time than
        // the guard's 3 cm around a moving body allow.
        var lag = motors.Lag / (1 - Calibration.Margin / 2);
        return (motors.SafeBraking * dt, Math.Max(0, (lag - dt / 2) / (lag + dt / 2)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Slide()
    {
        var target = TargetFrom(State.Velocity);
        var change = target - State.Velocity;
        State = State.Moved(
            change.LengthSquared <= _mostChange * _mostChange ? target : State.Velocity + change.Cap(_mostChange),
            _dt
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Roll()
    {
        var speed = State.Velocity.Dot(_forwards);
        speed = Math.Clamp(TargetFrom(new Vec2(speed, 0)).X, speed - _mostChange, speed + _mostChange);
        var turnRate = _vehicle.Kind == VehicleKind.Ackermann ? _vehicle.SteeredTurnRate(speed, _steering) : _command.Y;
        var heading = PortableMath.Wrap(State.Heading + turnRate * _dt);
        if (heading != State.Heading)
            _forwards = Vec2.FromAngle(heading);
        State = (State with { Heading = heading }).Moved(_forwards * speed, _dt);
    }

    /// <summary>How far towards its command the car would get in one step, if only the lag of its motors held it back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Vec2 TargetFrom(Vec2 present) =>
        _vehicle.Calibration is null ? _command
        : _command != Vec2.Zero ? present + (_command - present) * _lagShare
        : present.Length < Creeping ? Vec2.Zero
        : present * _lagShare;
}
