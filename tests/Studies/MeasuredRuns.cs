using SwarmActors.Core.Behaviours;
using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Sweeps;
using SwarmActors.Studies.Tables;

namespace SwarmActors.Tests.Studies;

/// <summary>A run at a tick rate, and the value that each of some metrics must have. NaN stands for no value.</summary>
internal delegate Task<(ResultRow Row, (string Key, double Value, double Within)[] Expected)> MetricCase(double rate);

/// <summary>The row of metrics of a simulated run, or of positions that a test gives.</summary>
internal static class MeasuredRuns
{
    public const string ChairAndFarCar = "{arena: none, wheelchair: {start: [0, 0]}, cars: [{start: [50, 50]}]}";

    public static async Task<ResultRow> RunAsync(string scenario, double rate, params string[] changes) =>
        ResultRow.Of(
            await new BatchRunner(await TestEngine.Engine, BehaviourCatalogue.BuiltIn).MeasureAsync(
                TestEngine.Load(scenario, [$"rate={rate}", .. changes]),
                withDelays: true,
                default
            ),
            ""
        );

    public static ResultRow Measure(
        string text,
        double rate,
        double seconds,
        Func<double, Vec2[]> positionsAt,
        params string[] changes
    )
    {
        var measurement = new RunMeasurement(TestEngine.Load(text, [$"rate={rate}", .. changes]));
        for (var tick = 0; tick <= Math.Round(seconds * rate); tick++)
        {
            var now = positionsAt(tick / rate);
            var before = positionsAt(tick / rate - 1e-6);
            var after = positionsAt(tick / rate + 1e-6);
            measurement.Note(
                new Frame(
                    tick,
                    [.. now.Select((place, id) => new BodyState(place, 0, (after[id] - before[id]) / 2e-6))],
                    [.. new Vec2[now.Length]],
                    [.. new Vec2[now.Length]],
                    TickNotes.None
                )
            );
        }

        return ResultRow.Of(measurement.Finish(new RunSummary(Outcome.Duration, null, default, default)), "");
    }
}
