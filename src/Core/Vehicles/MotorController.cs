using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Vehicles;

/// <summary>
/// Makes a car with real motors follow the velocity that the guard has permitted. The measured velocity is compared with what
/// the calibration predicts for that moment, so the car's delay and lag are not taken for errors.
/// </summary>
/// <param name="sensingLag">Seconds by which the measured velocity trails the true one.</param>
internal sealed class MotorController(
    Vehicle vehicle,
    Calibration calibration,
    MotorAdaptation adaptation,
    TickRate rate,
    double sensingLag
)
{
    // Below 1, the loop is stable at any delay.
    private const double ProportionalGain = 0.4;

    // m/s. While the car is further than this from its command, its error says more about its lag than about its gain.
    private const double SteadyWithin = 0.1;

    private readonly int _delayTicks = 1 + rate.TicksWithin(calibration.Delay + sensingLag);
    private readonly int _turnRateTicks = Math.Max(1, rate.TicksWithin(2 * sensingLag));

    // The predicted velocities that the tracker has yet to show, and the recent headings. The oldest come first.
    private readonly Queue<Twist> _predicted = [];
    private readonly Queue<(int Tick, double Heading)> _headings = [];
    private (int Tick, Twist Velocity)? _commanded;
    private Twist _velocity;
    private bool _isSaturated;

    // The steering angle that the tracker should show now.
    private double _steering;

    /// <summary>The twist to send. Call it in every tick in which the car is sent anything, even a stop.</summary>
    /// <param name="permitted">For a steered car, only its forward speed.</param>
    public Twist Command(int tick, Twist permitted, BodyState state, bool isSeen)
    {
        // A mecanum car keeps its velocity in the room as it turns, so that is the frame of its predictions.
        var axis = vehicle.Rolls ? Vec2.UnitX : Vec2.FromAngle(state.Heading);
        var (predicted, seconds) = Predict(tick);
        var expected = new Twist(predicted.Linear.RotateBack(axis), predicted.Turn);
        var measured = Measure(tick, isSeen ? state : null);
        var model = new DriveModel(calibration, vehicle.Kind);
        permitted *= model.ReachableShare(permitted);
        _commanded = (tick, new Twist(permitted.Linear.Rotate(axis), permitted.Turn));
        if (permitted == default)
            return default;
        if (calibration.State == CalibrationState.Measuring || measured is not { } velocity)
            return model.FeedForward(permitted);

        if (vehicle.Kind == VehicleKind.Ackermann)
        {
            var excessTurn = (velocity.Turn - vehicle.TurnRate(velocity.Forward, _steering)) * seconds;
            adaptation.IntegrateTrim(_steering, velocity.Forward, excessTurn * vehicle.Wheelbase);
            velocity = velocity with { Turn = 0 };
        }

        var unsteadiness = (permitted - expected).WheelSpeed / SteadyWithin;
        adaptation.Integrate(expected, velocity, seconds / (1 + unsteadiness * unsteadiness), _isSaturated);
        adaptation.RemoveOverrun(permitted, expected, velocity, seconds);
        var corrected = adaptation.Boosted(permitted) + (expected - velocity) * ProportionalGain;
        var limited = new MotorCommandLimit(calibration).Apply(permitted, corrected);
        _isSaturated = model.ReachableShare(limited) < 1;
        return new DriveModel(calibration with { DeadBand = adaptation.DeadBand }, vehicle.Kind).FeedForward(limited);
    }

    /// <summary>The servo's angle that gives a steered car the curvature of this steering angle.</summary>
    public double Steer(double angle)
    {
        _steering += (angle - _steering) * rate.Dt / (calibration.SteeringLag + rate.SecondsIn(_delayTicks));
        var wheelbase = calibration.Wheelbase ?? vehicle.Wheelbase;
        return PortableMath.Atan2(vehicle.TurnRate(speed: 1, angle) * wheelbase, 1) - adaptation.SteeringTrim;
    }

    /// <summary>The velocity that the tracker should show now, and the seconds for which the last command has acted.</summary>
    private (Twist Expected, double Seconds) Predict(int tick)
    {
        var (sentAt, command) = _commanded ?? (tick - 1, default);
        var timeout = rate.TicksToCover(vehicle.Timeout);
        for (var elapsed = 0; elapsed < tick - sentAt; elapsed++)
        {
            var change = ((elapsed < timeout ? command : default) - _velocity) * (rate.Dt / (calibration.Lag + rate.Dt));
            _velocity += new Twist(change.Linear.Cap(calibration.Acceleration * rate.Dt), change.Turn);
            _predicted.Enqueue(_velocity);
            if (_predicted.Count > _delayTicks)
                _predicted.Dequeue();
        }

        return (_predicted.Count < _delayTicks ? default : _predicted.Peek(), rate.SecondsIn(Math.Min(tick - sentAt, timeout)));
    }

    private Twist? Measure(int tick, BodyState? state)
    {
        if (state is not var (_, heading, velocity))
        {
            _headings.Clear();
            return null;
        }

        var (then, before) = _headings.Count == 0 ? (tick - 1, heading) : _headings.Peek();
        _headings.Enqueue((tick, heading));
        while (_headings.Peek().Tick <= tick - _turnRateTicks)
            _headings.Dequeue();

        var turnRate = PortableMath.Wrap(heading - before) / rate.SecondsIn(Math.Max(1, tick - then));
        return new Twist(velocity.RotateBack(Vec2.FromAngle(heading)), turnRate);
    }
}
