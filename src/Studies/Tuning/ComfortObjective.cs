using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Sweeps;

namespace SwarmActors.Studies.Tuning;

/// <summary>
/// Arrival time, clearance and smoothness over some seeds. Each counts as its ratio to what the first verdict had, so that
/// first costs 1, and a weight is the worth of a given share of improvement.
/// </summary>
/// <param name="load">The scenario with these settings and this seed.</param>
/// <param name="weights">By each of the <see cref="Aims"/>.</param>
public sealed class ComfortObjective(
    BatchRunner bench,
    Func<string[], long, Scenario> load,
    ImmutableArray<long> seeds,
    IReadOnlyDictionary<string, double> weights
) : IObjective
{
    // Metres: more clearance than the first earns nothing, and the second keeps a ratio of gaps finite.
    private const double Ample = ProximityMetrics.Personal;
    private const double Slack = 0.1;

    // What it costs if every run has a contact, fails or leaves a car short of its goal.
    private const double Spoilt = 10;

    private Figures? _first;

    public static ImmutableArray<string> Aims { get; } = ["time", "clearance", "smoothness"];

    public async Task<ObjectiveResult> JudgeAsync(string[] settings, CancellationToken cancel)
    {
        var runs = new Figures[seeds.Length];
        try
        {
            await BatchRunner.SideBySideAsync(
                seeds.Index(),
                async (seed, each) =>
                    runs[seed.Index] = Of(await bench.MeasureAsync(load(settings, seed.Item), withDelays: false, each)),
                cancel
            );
        }
        catch (BadInputException bad) when (_first is not null)
        {
            // Such as a formation that no longer fits.
            return new ObjectiveResult(double.PositiveInfinity, bad.Problems[0].Message);
        }

        var now = new Figures(
            runs.Average(run => run.Seconds),
            runs.Average(run => run.Gap),
            runs.Average(run => run.Jerk),
            runs.Average(run => run.Spoilt)
        );
        var first = _first ??= now;
        double[] ratios =
        [
            (now.Seconds + 0.01) / (first.Seconds + 0.01),
            (first.Gap + Slack) / (now.Gap + Slack),
            (now.Jerk + 0.01) / (first.Jerk + 0.01),
        ];
        return new ObjectiveResult(
            Aims.Zip(ratios, (aim, ratio) => weights[aim] * ratio).Sum() / weights.Values.Sum() + Spoilt * now.Spoilt,
            $"{now.Seconds:0.00} s to a goal, least gap {now.Gap:0.000} m, jerk {now.Jerk:0.00} m/s³{(now.Spoilt > 0 ? $", {now.Spoilt:0%} of runs spoilt" : "")}"
        );
    }

    private static Figures Of(Measurement run)
    {
        var tally = run.Summary.Tally;
        var scenario = run.Scenario;
        var expected = scenario.Cars.Count(car => car.HasLastGoal);
        return new Figures(
            expected > 0
                ? run.Cars.Where((_, id) => scenario.Cars[id].HasLastGoal).Average(car => car.Seconds) ?? scenario.Duration
                : scenario.Duration * scenario.Cars.Length / (tally.GoalsPassed + 1),
            Math.Clamp(tally.LeastChairGap ?? tally.LeastCarGap ?? Ample, 0, Ample),
            Metric.Named("car_jerk").Of(run) ?? 0,
            tally.Contacts > 0 || tally.Arrived < expected || run.Summary.Reason is not null ? 1 : 0
        );
    }

    private sealed record Figures(double Seconds, double Gap, double Jerk, double Spoilt);
}
