using SwarmActors.Core.Safety;

namespace SwarmActors.Core.Vehicles;

/// <summary>
/// The integral term of a car's <see cref="MotorController"/>. It is kept as a gain for each axis and a dead band, and not as
/// a velocity, so it stays right when the car reverses and adds nothing to a stop.
/// </summary>
internal sealed class MotorAdaptation(Calibration calibration)
{
    // The share of a shortfall in speed that is made up in a second. An excess is removed twice as fast.
    private const double IntegralGain = 2.5;

    // m/s. An error below this speed is put down mostly to the dead band, and above it mostly to the gain.
    private const double CrossoverSpeed = 0.25;

    // m/s below which a measured velocity is mostly noise.
    private const double MinSpeed = 0.015;

    // A car below this share of its expected speed is stalled: it is in its dead band, is blocked, or is not getting its commands.
    private const double StalledShare = 0.2;

    // The share of full duty that is added to the dead band in each second of a stall.
    private const double StallRamp = 0.4;

    // The same for the ceiling on the dead band, in case the floor or the battery has changed.
    private const double CeilingRamp = 0.02;

    // A car that stalls at this duty is not in its dead band.
    private const double MaxStallDuty = 0.35;

    // A car overruns if it is this many times as fast as its command and its lag explain.
    private const double OverrunShare = 1.5;

    // The share of an overrun that is taken off the dead band in a second.
    private const double OverrunGain = 30;

    // The steering trim is learnt over this many metres, and only within these radians of straight ahead.
    private const double TrimDistance = 1;
    private const double NearlyStraight = 0.2;

    private readonly MotorCommandLimit _limit = new(calibration);
    private Twist _boost;
    private double? _deadBandCeiling;

    public double DeadBand { get; private set; } = calibration.DeadBand;

    public double SteeringTrim { get; private set; } = calibration.SteeringTrim;

    /// <summary>The velocity to ask the feed-forward for, so that the car reaches this one.</summary>
    public Twist Boosted(Twist wanted) =>
        wanted + new Twist(wanted.Forward * _boost.Forward, wanted.Left * _boost.Left, wanted.Turn * _boost.Turn);

    /// <param name="seconds">The time to integrate over.</param>
    /// <param name="isSaturated">Whether the motors can give no more, so that a shortfall must not be integrated.</param>
    public void Integrate(Twist expected, Twist measured, double seconds, bool isSaturated)
    {
        var speed = expected.WheelSpeed;
        if (speed < MinSpeed)
            return;

        var share = measured.Dot(expected) / (speed * speed);
        var duty = Boosted(expected).WheelSpeed / calibration.FullSpeed;
        if (share < StalledShare)
        {
            _deadBandCeiling += CeilingRamp * seconds;
            if (DeadBand + duty < MaxStallDuty)
                SetDeadBand(DeadBand + StallRamp * seconds);
            return;
        }

        // A car that keeps up has no more dead band than its present duty can hide. This bounds the wind-up in a radio outage.
        if (share > 0.9 && speed > 3 * MinSpeed)
            _deadBandCeiling = Math.Min(_deadBandCeiling ?? 1, DeadBand + Calibration.Margin * duty + 0.02);
        if (isSaturated && share < 1)
            return;

        // Normalised least mean squares.
        var error =
            (expected - measured)
            * ((share > 1 ? 2 : 1) * IntegralGain * seconds / (speed * speed + CrossoverSpeed * CrossoverSpeed));
        _boost = new Twist(
            _limit.Boost(_boost.Forward + error.Forward * expected.Forward),
            _limit.Boost(_boost.Left + error.Left * expected.Left),
            _limit.Boost(_boost.Turn + error.Turn * expected.Turn * Twist.Arm * Twist.Arm)
        );
        SetDeadBand(DeadBand + error.Dot(expected) / speed * CrossoverSpeed * CrossoverSpeed / calibration.FullSpeed);
    }

    /// <summary>
    /// Lowers a dead band that a stall has raised too far. The car then runs at even the smallest command, from which
    /// <see cref="Integrate"/> learns nothing.
    /// </summary>
    public void RemoveOverrun(Twist permitted, Twist expected, Twist measured, double seconds)
    {
        var direction = permitted.Linear.Unit();
        var explained = OverrunShare * Math.Max(permitted.Linear.Length, expected.Linear.Dot(direction)) + 2 * MinSpeed;
        var overrun = measured.Linear.Dot(direction) - explained;
        if (overrun > 0 && DeadBand > calibration.DeadBand)
            SetDeadBand(Math.Max(calibration.DeadBand, DeadBand - OverrunGain * seconds * overrun / calibration.FullSpeed));
    }

    /// <param name="excess">The radians that a steered car has turned further left than expected, times its wheelbase.</param>
    public void IntegrateTrim(double steering, double speed, double excess)
    {
        if (Math.Abs(steering) < NearlyStraight && Math.Abs(speed) > 3 * MinSpeed)
            SteeringTrim = _limit.SteeringTrim(SteeringTrim + Math.Sign(speed) * excess / TrimDistance);
    }

    private void SetDeadBand(double deadBand) => DeadBand = _limit.DeadBand(Math.Min(deadBand, _deadBandCeiling ?? 1));
}
