using MessagePack;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Studies.Jobs;
using SwarmActors.Studies.Metrics;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Supervisors.Runs;

namespace SwarmActors.Studies.Sweeps;

/// <summary>Runs many unrecorded lockstep runs concurrently, in one actor system or as jobs on a cluster.</summary>
public sealed class BatchRunner(Engine engine, BehaviourCatalogue behaviours)
{
    /// <summary>Two for each core. A run is a single chain of messages, and one alone does not keep a core busy.</summary>
    public static int LocalWidth => 2 * Environment.ProcessorCount;

    public Engine Engine => engine;

    public BehaviourCatalogue Behaviours => behaviours;

    /// <summary>Null to run every job here.</summary>
    public IJobPool? Pool { get; init; }

    /// <summary>Null to keep no results.</summary>
    public ResultLog? Log { get; init; }

    public SoloRunBaseline SoloBaseline => field ??= new SoloRunBaseline(this);

    /// <summary>Works on as many items at once as keep all nodes busy.</summary>
    public Task ForEachParallelAsync<T>(IEnumerable<T> jobs, Func<T, CancellationToken, ValueTask> run, CancellationToken stop) =>
        Parallel.ForEachAsync(
            jobs,
            new ParallelOptions { CancellationToken = stop, MaxDegreeOfParallelism = Pool?.Width ?? LocalWidth },
            run
        );

    /// <summary>Takes a job's result from the log, or else runs it, here or on the cluster.</summary>
    public async Task<TResult> RunAsync<TResult>(IJob<TResult> job, CancellationToken stop)
    {
        if (Pool is null && Log is null)
            return await job.RunAsync(this, stop);

        // MessagePack is given no token, here or elsewhere: it would wrap the cancellation in an exception of its own.
        stop.ThrowIfCancellationRequested();
        var encoded = MessagePackSerializer.Serialize(job.GetType(), job, cancellationToken: CancellationToken.None);
        if (Log?.Find(encoded) is not { } result)
        {
            result = await (Pool?.RunAsync(job.GetType().Name, encoded, stop) ?? job.RunEncodedAsync(this, stop));
            Log?.Add(encoded, result);
        }

        return MessagePackSerializer.Deserialize<TResult>(result, cancellationToken: CancellationToken.None);
    }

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
