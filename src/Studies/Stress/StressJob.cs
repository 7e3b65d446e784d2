using MessagePack;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Stress;
using SwarmActors.Studies.Jobs;
using SwarmActors.Studies.Sweeps;

namespace SwarmActors.Studies.Stress;

/// <summary>One run of a stress test. Its result is null if it is to run in a virtual lab, and no lab can play the scenario.</summary>
[MessagePackObject]
public sealed record StressJob([property: Key(0)] Scenario Scenario, [property: Key(1)] bool IsInLab) : IJob<StressRun?>
{
    public async Task<StressRun?> RunAsync(BatchRunner runner, CancellationToken cancel)
    {
        if (!IsInLab)
            return await StressRun.OfAsync(runner.Engine, Scenario, lab: null, runner.Behaviours, cancel);
        if (RandomLab.Draw(Scenario, StressScenario.Seconds) is not { } drawn)
            return null;

        var lab = new StressLab(drawn);
        return await StressRun.OfAsync(runner.Engine, lab.Scenario, lab, runner.Behaviours, cancel);
    }
}
