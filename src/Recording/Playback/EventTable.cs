using Microsoft.Data.Sqlite;
using SwarmActors.Recording.Journal;

namespace SwarmActors.Recording.Playback;

/// <summary>One row of the journal.</summary>
/// <param name="Event">Null where the bytes are no event at all.</param>
public readonly record struct StoredEvent(long Number, IRunEvent? Event, bool IsIntact);

/// <summary>Reads the journal's table directly: that needs no actor system, and cannot change the file.</summary>
internal sealed class EventTable : IDisposable
{
    private const int SqliteCorrupt = 11;
    private const int SqliteNotADatabase = 26;

    private readonly SqliteConnection _connection;
    private readonly string _path;

    private EventTable(string path)
    {
        // A file with no log beside it is finished. Saying so keeps SQLite from making a log in order to read it.
        var finished = !JournalFile.SideFilesOf(path).Any(File.Exists);
        var escaped = Path.GetFullPath(path).Replace("%", "%25").Replace("?", "%3f").Replace("#", "%23");
        _path = path;
        _connection = new SqliteConnection(new SqliteConnectionStringBuilder
        {
            DataSource = $"file:{escaped}{(finished ? "?immutable=1" : "")}",
            Mode = SqliteOpenMode.ReadOnly,
            Pooling = false,
        }.ToString());
    }

    public static EventTable Open(string path)
    {
        if (!File.Exists(path))
            throw new RunFileException(path, $"{(Directory.Exists(path) ? "this is a folder" : "there is no such file")}. Give the .db file that `swarm run` wrote.");

        var table = new EventTable(path);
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

    /// <summary>The events in order. Where SQLite's own structure is damaged, one unreadable event ends them.</summary>
    public IEnumerable<StoredEvent> Read(bool newestFirst = false)
    {
        using var command = _connection.CreateCommand();
        command.CommandText = $"""
            SELECT sequence_number, manifest, message FROM journal
            ORDER BY ordering {(newestFirst ? "DESC" : "ASC")}
            """;
        SqliteDataReader? rows = null;
        long number = 0;
        while (true)
        {
            StoredEvent stored;
            var broken = false;
            try
            {
                rows ??= command.ExecuteReader();
                if (!rows.Read())
                    yield break;

                number = rows.GetValue(0) as long? ?? number + 1;
                var (runEvent, intact) = RunFormat.Decode(rows.GetValue(2) as byte[] ?? [], rows.GetValue(1) as string ?? "");
                stored = new StoredEvent(number, runEvent, intact);
            }
            catch (SqliteException)
            {
                (stored, broken) = (new StoredEvent(number + 1, Event: null, IsIntact: false), true);
            }

            yield return stored;
            if (broken)
                yield break;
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
                throw new RunFileException(_path, $"this run has format {version}, and this version reads up to {RunFormat.Version}. Update swarm.");

            // One transaction, so that every pass over a run that is still being written sees the same events.
            Number("BEGIN");
            if (Number("SELECT EXISTS (SELECT 1 FROM journal)") == 0)
                throw new RunFileException(_path, "this run was cut short before it began, and holds nothing. Run it again.");
        }
        catch (SqliteException error)
        {
            throw new RunFileException(_path, error.SqliteErrorCode switch
            {
                SqliteNotADatabase => NotARun,
                SqliteCorrupt => "this file is damaged or was only partly copied. Copy it again, with any -wal file beside it.",
                _ => $"this file cannot be opened ({error.Message}). Check that you may read it.",
            });
        }
    }

    private long Number(string sql)
    {
        using var command = _connection.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar() as long? ?? 0;
    }
}
