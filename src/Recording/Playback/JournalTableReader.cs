using Microsoft.Data.Sqlite;
using SwarmActors.Recording.Journal;

namespace SwarmActors.Recording.Playback;

/// <summary>One row of the journal.</summary>
/// <param name="Event">Null if the bytes cannot be decoded as an event.</param>
public readonly record struct StoredEvent(long Number, IRunEvent? Event, bool IsIntact);

/// <summary>Reads the journal's table directly, which needs no actor system and cannot change the file.</summary>
internal sealed class JournalTableReader : IDisposable
{
    private const int SqliteCorrupt = 11;
    private const int SqliteNotADatabase = 26;

    private readonly SqliteConnection _connection;
    private readonly string _path;

    private JournalTableReader(string path)
    {
        // A file with no log beside it is finished. Saying so keeps SQLite from making a log in order to read it.
        var finished = !JournalFile.SideFilesOfTarget(path).Any(File.Exists);
        var escaped = Path.GetFullPath(path).Replace("%", "%25").Replace("?", "%3f").Replace("#", "%23");
        _path = path;
        _connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = $"file:{escaped}{(finished ? "?immutable=1" : "")}",
                Mode = SqliteOpenMode.ReadOnly,
                Pooling = false,
            }.ToString()
        );
    }

    /// <summary>The number of the last row when the file was opened.</summary>
    public long LastRow { get; private set; }

    public static JournalTableReader Open(string path)
    {
        if (!File.Exists(path))
        {
            throw new RunFileException(
                path,
                $"{(Directory.Exists(path) ? "this is a folder" : "there is no such file")}. Give the .db file that `swarm run` wrote."
            );
        }

        var table = new JournalTableReader(path);
        try
        {
            table.CheckHeader();
            return table;
        }
        catch
        {
            table.Dispose();
            throw;
        }
    }

    /// <summary>
    /// The events in order, as they stood when the file was opened. Each is a query of its own, since a long read would keep a
    /// run that is still recording from updating its main file. Where SQLite's structure is damaged, one unreadable event ends
    /// them.
    /// </summary>
    /// <param name="manifest">The one kind to read, if not all.</param>
    /// <param name="skip">How many events to skip, when reading the oldest first.</param>
    public IEnumerable<StoredEvent> Read(bool newestFirst = false, string? manifest = null, long skip = 0)
    {
        using var command = _connection.CreateCommand();
        command.CommandText = $"""
            SELECT ordering, manifest, message FROM journal
            WHERE ordering {(
                newestFirst ? "<" : ">"
            )} $after AND ordering <= {LastRow} AND ($manifest IS NULL OR manifest = $manifest)
            ORDER BY ordering {(newestFirst ? "DESC" : "ASC")} LIMIT 1
            """;
        command.Parameters.AddWithValue("$manifest", manifest ?? (object)DBNull.Value);
        var after = command.Parameters.AddWithValue("$after", newestFirst ? long.MaxValue : skip);
        for (var broken = false; !broken && Next(out broken) is { } stored; after.Value = stored.Number)
            yield return stored;

        StoredEvent? Next(out bool broken)
        {
            broken = false;
            try
            {
                using var row = command.ExecuteReader();
                return
                    row.Read()
                    && RunFormat.Decode(row.GetValue(2) as byte[] ?? [], row.GetValue(1) as string ?? "")
                        is var (runEvent, intact)
                    ? new StoredEvent(row.GetInt64(0), runEvent, intact)
                    : null;
            }
            catch (SqliteException)
            {
                broken = true;
                return new StoredEvent(newestFirst ? LastRow : (long)after.Value! + 1, Event: null, IsIntact: false);
            }
        }
    }

    public void Dispose() => _connection.Dispose();

    private void CheckHeader()
    {
        const string NotARun = "this is not a SwarmActors run. Give the .db file that `swarm run` wrote.";
        try
        {
            _connection.Open();
            if (Number("PRAGMA application_id") != RunFormat.ApplicationId)
                throw new RunFileException(_path, NotARun);
            if (Number("PRAGMA user_version") is var version and > RunFormat.Version)
            {
                throw new RunFileException(
                    _path,
                    $"this run has format {version}, and this version reads up to {RunFormat.Version}. Update swarm."
                );
            }

            LastRow = Number("SELECT max(ordering) FROM journal");
            if (LastRow == 0)
                throw new RunFileException(_path, "this run was cut short before it began, and holds nothing. Run it again.");
        }
        catch (SqliteException error)
        {
            throw new RunFileException(
                _path,
                error.SqliteErrorCode switch
                {
                    SqliteNotADatabase => NotARun,
                    SqliteCorrupt =>
                        "this file is damaged or was only partly copied. Copy it again, with any -wal file beside it.",
                    _ => $"this file cannot be opened ({error.Message}). Check that you may read it.",
                }
            );
        }
    }

    private long Number(string sql)
    {
        using var command = _connection.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar() as long? ?? 0;
    }
}
