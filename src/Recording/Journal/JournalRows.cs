using MessagePack;
using Microsoft.Data.Sqlite;

namespace SwarmActors.Recording.Journal;

/// <summary>One event as the journal's table holds it.</summary>
[MessagePackObject]
public sealed record JournalRow(
    [property: Key(0)] long Number,
    [property: Key(1)] long Created,
    [property: Key(2)] string Manifest,
    [property: Key(3)] byte[] Message,
    [property: Key(4)] string Writer
);

/// <summary>Reads the rows of a file that may still be recording, to be copied as they are.</summary>
public static class JournalRows
{
    private const int MaxBytesPerRead = 100_000;

    public static long Count(string path)
    {
        using var connection = Open(path);
        using var command = new SqliteCommand("SELECT max(ordering) FROM journal", connection);
        return command.ExecuteScalar() as long? ?? 0;
    }

    /// <summary>
    /// Reads the rows after <paramref name="after"/>, until they pass a limit in bytes. A large row is still read whole.
    /// </summary>
    public static ImmutableArray<JournalRow> Read(string path, long after)
    {
        using var connection = Open(path);
        using var command = new SqliteCommand(
            $"SELECT ordering, created, manifest, message, writer_uuid FROM journal WHERE ordering > {after} ORDER BY ordering",
            connection
        );
        using var row = command.ExecuteReader();
        var rows = ImmutableArray.CreateBuilder<JournalRow>();
        for (var bytes = 0; bytes < MaxBytesPerRead && row.Read(); bytes += rows[^1].Message.Length)
        {
            rows.Add(
                new JournalRow(row.GetInt64(0), row.GetInt64(1), row.GetString(2), (byte[])row.GetValue(3), row.GetString(4))
            );
        }

        return rows.DrainToImmutable();
    }

    private static SqliteConnection Open(string path)
    {
        var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = Path.GetFullPath(path),
                Mode = SqliteOpenMode.ReadOnly,
                Pooling = false,
            }.ToString()
        );
        connection.Open();
        return connection;
    }
}
