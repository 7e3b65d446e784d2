using SwarmActors.Cli.Clusters;
using SwarmActors.Cli.Output;
using SwarmActors.Studies.Sweeps;

namespace SwarmActors.Cli.Studies;

/// <summary>A command's many runs: what runs them, and their progress.</summary>
internal sealed class Batch(string command, BatchRunner runner, ClusterJobPool? cluster, Terminal terminal) : IAsyncDisposable
{
    // The time left follows from the rate over so many of the latest reports, since nodes come and go, and kept results take no time.
    private const int RateReports = 10;

    public BatchRunner Runner => runner;

    /// <summary>Waits for the cluster's workers, if there is one. Check all input first, since this may take minutes.</summary>
    public Task AwaitWorkersAsync(CancellationToken stop) => cluster?.AwaitWorkersAsync(stop) ?? Task.CompletedTask;

    /// <summary>The command has written its whole result, so the runs that were kept for carrying on are deleted.</summary>
    public void Complete() => runner.Log?.Discard();

    /// <summary>Reports the progress until the work ends. It does not throw if that fails.</summary>
    /// <param name="unit">What is counted, in the plural.</param>
    /// <param name="detail">More for the end of the line.</param>
    public async Task WhileAsync(Task work, string unit, Func<int> done, int wanted, Func<string>? detail = null)
    {
        if (runner.Log?.Earlier is > 0 and var earlier)
        {
            await terminal.Error.WriteLineAsync(
                $"{command}: carrying on from {earlier:N0} of its earlier runs. Any whose scenario has changed is run again."
            );
        }

        Queue<(long At, int Done)> reports = new(runner.Log?.Earlier > 0 ? [] : [(TimeProvider.System.GetTimestamp(), 0)]);
        await terminal.WhileAsync(work, () =>
        {
            var count = done();
            reports.Enqueue((TimeProvider.System.GetTimestamp(), count));
            var (since, before) = reports.Count > RateReports ? reports.Dequeue() : reports.Peek();
            var seconds = TimeProvider.System.GetElapsedTime(since).TotalSeconds * (wanted - count) / (count - before);
            return $"{command}: {count:N0} of {wanted:N0} {unit}{detail?.Invoke()}{(count > before ? $", about {Describe(seconds)} to go" : "")}";
        });
        if (work.IsCanceled && runner.Log is not null)
        {
            await terminal.Error.WriteLineAsync(
                $"{command}: interrupted after {done():N0} of {wanted:N0} {unit}. The same command carries on, with --force if it has written to --out."
            );
        }
    }

    public async ValueTask DisposeAsync()
    {
        await (cluster?.DisposeAsync() ?? default);
        await runner.Engine.DisposeAsync();
        runner.Log?.Dispose();
    }

    private static string Describe(double seconds) =>
        seconds < 120 ? $"{Math.Ceiling(seconds):N0} s" : $"{Math.Ceiling(seconds / 60):N0} min";
}
