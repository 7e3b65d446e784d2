using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Controllers.Assists;

/// <summary>
/// Linear blending: the turn is a weighted mean of the rider's and of the nearest one that is clear. The sooner the rider's own
/// course ends in a collision, the less it weighs. The result is then braked as by <see cref="BrakeAssist"/>.
/// </summary>
internal sealed class BlendAssist(Scenario scenario) : IChairController
{
    // Seconds.
    private const double Horizon = 2;

    // The share of the horizon that a change of 1 rad/s must gain.
    private const double TurnCost = 0.4;

    // rad/s.
    private static readonly double[] TurnChanges = [-0.15, 0.15, -0.35, 0.35, -0.6, 0.6, -0.9, 0.9];

    private readonly ScanObstacles _obstacles = new(scenario);

    public static ControllerModel Model { get; } = new("blend", scenario => new BlendAssist(scenario));

    public ChairCommand Decide(ChairObservation observation)
    {
        var wanted = observation.Joystick ?? default;
        _obstacles.Update(observation.Scan, travel: (Math.Abs(wanted.Speed) + Math.Abs(wanted.Sideways)) * Horizon);
        var free = wanted.Speed == 0 ? 1 : _obstacles.FreeShare(wanted, Horizon);
        var best = (Change: 0.0, Score: free);
        foreach (var change in TurnChanges)
        {
            var cost = TurnCost * Math.Abs(change);
            if (1 - cost <= best.Score)
                break;

            var score = _obstacles.FreeShare(wanted with { Turn = wanted.Turn + change }, Horizon) - cost;
            best = score > best.Score ? (change, score) : best;
        }

        // The weight reaches 1 where braking would begin.
        var weight = Math.Min(1, (1 - free) / (1 - BrakeAssist.Horizon / Horizon));
        return BrakeAssist.Limit(wanted with { Turn = wanted.Turn + weight * best.Change }, _obstacles);
    }
}
