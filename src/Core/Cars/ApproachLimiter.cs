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

        var (limits, nearWalls) = _scratch.Limits is null ? _scratch = (new(), []) : _scratch;
        limits.Clear();
        Vec2? forwards = _vehicle.Rolls ? Vec2.FromAngle(self.Heading) : null;
        var previous = forwards * _previous.X ?? _previous;
        var present = Math.Max(_vehicle.SpeedOf(_previous), self.Velocity.Length);
        var speed = Math.Max(present, _vehicle.SpeedOf(command));
        var perSecond = Share / (Horizon(speed) + VelocityConstraints.SteeringLead * _hold);
        var uncertainty = UncertaintyAt(present);
        var margin = _radius + VelocityConstraints.SoftMargin + ExtraMargin + uncertainty;
        var range = margin + speed / perSecond;

        var travel = forwards * Math.Sign(command.X);
        var turn = Vec2.FromAngle(_vehicle.Rolls && _error + _stray > 0 ? Math.Min(Math.PI / 2, TurnAllowance * present) : 0);

        nearWalls.Clear();
        walls?.FindNear(self.Position, range, nearWalls);
        foreach (var (distance, away) in nearWalls)
            limits.Add(Nearest(-away, travel, turn), Math.Max(_leastSpeed, (distance - margin) * perSecond));

        foreach (var id in earshot.Candidates)
        {
            ref readonly var other = ref earshot.Board.ItemRef(id);
            var offset = self.Position - other.Position;
            var reach = 2 * range + other.Extent;
            if (!(offset.LengthSquared < reach * reach))
                continue;

            var (distance, away) = other.Box?.ClearanceOf(offset) ?? Clearance.FromDisc(offset, other.Extent);
            var room = distance - margin;
            if (other.Kind == BodyKind.Car)
            {
                var ownStop = Math.Max(0, Math.Max(-self.Velocity.Dot(away), -previous.Dot(away))) * Horizon(present);
                room = ShareOfGap(room - uncertainty, ownStop, other.Velocity, away);
            }

            if (other.Kind == BodyKind.Car || (other.Kind == BodyKind.Obstacle && other.Velocity == Vec2.Zero))
                limits.Add(Nearest(-away, travel, turn), Math.Max(_leastSpeed, room * perSecond));
        }

        return _previous = limits.Nearest(command, forwards);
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

    // As the guard's: metres travelled along a direction for each m/s of approach.
    private double Horizon(double speed) => (_hold + Math.Max(_lag, _lag / 2 + speed * _secondsPerSpeed)) * (1 + _stray);
}
