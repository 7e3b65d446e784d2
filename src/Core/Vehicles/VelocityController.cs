using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Vehicles;

/// <summary>Turns what any behaviour asks for into a command that this vehicle can obey.</summary>
/// <param name="lag">Seconds by which the velocity that it is shown trails the true one.</param>
/// <param name="limitsSpin">Whether a differential car spins slowly enough to keep to <see cref="MaxUnseenTurn"/>.</param>
internal sealed class VelocityController(Vehicle vehicle, TickRate rate, double lag, bool limitsSpin = false)
{
    // The share of its speed that an Ackermann car gives up for each radian of steering.
    private const double SteeringSlowdown = 0.4;

    // rad/s that a differential car turns for each radian of heading error.
    private const double SpinGain = 6;

    // Radians by which a differential car may turn on after the tracker has lost it. If it coasted much further round, its true pose would be
    // taken for a flipped one, and never be accepted again.
    private const double MaxUnseenTurn = 1.1;

    // Seconds from losing it until its last command has ended.
    private const double UnseenSeconds = 0.2;

    // Seconds for which a car that rolls looks ahead along an acceleration, to get a direction out of it.
    private const double LookAhead = 0.3;

    // m/s. Below this, a car backs towards what is behind it, which is how it parks inside its own turning circle.
    private const double ManoeuvringSpeed = 0.35;
    private const double GearChangeAngle = 110 * Math.PI / 180;

    // For this long after backing up, an Ackermann car counts as cramped, and reverses towards a target behind it at any speed.
    private const double CrampedSeconds = 4;

    // m/s below which a car counts as stuck.
    private const double StuckSpeed = 0.03;

    // An Ackermann car backs up when it has been stuck for this long, or when its goal is inside its turning circle.
    private const double StuckAfterSeconds = 0.5;

    // How long it backs up.
    private const double BackUpSeconds = 1;

    // m/s.
    private const double BackUpSpeed = 0.3;

    // m/s ahead and to the side. An Ackermann car at its goal stands while it is asked for less than both.
    private const double SettledAhead = 0.05;
    private const double SettledAside = 0.3;

    // An acceleration becomes the velocity that the car should have once the command has acted. Leaving the delay
    // out would spend one tick's gain over every tick of the delay, and weaken each force by that factor.
    private readonly double _lead = vehicle.Rolls
        ? LookAhead
        : rate.SecondsIn(1 + rate.TicksToCover(vehicle.Delay))
            + lag
            + (vehicle.Calibration is { State: CalibrationState.Assumed } assumed ? assumed.Lag : 0);

    // A car whose turn lags would overshoot at the full gain.
    private readonly double _spinGain = SpinGain / (1 + SpinGain * (vehicle.Calibration?.Lag ?? 0) / 2);
    private readonly double _maxSpin =
        limitsSpin && vehicle.Kind == VehicleKind.Differential ? MaxSpinOf(vehicle) : double.PositiveInfinity;
    private readonly LagCompensator? _lagCompensator = vehicle.Calibration is { State: CalibrationState.Measured } measured
        ? new(vehicle, measured, rate, lag)
        : null;

    // A car that is not calibrated stands for longer at its first start.
    private bool _isFindingDeadBand = vehicle.Calibration?.State == CalibrationState.Assumed;
    private int _gear = 1;
    private int _stuckTicks;
    private int _backingTicks;
    private int _crampedTicks;
    private Vec2 _backing;

    private Pid Pid => field ??= new(vehicle.Helm ?? new HelmSpec(), rate.Dt);

    /// <param name="toGoal">Zero unless the car has a goal that it has not reached.</param>
    /// <param name="elapsedTicks">Since the command before: 1, unless ticks were lost.</param>
    /// <param name="maySettle">Whether the car is at its last goal, and may stand although it is asked to creep.</param>
    public Vec2 Command(in BodyState self, Intent intent, Vec2 toGoal, int elapsedTicks, bool maySettle)
    {
        if (!intent.Value.IsFinite() || !double.IsFinite(intent.Speed))
            return Vec2.Zero;
        if (intent.IsCommand)
            return intent.Value;

        var velocity = intent.Kind switch
        {
            IntentKind.Acceleration => (self.Velocity + intent.Value.Cap(vehicle.MaxAccel) * _lead).Cap(vehicle.MaxSpeed),
            IntentKind.Course => intent.Value.Unit() * intent.Speed,
            _ => intent.Value,
        };
        var command = vehicle.Rolls ? RollingCommand(self, intent, velocity, toGoal, elapsedTicks) : velocity;
        command = _lagCompensator?.Lead(self, command, elapsedTicks) ?? command;
        return maySettle && HasSettled(self, velocity)
            ? Vec2.Zero
            : command with
            {
                Y = Math.Clamp(command.Y, -_maxSpin, _maxSpin),
            };
    }

    /// <summary>A change of command, in the room's frame and in the unit of an intent.</summary>
    public Vec2 AsTermOf(Intent intent, Vec2 change, in BodyState self) =>
        (vehicle.Rolls ? Vec2.FromAngle(self.Heading) * change.X : change) / (intent.Kind == IntentKind.Acceleration ? _lead : 1);

    /// <summary>The rad/s at which turning on for a time, and then braking the wheels, make <see cref="MaxUnseenTurn"/>.</summary>
    private static double MaxSpinOf(Vehicle vehicle)
    {
        var deceleration = vehicle.Braking / Twist.Arm;
        var seconds = UnseenSeconds + vehicle.Lag;
        return deceleration * (Math.Sqrt(seconds * seconds + 2 * MaxUnseenTurn / deceleration) - seconds);
    }

    // An Ackermann car cannot close the last centimetres to its side, and would rock to and fro for ever.
    private bool HasSettled(in BodyState self, Vec2 wanted) =>
        vehicle.Kind == VehicleKind.Ackermann
        && wanted.RotateBack(Vec2.FromAngle(self.Heading)) is var (ahead, aside)
        && Math.Abs(ahead) < SettledAhead
        && Math.Abs(aside) < SettledAside;

    private Vec2 RollingCommand(BodyState self, Intent intent, Vec2 velocity, Vec2 toGoal, int elapsedTicks)
    {
        var isCourse = intent.Kind == IntentKind.Course;
        var direction = isCourse ? intent.Value : velocity;
        var speed = Math.Min(velocity.Length, vehicle.MaxSpeed);
        var error = direction.Length < Vec2.Negligible ? 0 : PortableMath.Wrap(direction.Angle - self.Heading);
        var isStuck = (isCourse || speed > 3 * StuckSpeed) && self.Velocity.Length < StuckSpeed;
        _isFindingDeadBand &= self.Velocity.Length < StuckSpeed;
        _stuckTicks = isStuck && _backingTicks == 0 ? _stuckTicks + elapsedTicks : 0;
        var mayBack =
            !isCourse
            && vehicle.Helm?.Reverse != false
            && (speed <= ManoeuvringSpeed || (vehicle.Kind == VehicleKind.Ackermann && _crampedTicks > 0));
        _crampedTicks = Math.Max(0, _crampedTicks - elapsedTicks);
        _gear =
            !mayBack ? 1
            : Math.Abs(ErrorInGear(error)) > GearChangeAngle ? -_gear
            : _gear;
        return vehicle.Kind == VehicleKind.Differential
            ? DifferentialCommand(ErrorInGear(error), speed, elapsedTicks)
            : AckermannCommand(ErrorInGear(error), speed, IsInsideTurningCircle(self, toGoal), elapsedTicks);
    }

    /// <summary>The heading error of whichever end of the car leads.</summary>
    private double ErrorInGear(double error) => _gear > 0 ? error : PortableMath.Wrap(error + Math.PI);

    private bool IsInsideTurningCircle(BodyState self, Vec2 toGoal) =>
        vehicle.TurningCircleNear(toGoal, self.Heading) is var (distance, radius) && distance < 0.8 * radius;

    private Vec2 DifferentialCommand(double error, double speed, int elapsedTicks) =>
        vehicle.Limit(
            new Vec2(
                _gear * speed * Math.Max(0, PortableMath.SinCos(error).Cos),
                speed < StuckSpeed / 3 ? 0 : _spinGain * Pid.Next(error, elapsedTicks)
            )
        );

    private Vec2 AckermannCommand(double error, double speed, bool wouldCircleItsGoal, int elapsedTicks)
    {
        var steering = Math.Clamp(Pid.Next(error, elapsedTicks), -vehicle.MaxTurn, vehicle.MaxTurn);
        _backingTicks = Math.Max(0, _backingTicks - elapsedTicks);
        if (
            vehicle.Helm?.Reverse != false
            && (
                rate.SecondsIn(_stuckTicks) >= (_isFindingDeadBand ? 2 : 1) * StuckAfterSeconds
                || (wouldCircleItsGoal && _backingTicks == 0 && speed > ManoeuvringSpeed)
            )
        )
        {
            // Going backwards, the opposite lock turns the car the same way. Where that did not get it out, it tries straight
            // back.
            var turn =
                _stuckTicks > 0 && _crampedTicks > 0 && _backing.Y != 0 ? 0
                : error > 0 ? -vehicle.MaxTurn
                : vehicle.MaxTurn;
            _backing = new Vec2(-BackUpSpeed, turn) * _gear;
            _backingTicks = rate.TicksToCover(BackUpSeconds);
            _crampedTicks = rate.TicksToCover(CrampedSeconds);
        }

        return _backingTicks > 0 ? _backing : new Vec2(speed * (1 - SteeringSlowdown * Math.Abs(steering)), steering) * _gear;
    }
}
