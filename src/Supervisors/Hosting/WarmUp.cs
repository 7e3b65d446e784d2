using System.Runtime;
using SwarmActors.Core.Setup;
using SwarmActors.Supervisors.Runs;

namespace SwarmActors.Supervisors.Hosting;

/// <summary>
/// Gets the tick's code compiled, on every node, before any deadline. That takes several ticks' time at first, and for a
/// large crowd a few seconds more, while the runtime compiles what is hot again.
/// </summary>
public static class WarmUp
{
    private const int FirstTicks = 20;
    private const int MoreTicks = 50;

    // Shares of the period. A tick under the first has time to spare, and one over the second will never fit.
    private const double LightLoad = 0.3;
    private const double Overload = 4;

    // Compilation counts as finished once the JIT compiler is busy for less than this share of the time.
    private const double JitIdleShare = 0.05;

    // The runtime waits a while before it compiles again, which in a shorter round would look like the end.
    private static readonly TimeSpan Round = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(10);

    /// <summary>Runs the first ticks of a scenario, all simulated, as often as that helps.</summary>
    public static async Task WarmUpAsync(
        this Engine engine,
        Scenario scenario,
        RunOptions options,
        CancellationToken stop = default
    )
    {
        var time = TimeProvider.System;
        var simulated = scenario with { Sensing = scenario.RealBodies.Any() ? null : scenario.Sensing };
        if (await LoadAsync(FirstTicks) <= LightLoad)
            return;

        for (var start = time.GetTimestamp(); time.GetElapsedTime(start) < Longest;)
        {
            var round = time.GetTimestamp();
            var compiled = JitInfo.GetCompilationTime();
            while (time.GetElapsedTime(round) < Round)
            {
                if (await LoadAsync(MoreTicks) >= Overload || stop.IsCancellationRequested)
                    return;
            }

            if (JitInfo.GetCompilationTime() - compiled < JitIdleShare * time.GetElapsedTime(round))
                return;
        }

        async Task<double> LoadAsync(int ticks) =>
            (await engine.RunAsync(simulated with { Duration = scenario.Rate.SecondsIn(ticks) }, options, stop))
                .Timing
                .MedianLatency
                .TotalSeconds / scenario.Rate.Dt;
    }
}
