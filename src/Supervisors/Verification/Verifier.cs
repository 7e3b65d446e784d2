using SwarmActors.Core.Runs;
using SwarmActors.Recording.Journal;
using SwarmActors.Recording.Playback;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Supervisors.Runs;

namespace SwarmActors.Supervisors.Verification;

/// <summary>The first place where a run's file and a fresh computation disagree.</summary>
/// <param name="Body">Null where the difference belongs to no one body.</param>
public sealed record Divergence(int Tick, string? Body, string What);

/// <summary>Runs a stored scenario again through the actors, under the stored circumstances, and compares every tick.</summary>
public static class Verifier
{
    /// <param name="options">The behaviours to use, and who wants to watch.</param>
    /// <returns>Null if the file is exactly what the actors compute.</returns>
    public static async Task<Divergence?> VerifyAsync(
        Engine engine,
        RecordedRun run,
        RunOptions? options = null,
        CancellationToken cancel = default
    )
    {
        options ??= new RunOptions();
        var circumstances = CircumstancesOf(run);
        using var comparison = new Comparison(run);
        using var enough = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        var recomputed = await engine.RunAsync(
            run.Scenario,
            options with
            {
                Impose = tick => circumstances.GetValueOrDefault(tick, Circumstances.Normal),
                Watch = (frame, tally) =>
                {
                    if (comparison.Compare(frame, tally))
                        options.Watch?.Invoke(frame, tally);
                    else
                        enough.Cancel();
                },
            },
            enough.Token
        );
        cancel.ThrowIfCancellationRequested();
        return comparison.Conclude(recomputed);
    }

    // A damaged event may hold anything. What cannot be acted out is left out, and the comparison then finds it.
    private static Dictionary<int, Circumstances> CircumstancesOf(RecordedRun run)
    {
        var bodies = run.Scenario.Movers + run.Scenario.Obstacles.Length;
        var found = new Dictionary<int, Circumstances>();
        foreach (
            var batch in run.Events()
                .Select(stored => stored.Event)
                .OfType<TicksRecorded>()
                .Where(batch => !batch.Notes.IsDefault)
        )
        {
            foreach (var (tick, notes) in batch.Notes)
            {
                if (
                    notes?.Circumstances is { Disruptions: { IsDefault: false } disruptions } circumstances
                    && (circumstances.Stop || !disruptions.IsEmpty)
                    && disruptions.All(disruption => disruption.Body >= 0 && disruption.Body < bodies)
                )
                {
                    found[tick] = circumstances;
                }
            }
        }

        return found;
    }
}
