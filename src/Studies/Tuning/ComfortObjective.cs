using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Studies.Sweeps;

namespace SwarmActors.Studies.Tuning;

/// <summary>
/// A cost made of arrival time, clearance and smoothness over several seeds. Each counts as a ratio to its value in the first
/// evaluation, so the starting parameters cost 1 and the weights apply to relative improvements.
/// </summary>
/// <param name="load">The scenario with these settings and this seed.</param>
/// <param name="weights">By each of the <see cref="Aims"/>.</param>
public sealed class ComfortObjective(
    BatchRunner runner,
    Func<string[], long, Scenario> load,
    ImmutableArray<long> seeds,
    IReadOnlyDictionary<string, double> weights
) : IObjective
{
    // Metres. It keeps a ratio of gaps finite.
    private const double GapOffset = 0.1;

    // The cost that is added if every run has a contact, fails, or leaves a car short of its goal.
    private const double FailurePenalty = 10;

    private ComfortMetrics? _baseline;

    public static ImmutableArray<string> Aims { get; } = ["time", "clearance", "smoothness"];

    public async Task<ObjectiveResult> EvaluateAsync(string[] settings, CancellationToken cancel)
    {
        var runs = new ComfortMetrics[seeds.Length];
        try
        {
            await runner.ForEachParallelAsync(
                seeds.Index(),
                async (seed, each) => runs[seed.Index] = await runner.RunAsync(new ComfortJob(load(settings, seed.Item)), each),
                cancel
            );
        }
        catch (BadInputException bad) when (_baseline is not null)
        {
            // Such as a formation that no longer fits.
            return new ObjectiveResult(double.PositiveInfinity, bad.Problems[0].Message);
        }

        var current = new ComfortMetrics(
            runs.Average(run => run.Seconds),
            runs.Average(run => run.Gap),
            runs.Average(run => run.Jerk),
            runs.Average(run => run.FailedShare)
        );
        var baseline = _baseline ??= current;
        double[] ratios =
        [
            (current.Seconds + 0.01) / (baseline.Seconds + 0.01),
            (baseline.Gap + GapOffset) / (current.Gap + GapOffset),
            (current.Jerk + 0.01) / (baseline.Jerk + 0.01),
        ];
        var failures = current.FailedShare > 0 ? $", {current.FailedShare:0%} of runs spoilt" : "";
        return new ObjectiveResult(
            Aims.Zip(ratios, (aim, ratio) => weights[aim] * ratio).Sum() / weights.Values.Sum()
                + FailurePenalty * current.FailedShare,
            $"{current.Seconds:0.00} s to a goal, least gap {current.Gap:0.000} m, jerk {current.Jerk:0.00} m/s³{failures}"
        );
    }
}
