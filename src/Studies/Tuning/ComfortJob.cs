using MessagePack;
using SwarmActors.Core.Setup;
using SwarmActors.Studies.Jobs;
using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Sweeps;

namespace SwarmActors.Studies.Tuning;

/// <summary>One run of a tuning on a scenario.</summary>
[MessagePackObject]
public sealed record ComfortJob([property: Key(0)] Scenario Scenario) : IJob<ComfortMetrics>
{
    // Metres beyond which more clearance earns nothing.
    private const double MaxUsefulGap = ProximityMetrics.Personal;

    public async Task<ComfortMetrics> RunAsync(BatchRunner runner, CancellationToken cancel) =>
        Of(await runner.MeasureAsync(Scenario, withDelays: false, cancel));

    private static ComfortMetrics Of(RunMeasurement run)
    {
        var tally = run.Summary.Tally;
        var scenario = run.Scenario;
        var expected = scenario.Cars.Count(car => car.HasLastGoal);
        return new ComfortMetrics(
            expected > 0
                ? run.Cars.Where((_, id) => scenario.Cars[id].HasLastGoal).Average(car => car.Seconds) ?? scenario.Duration
                : scenario.Duration * scenario.Cars.Length / (tally.GoalsPassed + 1),
            Math.Clamp(tally.LeastChairGap ?? tally.LeastCarGap ?? MaxUsefulGap, 0, MaxUsefulGap),
            Metric.Named("car_jerk").Of(run) ?? 0,
            tally.Contacts > 0 || tally.Arrived < expected || run.Summary.Reason is not null ? 1 : 0
        );
    }
}

/// <summary>The figures that <see cref="ComfortObjective"/> weighs, of one run or as the mean of several.</summary>
[MessagePackObject]
public sealed record ComfortMetrics(
    [property: Key(0)] double Seconds,
    [property: Key(1)] double Gap,
    [property: Key(2)] double Jerk,
    [property: Key(3)] double FailedShare
);
