using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Tracking;

/// <summary>A car. Its commands bound how it can move, and a car that is seen outside those bounds has run away.</summary>
internal sealed class CarMobility(CarSpec car, Sensing sensing, TickRate rate) : IMobility
{
    // m/s beyond its commands, and seconds, for which a car is let off.
    private const double Tolerance = 0.15;
    private const double RunawayAfter = 0.1;

    // Seconds over which its direction is judged.
    private const double Baseline = 0.3;

    // rad/s that a mecanum car may turn, by slip and by the correction for it.
    private const double Slip = 1;

    // A car that is not seen is braked, so it turns no further than this. That keeps a flipped pose out however long it lasts.
    private const double TurnsFor = 0.5;
    private const double MostTurn = 2.1;

    // Ticks for which a command may still show in a measured velocity.
    private readonly int _shows = car.Vehicle.HoldTicks(rate) + rate.TicksToCover(sensing.StaleAfter + Sensing.Window);
    private readonly Vehicle _vehicle = car.Vehicle;
    private readonly int _baseline = rate.TicksToCover(Baseline);

    // The oldest first. For a car that rolls, velocities are in its own frame.
    private readonly List<Vec2> _told = [car.Vehicle.Coast(car.Start)];
    private readonly Queue<Vec2> _measured = [];

    // m/s: the fastest that its commands can have it going, in anything that tracking may now report.
    private double _ceiling = car.Start.Velocity.Length;
    private int _suspectTicks;

    public bool IsCar => true;

    public void Note(Vec2 command)
    {
        _told.Add(_vehicle.Rolls ? new Vec2(command.X, 0) : command);
        if (_told.Count > _shows + _baseline)
            _told.RemoveAt(0);

        // Speed falls at half of max_accel or more, even while part of that goes into turning.
        _ceiling = Math.Max(0, _ceiling - _vehicle.MaxAccel / 2 * rate.Dt);
        for (var i = Math.Max(0, _told.Count - _shows); i < _told.Count; i++)
            _ceiling = Math.Max(_ceiling, _told[i].Length);
    }

    public double VelocityChangeWithin(double seconds, double speed) => Math.Min(_vehicle.Agility * seconds, _ceiling + speed);

    // An ideal car's velocity says nothing about its next step, so the guard has no use for it.
    public double SpeedChangeWithin(double seconds, double speed) =>
        _vehicle.Kind == VehicleKind.Ideal ? 0 : Math.Min(_vehicle.MaxAccel * seconds, _ceiling + speed);

    public double TurnWithin(double seconds) =>
        Math.Min(
            MostTurn,
            (_vehicle.Rolls ? _vehicle.TurnRate(_vehicle.MaxSpeed, _vehicle.MaxTurn) : Slip) * Math.Min(seconds, TurnsFor)
        );

    public double RangeOnceUnseen(double speed) => _vehicle.StoppingDistance(Math.Max(_ceiling, speed), rate);

    public Vec2 Along(double heading, Vec2 velocity) =>
        _vehicle.Rolls && Vec2.FromAngle(heading) is var forwards ? forwards * forwards.Dot(velocity) : velocity;

    public TroubleKind? Check(Track track)
    {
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
        foreach (var command in _told)
            explained = Math.Max(explained, command.Dot(direction));

        var isSuspect = velocity.Length > Math.Min(explained, _ceiling) + Tolerance + 2 * track.Noise;
        _suspectTicks = isSuspect ? _suspectTicks + 1 : 0;
        return _suspectTicks >= rate.TicksToCover(RunawayAfter) ? TroubleKind.Runaway : null;
    }
}
