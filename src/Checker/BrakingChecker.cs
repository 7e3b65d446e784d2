namespace SwarmActors.Checker;

/// <summary>What was done to a car in one tick, as far as the promise cares.</summary>
[Flags]
public enum FaultExposure
{
    None = 0,

    /// <summary>No good pose of it was captured.</summary>
    Unseen = 1,

    /// <summary>No command that was sent to it then arrived.</summary>
    Unheard = 2,

    /// <summary>Its actor gave no command.</summary>
    Uncontrolled = 4,

    /// <summary>The emergency stop was latched.</summary>
    Stopped = 8,

    /// <summary>No good pose of the wheelchair or a moving obstacle was captured.</summary>
    MoverUnseen = 16,
}

/// <summary>What the promise asks of one car. Times are in ticks.</summary>
/// <param name="Braking">m/s that it must lose in each tick once it is braking.</param>
/// <param name="BrakesWithin">From the start of any fault exposure.</param>
/// <param name="TimesOutWithin">What may be added to that if the brake itself is lost on the radio.</param>
public readonly record struct BrakingRequirement(double Braking, int BrakesWithin, int TimesOutWithin);

/// <summary>A car was still driving when it should have been braking.</summary>
/// <param name="Ticks">For how long it had been in that exposure.</param>
public readonly record struct LateBraking(int Car, FaultExposure FaultExposure, int Ticks);

/// <summary>
/// Holds cars to braking in time. It is told what was done to each car and how fast the car really went, and nothing of what
/// the system made of it.
/// </summary>
public sealed class BrakingChecker(ImmutableArray<BrakingRequirement> duties)
{
    // m/s of rounding.
    private const double Slack = 1e-6;

    private static readonly FaultExposure[] Exposures =
    [
        FaultExposure.Unseen,
        FaultExposure.Unheard,
        FaultExposure.Uncontrolled,
        FaultExposure.Stopped,
        FaultExposure.MoverUnseen,
    ];

    // For each car and exposure, the ticks in a row that it has been in it.
    private readonly int[,] _lasted = new int[duties.Length, Exposures.Length];
    private readonly int[] _sinceLoss = [.. duties.Select(_ => int.MaxValue / 2)];
    private readonly double[] _speeds = new double[duties.Length];

    /// <summary>Takes a car's speed at the start of the next tick, and what is done to it in that tick.</summary>
    public LateBraking? Check(int car, double speed, FaultExposure faultExposure)
    {
        var brakingRequirement = duties[car];
        LateBraking? lateBraking = null;
        var isBraking = speed <= Math.Max(0, _speeds[car] - brakingRequirement.Braking) + Slack;
        for (var i = 0; i < Exposures.Length; i++)
        {
            var lasted = _lasted[car, i];
            var mayHaveLostTheBrake = Exposures[i] != FaultExposure.Unheard && _sinceLoss[car] < lasted;
            if (
                !isBraking
                && lasted > brakingRequirement.BrakesWithin + (mayHaveLostTheBrake ? brakingRequirement.TimesOutWithin : 0)
            )
            {
                lateBraking = new LateBraking(car, Exposures[i], lasted - 1);
            }

            _lasted[car, i] = (faultExposure & Exposures[i]) == 0 ? 0 : lasted + 1;
        }

        _sinceLoss[car] = (faultExposure & FaultExposure.Unheard) == 0 ? Math.Min(_sinceLoss[car] + 1, int.MaxValue / 2) : 0;
        _speeds[car] = speed;
        return lateBraking;
    }
}
