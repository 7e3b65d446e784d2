using SwarmActors.Core.Setup;
using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Stress;
using SwarmActors.Studies.Sweeps;
using SwarmActors.Supervisors.Verification;

namespace SwarmActors.Studies.Stress;

/// <summary>Draws a run from each seed, runs them side by side, and shrinks a failure to a small scenario.</summary>
/// <param name="given">The scenario to try; null to draw one from each seed.</param>
public sealed class StressTest(BatchRunner runner, ScenarioSource? given, IReadOnlyList<string> overrides)
{
    // Runs that are tried while shrinking.
    private const int MostTries = 400;

    private StressScenario Draw(long seed) =>
        StressScenario.Draw(
            seed,
            given,
            overrides,
            runner.Behaviours,
            StressScenario.Seconds + SafetyInvariantChecker.RecoversWithin + 1
        );

    /// <exception cref="BadInputException">The settings do not fit the scenario that this seed draws.</exception>
    public void CheckInput(long seed) => Draw(seed).Load(runner.Behaviours);

    /// <param name="labEvery">A seed that is a multiple of this also runs in a virtual lab, if its simulation passes. Zero for none.</param>
    /// <param name="done">Is called with each run, from any thread.</param>
    public Task RunAsync(
        long firstSeed,
        int runs,
        int labEvery,
        Action<long, Scenario, StressRun> done,
        CancellationToken stop
    ) =>
        runner.ForEachParallelAsync(
            Enumerable.Range(0, runs).Select(run => firstSeed + run),
            async (seed, cancel) =>
            {
                var scenario = Draw(seed).Load(runner.Behaviours);
                var simulated = (await runner.RunAsync(new StressJob(scenario, IsInLab: false), cancel))!;
                var isLabDue = simulated.Violation is null && labEvery > 0 && seed % labEvery == 0;
                if (isLabDue && await runner.RunAsync(new StressJob(scenario, IsInLab: true), cancel) is { } inLab)
                    done(seed, scenario, inLab);

                done(seed, scenario, simulated);
            },
            stop
        );

    /// <summary>Drops one thing after another for as long as the promise is still broken in the same way, or until it is stopped.</summary>
    public async Task<(StressScenario Draft, Violation Violation)> ShrinkAsync(
        long seed,
        Violation violation,
        bool isInLab,
        CancellationToken stop
    )
    {
        var draft = Draw(seed);
        var tries = 0;
        await TryAsync(draft);
        for (var before = (StressScenario?)null; before != draft;)
        {
            before = draft;

            // After a success the next reduction has moved into this one's place.
            for (
                var index = 0;
                tries < MostTries && !stop.IsCancellationRequested && draft.Reductions().ElementAtOrDefault(index) is { } smaller;

            )
            {
                index += await TryAsync(smaller) ? 0 : 1;
            }
        }

        return (draft, violation);

        async Task<bool> TryAsync(StressScenario candidate)
        {
            Scenario scenario;
            StressRun? run;
            try
            {
                scenario = candidate.Load(runner.Behaviours);
                tries++;
                run = await runner.RunAsync(new StressJob(scenario, isInLab), stop);
            }
            catch (Exception error) when (error is BadInputException or OperationCanceledException)
            {
                return false;
            }

            if (run?.Violation is not { } found || !HaveOneCause(found, violation))
                return false;
            draft = candidate;
            violation = found;
            if (Math.Floor(scenario.Rate.SecondsIn(found.Tick)) + 1 is var seconds && seconds < scenario.Duration)
                await TryAsync(candidate.Lasting(seconds));
            return true;
        }
    }

    // Digits are times and the numbers of drawn bodies, which may change as the scenario shrinks.
    private static bool HaveOneCause(Violation a, Violation b) =>
        a.Point == b.Point && a.What.Where(char.IsLetter).SequenceEqual(b.What.Where(char.IsLetter));
}
