using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Controllers.Assists;

/// <summary>
/// Slows the wheelchair for what the lidar sees in the direction that it is told to go, and never steers. The command is scaled so
/// that a collision stays a fixed time away.
/// </summary>
internal sealed class BrakeAssist(Scenario scenario) : IChairController
{
    /// <summary>Seconds.</summary>
    public const double Horizon = 0.8;

    private readonly ScanObstacles _obstacles = new(scenario);

    public static ControllerModel Model { get; } = new("brake", scenario => new BrakeAssist(scenario));

    /// <summary>The turn is kept if it is clear at the lower speed, so that a rider can turn away from a wall.</summary>
    public static ChairCommand Limit(ChairCommand wanted, ScanObstacles obstacles)
    {
        var share = obstacles.FreeShare(wanted, Horizon);
        var slower = wanted.Times(share) with { Turn = wanted.Turn };
        return share == 1 || obstacles.FreeShare(slower, Horizon) == 1 ? slower : wanted.Times(share);
    }

    public ChairCommand Decide(ChairObservation observation)
    {
        var wanted = observation.Joystick ?? default;
        _obstacles.Update(observation.Scan, travel: (Math.Abs(wanted.Speed) + Math.Abs(wanted.Sideways)) * Horizon);
        return Limit(wanted, _obstacles);
    }
}
