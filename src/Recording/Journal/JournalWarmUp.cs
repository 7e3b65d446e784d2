using LinqToDB;
using LinqToDB.Async;
using LinqToDB.Data;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;

namespace SwarmActors.Recording.Journal;

/// <summary>
/// Has the journal's SQL library and serializers compiled on another thread, while the scenario is read and the actor system starts.
/// That takes longer than a short run, whose first write would otherwise wait for it.
/// </summary>
public static class JournalWarmUp
{
    /// <summary>The part that needs no scenario.</summary>
    public static void Begin() =>
        OnOwnThread(() =>
        {
            var notes = TickNotes.None with { Progress = [new(0, new CarProgress(Vec2.Zero, 0, 0, false, default))] };
            RunFormat.Encode(new TicksRecorded(0, 1, [new(0, notes)], [default], default, default, []));
            RunFormat.Encode(new RunEnded(new RunSummary(default, null, default, default)));
            QueryAsync().Wait();
        });

    /// <summary>The serializers of this run's scenario.</summary>
    public static void Begin(RunStarted start) => OnOwnThread(() => RunFormat.Encode(start));

    // The thread pool has a thread for each core, and the run needs those. A failure here only leaves the compiling to the journal.
    private static void OnOwnThread(Action compile) => Task.Factory.StartNew(compile, TaskCreationOptions.LongRunning);

    // Queries of the kinds that Akka.Persistence.Sql makes, on a database in memory.
    private static async Task QueryAsync()
    {
        await using var database = new DataConnection(
            new DataOptions().UseConnectionString(ProviderName.SQLiteMS, "Data Source=:memory:")
        );
        var rows = await database.CreateTableAsync<Row>();
        await rows.Where(row => row.Name == RunFormat.PersistenceId).MaxAsync(row => (long?)row.Number);
        await database.InsertAsync(new Row(1, RunFormat.PersistenceId));
    }

    private sealed record Row(long Number, string Name);
}
