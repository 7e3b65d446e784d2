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
        _retreatSecondsPerSpeed = sensing is null && _stray == 0 ? 1 / (2 * _vehicle.Agility) : 0;
    }

    public Vec2 Limit(Vec2 command, in BodyState self, in Earshot earshot, IWalls? walls)
    {
        command = _vehicle.Limit(command);
        var speed = Math.Max(Math.Max(_vehicle.SpeedOf(command), _vehicle.SpeedOf(_previous)), self.Velocity.Length);
        if (command == Vec2.Zero)
            return _previous = command;

        var (limits, nearWalls) = _scratch.Limits is null ? _scratch = (new(), []) : _scratch;
        limits.Clear();
        Vec2? forwards = _vehicle.Rolls ? Vec2.FromAngle(self.Heading) : null;
        var previous = forwards * _previous.X ?? _previous;
        var horizon = Horizon(speed);
        var perSecond = Share / (horizon + VelocityConstraints.SteeringLead * _hold);
        var uncertainty =
            _error * (1 + 2 * Horizon(2 * speed) / Sensing.Window)
            + (_stray > 0 ? 0.01 : 0)
            + (_vehicle.Rolls && _error + _stray > 0 ? 0.03 * speed * horizon : 0);
        var margin = _radius + VelocityConstraints.SoftMargin + ExtraMargin + uncertainty;
        var range = margin + speed / perSecond;

        nearWalls.Clear();
        walls?.FindNear(self.Position, range, nearWalls);
        foreach (var (distance, away) in nearWalls)
            limits.Add(-away, Math.Max(0, distance - margin) * perSecond);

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
                // Two cars share the gap. One that drives off leaves the whole gap, and the distance that it needs to stop.
                var approach = other.Velocity.Dot(away);
                var ownStop = Math.Max(0, Math.Max(-self.Velocity.Dot(away), -previous.Dot(away))) * horizon;
                var otherStop = Math.Max(0, approach) * Horizon(other.Velocity.Length);
                room -= uncertainty;
                room =
                    approach < -0.1 && _retreatSecondsPerSpeed > 0 && !_vehicle.Rolls
                        ? room + approach * approach * _retreatSecondsPerSpeed * 0.8
                        : (room + ownStop - otherStop) / 2;
            }
            else if (other.Kind != BodyKind.Obstacle || other.Velocity != Vec2.Zero)
            {
                continue;
            }

            limits.Add(-away, Math.Max(0, room) * perSecond);
        }

        return _previous = limits.Nearest(command, forwards);
    }

    // As the guard's: metres travelled along a direction for each m/s of approach.
    private double Horizon(double speed) => (_hold + Math.Max(_lag, _lag / 2 + speed * _secondsPerSpeed)) * (1 + _stray);
}
