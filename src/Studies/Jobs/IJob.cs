using MessagePack;
using SwarmActors.Studies.Sweeps;

namespace SwarmActors.Studies.Jobs;

/// <summary>
/// One whole run of a sweep, a stress test, a tuning or a benchmark. It holds all that it needs, and gives the same result on any node of
/// the same build. Both it and its result are MessagePack objects.
/// </summary>
public interface IJob
{
    Task<byte[]> RunEncodedAsync(BatchRunner runner, CancellationToken cancel);
}

/// <inheritdoc/>
public interface IJob<TResult> : IJob
{
    Task<TResult> RunAsync(BatchRunner runner, CancellationToken cancel);

    async Task<byte[]> IJob.RunEncodedAsync(BatchRunner runner, CancellationToken cancel)
    {
        var result = await RunAsync(runner, cancel);
        cancel.ThrowIfCancellationRequested();
        return MessagePackSerializer.Serialize(result, cancellationToken: CancellationToken.None);
    }
}

/// <summary>The nodes of a cluster, among which jobs are spread.</summary>
public interface IJobPool
{
    /// <summary>How many jobs should be waiting or running, so that no node is idle.</summary>
    int Width { get; }

    /// <param name="kind">The name of the job's type.</param>
    /// <exception cref="StudyException">The job failed.</exception>
    Task<byte[]> RunAsync(string kind, byte[] job, CancellationToken cancel);
}
