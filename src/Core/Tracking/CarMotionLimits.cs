using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Tracking;

/// <summary>
/// The limits on a car's motion, which follow from its commands. A car that is measured outside them is a runaway.
/// </summary>
internal sealed class CarMotionLimits(CarSpec car, Sensing sensing, TickRate rate) : IMotionLimits
{
    // m/s by which a car may exceed its commands.
    private const double SpeedTolerance = 0.15;

    // Seconds for which it must exceed them by more to count as a runaway.
    private const double RunawayAfter = 0.1;

    // The further share by which a car with real motors may exceed them, while its feedback corrects a wrong calibration.
    private const double MotorTolerance = 0.4;

    // Seconds of history over which its direction is checked.
    private const double Baseline = 0.3;

    // rad/s that a mecanum car may turn, by slip and by the correction for it.
    private const double SlipTurnRate = 1;

    // A car that is not seen is braked, so it turns for at most this long and by at most MaxTurnAngle radians. A flipped pose is
    // therefore rejected however long it lasts.
    private const double MaxTurnSeconds = 0.5;

    private const double MaxTurnAngle = 2.1;

    // Ticks for which a command may still show in a measured velocity.
    private readonly int _commandEffectTicks =
        car.Vehicle.HoldTicks(rate) + rate.TicksToCover(sensing.StaleAfter + Sensing.Window + car.Vehicle.Lag);
    private readonly Vehicle _vehicle = car.Vehicle;
    private readonly int _baseline = rate.TicksToCover(Baseline);

    // Recent commands, the oldest first. For a car that rolls, velocities are in its own frame.
    private readonly List<(Vec2 Velocity, double Margin)> _commands = [(car.Vehicle.Coast(car.Start), 0)];
    private readonly Queue<Vec2> _measured = [];
    private readonly BrakingWatch? _brakingWatch = car.Vehicle.Calibration is { State: not CalibrationState.Measuring }
        ? new(car.Vehicle, sensing.Error)
        : null;

    // m/s: the highest speed that its commands can explain in any pose that tracking may now report.
    private double _speedBound = car.Start.Velocity.Length;

    private int _suspectTicks;

    public bool IsCar => true;

    /// <param name="margin">How far from it an onboard car may choose.</param>
    public void Note(Vec2 command, Vec2 margin = default)
    {
        // Until a car is calibrated its markers may be off its centre, so they move when it spins.
        var swing = _vehicle is { Kind: VehicleKind.Differential, Calibration.State: CalibrationState.Measuring }
            ? command.Y * Twist.Arm
            : 0;
        _commands.Add((_vehicle.Rolls ? new Vec2(command.X, swing) : command, _vehicle.SpeedOf(margin)));
        if (_commands.Count > _commandEffectTicks + _baseline)
            _commands.RemoveAt(0);

        // Speed falls at half of its braking or more, even while part of that goes into turning.
        _speedBound = Math.Max(0, _speedBound - _vehicle.Braking / 2 * rate.Dt);
        for (var i = Math.Max(0, _commands.Count - _commandEffectTicks); i < _commands.Count; i++)
            _speedBound = Math.Max(_speedBound, _commands[i].Velocity.Length + _commands[i].Margin);
    }

    public double VelocityChangeWithin(double seconds, double speed) => Math.Min(_vehicle.Agility * seconds, _speedBound + speed);

    // An ideal car's velocity says nothing about its next step, so the guard has no use for it.
    public double SpeedChangeWithin(double seconds, double speed) =>
        _vehicle.Kind == VehicleKind.Ideal ? 0 : Math.Min(_vehicle.MostAccel * seconds, _speedBound + speed);

    public double TurnWithin(double seconds) =>
        Math.Min(
            MaxTurnAngle,
            (_vehicle.Rolls ? _vehicle.TurnRate(_vehicle.MaxSpeed, _vehicle.MaxTurn) : SlipTurnRate)
                * Math.Min(seconds, MaxTurnSeconds)
        );

    public double RangeOnceUnseen(double speed) => _vehicle.StoppingDistance(Math.Max(_speedBound, speed), rate);

    public Vec2 Along(double heading, Vec2 velocity) =>
        _vehicle.Rolls && Vec2.FromAngle(heading) is var forwards ? forwards * forwards.Dot(velocity) : velocity;

    public TroubleKind? Check(Track track, double now)
    {
        _brakingWatch?.Check(track, FastestCommandSince(now - track.Time + track.Span) * (1 + MotorTolerance));
        if (!track.IsSeen)
        {
            _measured.Clear();
            _suspectTicks = 0;
            return null;
        }

        var velocity = _vehicle.Rolls ? track.Velocity.RotateBack(Vec2.FromAngle(track.Heading)) : track.Velocity;
        _measured.Enqueue(velocity);
        if (_measured.Count > _baseline)
            _measured.Dequeue();

        // A velocity only ever moves towards a command, so it cannot grow along a direction past all of them.
        var direction = velocity.Unit();
        var explained = Math.Max(0, _measured.Peek().Dot(direction));
        foreach (var command in _commands)
            explained = Math.Max(explained, command.Velocity.Dot(direction) + command.Margin);

        // Until a car is calibrated, neither its heading nor its gain is known.
        var bound = _vehicle.Calibration switch
        {
            null => Math.Min(explained, _speedBound),
            { State: CalibrationState.Measuring } => 2 * _speedBound,
            _ => Math.Min(explained, _speedBound) + MotorTolerance * _speedBound,
        };
        var isSuspect = velocity.Length > bound + SpeedTolerance + 2 * track.Noise && _brakingWatch?.IsSlowing != true;
        _suspectTicks = isSuspect ? _suspectTicks + 1 : 0;
        return _suspectTicks >= rate.TicksToCover(RunawayAfter) ? TroubleKind.Runaway : _brakingWatch?.Verdict;
    }

    /// <summary>The highest speed among the commands that can have been acting in the last so many seconds.</summary>
    private double FastestCommandSince(double seconds)
    {
        var ticks = _vehicle.HoldTicks(rate) + rate.TicksToCover(Math.Min(seconds, Baseline));
        var fastest = 0.0;
        for (var i = Math.Max(0, _commands.Count - ticks); i < _commands.Count; i++)
            fastest = Math.Max(fastest, _commands[i].Velocity.Length + _commands[i].Margin);
        return fastest;
    }
}
