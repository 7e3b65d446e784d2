using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Studies.Metrics;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Supervisors.Runs;

namespace SwarmActors.Studies.Sweeps;

/// <summary>Runs many unrecorded lockstep runs concurrently in one actor system.</summary>
public sealed class BatchRunner(Engine engine, BehaviourCatalogue behaviours)
{
    public BehaviourCatalogue Behaviours => behaviours;

    public SoloRunBaseline SoloBaseline => field ??= new SoloRunBaseline(this);

    /// <summary>
    /// Runs jobs in parallel, two per core. A run is a single chain of messages, and one alone does not keep a core busy.
    /// </summary>
    public static Task ForEachParallelAsync<T>(
        IEnumerable<T> jobs,
        Func<T, CancellationToken, ValueTask> run,
        CancellationToken stop
    ) =>
        Parallel.ForEachAsync(
            jobs,
            new ParallelOptions { CancellationToken = stop, MaxDegreeOfParallelism = 2 * Environment.ProcessorCount },
            run
        );

    /// <summary>One run, measured as it goes.</summary>
    /// <param name="withDelays">Whether to run it again with each car alone.</param>
    public async Task<RunMeasurement> MeasureAsync(Scenario scenario, bool withDelays, CancellationToken stop)
    {
        var measurement = new RunMeasurement(scenario);
        var summary = await RunAsync(scenario, measurement.Note, stop);
        return measurement.Finish(summary, withDelays ? await SoloBaseline.ArrivalsAsync(scenario, stop) : null);
    }

    /// <exception cref="OperationCanceledException">The run was stopped, so it has no result.</exception>
    public Task<RunSummary> RunAsync(Scenario scenario, Action<Frame> onFrame, CancellationToken stop) =>
        RunAsync(scenario, impose: null, onFrame, stop);

    /// <inheritdoc cref="RunAsync(Scenario, Action{Frame}, CancellationToken)"/>
    public async Task<RunSummary> RunAsync(
        Scenario scenario,
        Circumstances? impose,
        Action<Frame> onFrame,
        CancellationToken stop
    )
    {
        var options = new RunOptions
        {
            Behaviours = behaviours,
            Impose = impose is null ? null : _ => impose,
            Watch = (frame, _) => onFrame(frame),
        };
        var summary = await engine.RunAsync(scenario, options, stop);
        stop.ThrowIfCancellationRequested();
        return summary;
    }
}

/// <summary>A study could not go on, through no fault of its input.</summary>
public sealed class StudyException(string message) : Exception(message);
