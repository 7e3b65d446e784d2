using SwarmActors.Core.Scripts;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Controllers.Baselines;

/// <summary>Drives at the goal at top speed, and avoids nothing.</summary>
internal sealed class StraightController(Scenario scenario) : IChairController
{
    private readonly ChairDrive _drive = new(scenario.Wheelchair!.Script, scenario.Rate);

    public ChairCommand Decide(ChairObservation observation)
    {
        var toGoal = scenario.ChairGoal!.Value.At - observation.Chair.Position;
        return _drive.Towards(observation.Chair, toGoal.Unit() * scenario.ChairLimits.MaxSpeed, mayReverse: false);
    }
}
