using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Recording.Journal;

namespace SwarmActors.Recording.Playback;

/// <summary>The position of a batch of ticks in a run file, for seeking.</summary>
public sealed record JournalPosition(long Event, int Tick);

/// <summary>
/// A run's file, open for reading. Playback uses only what is stored, so it needs no behaviour, vehicle or guard.
/// </summary>
public sealed class RecordedRun : IDisposable
{
    private readonly JournalTableReader _table;

    private RecordedRun(string path, JournalTableReader table, RunStarted start)
    {
        Path = path;
        _table = table;
        Start = start;
        var newest = table
            .Read(newestFirst: true, RunFormat.EndManifest)
            .Concat(table.Read(newestFirst: true))
            .FirstOrDefault(stored => stored.IsIntact)
            .Event;
        const string CutShort = "the run was cut short: its file has no end";
        IsCutShort = newest is not RunEnded;
        Extent = new JournalExtent(
            table.LastRow,
            newest switch
            {
                TicksRecorded batch => batch.LastTick + 1,
                RunEnded end => end.Summary.Tally.Ticks + 1,
                _ => 0,
            }
        );
        Summary = newest switch
        {
            RunEnded end => end.Summary,
            TicksRecorded batch => new RunSummary(Outcome.Failed, CutShort, batch.Tally, batch.Timing),
            _ => new RunSummary(Outcome.Failed, CutShort, default, default),
        };
    }

    public string Path { get; }

    public RunStarted Start { get; }

    public Scenario Scenario => Start.Scenario;

    /// <summary>How the run ended, or how it stood at its last commit.</summary>
    public RunSummary Summary { get; }

    /// <summary>The computer's time at t = 0. For a file of format 1 it may be a few seconds early.</summary>
    public DateTimeOffset BeganAt => Summary.Timing.FirstTickAt ?? Start.StartedAt;

    /// <summary>Whether the writer never closed it: it was killed, ran out of disk, or is still running.</summary>
    public bool IsCutShort { get; }

    public JournalExtent Extent { get; }

    private static ReadOnlySpan<byte> SqliteHeader => "SQLite format 3\0"u8;

    /// <summary>Whether a file begins with SQLite's header, as a run does. False if it cannot be read.</summary>
    public static bool IsAt(string path)
    {
        try
        {
            // A pipe has no length and is skipped, since reading it would consume its first bytes.
            if (new FileInfo(path) is not { Exists: true, Length: > 0 })
                return false;

            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            Span<byte> start = stackalloc byte[SqliteHeader.Length];
            file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
            return start.SequenceEqual(SqliteHeader);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return false;
        }
    }

    /// <exception cref="RunFileException">The file is no run, or its start cannot be read.</exception>
    public static RecordedRun Open(string path)
    {
        var table = JournalTableReader.Open(path);
        if (table.Read().First() is { Event: RunStarted start, IsIntact: true })
            return new RecordedRun(path, table, start);

        table.Dispose();
        throw new RunFileException(
            path,
            "the first event, which holds the scenario, is missing, damaged or altered. Use another copy."
        );
    }

    /// <summary>The events after the start, damaged ones included.</summary>
    public IEnumerable<StoredEvent> Events() => _table.Read().Skip(1);

    /// <summary>Every frame from tick 0, read as it is asked for.</summary>
    /// <exception cref="RunFileException">On reaching an event that is damaged or missing.</exception>
    public IEnumerable<Frame> Frames() => Batches().SelectMany(batch => FramesOf(batch.Ticks));

    /// <summary>Each batch with its bookmark, from the first or from a bookmark.</summary>
    /// <exception cref="RunFileException">On reaching an event that is damaged or missing.</exception>
    public IEnumerable<(JournalPosition At, TicksRecorded Ticks)> Batches(JournalPosition? from = null)
    {
        var tick = from?.Tick ?? 0;
        var ended = false;
        foreach (var stored in from is null ? Events() : _table.Read(skip: from.Event - 1))
        {
            if (!ended && stored is { Event: RunEnded end, IsIntact: true } && end.Summary.Tally.Ticks <= Math.Max(tick - 1, 0))
            {
                ended = true;
                continue;
            }

            if (ended || stored is not { Event: TicksRecorded batch, IsIntact: true } || batch.FirstTick != tick)
            {
                throw new RunFileException(
                    Path,
                    $"from tick {tick} on, this run is damaged or was altered. `swarm replay --verify` tells more."
                );
            }

            yield return (new JournalPosition(stored.Number, tick), batch);
            tick += batch.Count;
        }
    }

    public IEnumerable<Frame> FramesOf(TicksRecorded batch) => MotionCodec.Decode(batch, Scenario.Cars.Length, Scenario.Movers);

    public void Dispose() => _table.Dispose();
}
