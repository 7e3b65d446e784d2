using SwarmActors.Recording.Playback;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Supervisors.Runs;

namespace SwarmActors.Supervisors.Verification;

/// <summary>The first place where a run's file and a fresh computation disagree.</summary>
/// <param name="Body">Null where the difference belongs to no one body.</param>
public sealed record Divergence(int Tick, string? Body, string What);

/// <summary>Runs a stored scenario again through the actors, under the stored circumstances, and compares every tick.</summary>
public static class RunVerifier
{
    /// <param name="options">The behaviours to use, and the callback that gets each matching frame.</param>
    /// <returns>Null if the file is exactly what the actors compute.</returns>
    public static async Task<Divergence?> VerifyAsync(
        Engine engine,
        RecordedRun run,
        RunOptions? options = null,
        CancellationToken cancel = default
    )
    {
        options ??= new RunOptions();
        using var inputs = new StoredInputs(run);
        using var comparison = new JournalComparison(run);
        using var stopRun = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        var recomputed = await engine.RunAsync(
            run.Scenario,
            options with
            {
                Impose = inputs.CircumstancesAt,
                Hardware = inputs,
                IsReplay = true,
                Watch = (frame, tally) =>
                {
                    if (comparison.Compare(frame, tally))
                        options.Watch?.Invoke(frame, tally);
                    else
                        stopRun.Cancel();
                },
            },
            stopRun.Token
        );
        cancel.ThrowIfCancellationRequested();
        return comparison.Conclude(recomputed);
    }
}
