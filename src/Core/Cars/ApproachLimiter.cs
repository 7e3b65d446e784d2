using System.Runtime.CompilerServices;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Cars;

/// <summary>
/// Reduces a car's own command to a little less than the guard would permit towards walls, fixed obstacles and other cars. The car
/// then announces the motion that it really makes. It knows only announcements, so it promises nothing: the guard still checks.
/// </summary>
internal sealed class ApproachLimiter
{
    // The share that it asks for of the speed that it expects the guard to permit.
    private const double Share = 0.9;

    // Metres more than the guard's margin.
    private const double ExtraMargin = 0.003;

    // m/s. A car that rolls cannot slide along what it almost touches, so it leaves creeping to the guard, which knows the gap better.
    private const double CreepingSpeed = 0.03;

    // Radians for each m/s by which the guard must assume that a real car which rolls may turn before it stops.
    private const double TurnAllowance = 1;

    // m/s from which another car counts as driving off.
    private const double LeavingSpeed = 0.1;

    [ThreadStatic]
    private static (SpeedLimits Limits, List<Clearance> Walls) _scratch;

    private readonly Vehicle _vehicle;
    private readonly double _radius;
    private readonly double _hold;
    private readonly double _lag;
    private readonly double _secondsPerSpeed;
    private readonly double _retreatSecondsPerSpeed;
    private readonly double _stray;
    private readonly double _error;
    private readonly double _poseAge;
    private readonly double _leastSpeed;
    private Vec2 _previous;

    /// <param name="sensing">Null if the car's state is known exactly.</param>
    public ApproachLimiter(CarSpec car, TickRate rate, Sensing? sensing)
    {
        _vehicle = car.Vehicle;
        _radius = car.Radius;
        _hold = rate.SecondsIn(_vehicle.HoldTicks(rate));
        _lag = _vehicle.Lag;
        _secondsPerSpeed = 1 / (2 * _vehicle.Braking);
        _stray = _vehicle.Calibration?.TrackingError ?? 0;
        _error = sensing?.Error ?? 0;
        _poseAge = sensing?.Lag ?? 0;
        _retreatSecondsPerSpeed = sensing is null && _stray == 0 && !_vehicle.Rolls ? Share * Share / (2 * _vehicle.Agility) : 0;
        _leastSpeed = _vehicle.Rolls ? CreepingSpeed : 0;
    }

    public Vec2 Limit(Vec2 command, in BodyState self, in Earshot earshot, IWalls? walls)
    {
        command = _vehicle.Limit(command);
        if (command == Vec2.Zero)
            return _previous = command;

        var present = Math.Max(_vehicle.SpeedOf(_previous), self.Velocity.Length);
        var speed = Math.Max(present, _vehicle.SpeedOf(command));
        var uncertainty = UncertaintyAt(present);
        Vec2? forwards = _vehicle.Rolls ? Vec2.FromAngle(self.Heading) : null;
        var motion = new Motion(
            self,
            Previous: forwards * _previous.X ?? _previous,
            StoppingSeconds: Horizon(present),
            uncertainty,
            Margin: _radius + VelocityConstraints.SoftMargin + ExtraMargin + uncertainty,
            SpeedPerMetre: Share / (Horizon(speed) + VelocityConstraints.SteeringLead * _hold)
        );
        var range = motion.Margin + speed / motion.SpeedPerMetre;
        var (limits, nearWalls) = _scratch.Limits is null ? _scratch = (new(), []) : _scratch;
        nearWalls.Clear();
        walls?.FindNear(self.Position, range, nearWalls);

        var travel = forwards * Math.Sign(command.X);
        var turn =
            _vehicle.Rolls && _error + _stray > 0 ? Vec2.FromAngle(Math.Min(Math.PI / 2, TurnAllowance * present)) : Vec2.UnitX;
        limits.Clear();
        foreach (var (distance, away) in nearWalls)
            limits.Add(Nearest(-away, travel, turn), Math.Max(_leastSpeed, (distance - motion.Margin) * motion.SpeedPerMetre));

        foreach (var id in earshot.IdsWithin(2 * range, self.Position))
        {
            if (LimitTowards(earshot.Board.ItemRef(id), motion, out var away) is { } limit)
                limits.Add(Nearest(-away, travel, turn), limit);
        }

        return _previous = limits.Nearest(command, forwards);
    }

    /// <summary>m/s; null for a body that the guard does not limit in this way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double? LimitTowards(in Heard other, in Motion motion, out Vec2 away)
    {
        var offset = motion.Self.Position - other.Position;
        (var distance, away) = other.Box?.ClearanceOf(offset) ?? Clearance.FromDisc(offset, other.Extent);
        var room = distance - motion.Margin;
        if (other.Kind == BodyKind.Car)
        {
            var ownStop =
                Math.Max(0, Math.Max(-motion.Self.Velocity.Dot(away), -motion.Previous.Dot(away))) * motion.StoppingSeconds;
            room = ShareOfGap(room - motion.Uncertainty, ownStop, other.Velocity, away);
        }
        else if (other.Kind != BodyKind.Obstacle || other.Velocity != Vec2.Zero)
        {
            return null;
        }

        return Math.Max(_leastSpeed, room * motion.SpeedPerMetre);
    }

    /// <summary>A direction, turned by up to an angle towards the way that a car rolls.</summary>
    /// <param name="turn">That angle, as a unit vector.</param>
    private static Vec2 Nearest(Vec2 direction, Vec2? travel, Vec2 turn) =>
        travel is not { } way ? direction
        : direction.Dot(way) >= turn.X ? way
        : direction.Cross(way) > 0 ? direction.Rotate(turn)
        : direction.RotateBack(turn);

    /// <summary>Two cars share the gap. One that drives off leaves the whole gap, and the distance that it needs to stop.</summary>
    private double ShareOfGap(double gap, double ownStop, Vec2 otherVelocity, Vec2 away) =>
        otherVelocity.Dot(away) is var approach && approach < -LeavingSpeed && _retreatSecondsPerSpeed > 0
            ? gap + approach * approach * _retreatSecondsPerSpeed
            : (gap + ownStop - Math.Max(0, approach) * Horizon(otherVelocity.Length)) / 2;

    /// <summary>About what the guard adds to the car's radius for its tracker and its motors, with a fresh pose.</summary>
    private double UncertaintyAt(double speed) =>
        _error + _stray == 0
            ? 0
            : _error * (1 + (Horizon(2 * speed) + _poseAge) / Sensing.Window)
                + (_stray > 0 ? StoppingEnvelope.StartingError : 0)
                + (_vehicle.Rolls ? StoppingEnvelope.HeadingError * speed * Horizon(speed) : 0);

    private double Horizon(double speed) => StoppingEnvelope.Horizon(speed, _hold, _lag, _secondsPerSpeed, _stray);

    /// <summary>The car's side of every limit in one tick.</summary>
    /// <param name="Previous">Its last command, as a velocity in the room.</param>
    /// <param name="Margin">Metres from its centre at which it comes to rest.</param>
    /// <param name="SpeedPerMetre">The m/s that it asks for with each metre of room.</param>
    private readonly record struct Motion(
        BodyState Self,
        Vec2 Previous,
        double StoppingSeconds,
        double Uncertainty,
        double Margin,
        double SpeedPerMetre
    );
}
