using SwarmActors.Core.Runs;
using SwarmActors.Recording.Playback;
using SwarmActors.Recording.Verdicts;
using SwarmActors.Scenarios;
using SwarmActors.Studies.Sweeps;
using SwarmActors.Studies.Tables;

namespace SwarmActors.Studies.Metrics;

/// <summary>A recorded run that has been measured.</summary>
public sealed record MeasuredRun(RunMeasurement Measurement, ResultRow Row, Verdict Verdict)
{
    /// <param name="onFrame">Is called after each frame has been measured.</param>
    public static async Task<MeasuredRun> OfAsync(
        RecordedRun run,
        BatchRunner runner,
        Action<Frame, RunMeasurement>? onFrame,
        CancellationToken stop
    )
    {
        var measurement = new RunMeasurement(run.Scenario);
        foreach (var frame in run.Frames())
        {
            stop.ThrowIfCancellationRequested();
            measurement.Note(frame);
            onFrame?.Invoke(frame, measurement);
        }

        // If a person moved goals or changed speeds, arrival times do not measure the crowd's effect, so there is no solo baseline.
        measurement.Finish(
            run.Summary,
            run.Summary.Tally.Acts == 0 ? await runner.SoloBaseline.ArrivalsAsync(run.Scenario, stop) : null
        );
        return new MeasuredRun(
            measurement,
            ResultRow.Of(measurement, run.Path) with
            {
                SetUp = RunSetUp.OfStored(run.Start.Source),
            },
            Verdict.Of(measurement.Events, run.Summary, run.IsCutShort)
        );
    }
}
