using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using SwarmActors.Scenarios.Files;
using SwarmActors.Trials.Files;

namespace SwarmActors.Experiments.Records;

/// <summary>A file of events, one JSON object to a line. It is only added to, and each event is on the disk before it counts.</summary>
internal sealed class StudyLog : IDisposable
{
    private static readonly JsonSerializerOptions Format = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private readonly Lock _lock = new();
    private readonly FileStream _writeLock;
    private readonly FileStream _file;

    private StudyLog(FileStream writeLock, string path)
    {
        _writeLock = writeLock;
        _file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);
    }

    /// <summary>Opens it for this process alone to add to. Null if another has it.</summary>
    public static StudyLog? TryOpen(string path)
    {
        OutputFile.CreateFolderOf(path);
        FileStream writeLock;
        try
        {
            writeLock = File.Open(
                Path.Combine(Path.GetDirectoryName(path)!, ".lock"),
                FileMode.OpenOrCreate,
                FileAccess.Write,
                FileShare.None
            );
        }
        catch (IOException)
        {
            return null;
        }

        // A power cut may have left half a line, which never counted.
        var log = new StudyLog(writeLock, path);
        log._file.SetLength(WholeLinesOf(path).Length);
        log._file.Seek(0, SeekOrigin.End);
        return log;
    }

    /// <exception cref="BadInputException">A line is damaged.</exception>
    public static List<StudyEvent> Read(string path)
    {
        var lines = File.Exists(path) ? Encoding.UTF8.GetString(WholeLinesOf(path)).TrimStart('\uFEFF').Split('\n') : [];
        return
        [
            .. lines
                .Index()
                .Where(line => !string.IsNullOrWhiteSpace(line.Item))
                .Select(line => Parse(line.Item, new SourceLocation(path, line.Index + 1, 1))),
        ];
    }

    public static string JsonOf(StudyEvent entry) => JsonSerializer.Serialize(entry, Format);

    public void Append(StudyEvent entry)
    {
        lock (_lock)
        {
            var length = _file.Length;
            try
            {
                _file.Write(Encoding.UTF8.GetBytes(JsonOf(entry) + '\n'));
                _file.Flush(flushToDisk: true);
            }
            catch (IOException)
            {
                _file.SetLength(length);
                throw;
            }
        }
    }

    public void Dispose()
    {
        _file.Dispose();
        _writeLock.Dispose();
    }

    private static byte[] WholeLinesOf(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        var bytes = new byte[file.Length];
        file.ReadExactly(bytes);
        return bytes[..(Array.LastIndexOf(bytes, (byte)'\n') + 1)];
    }

    private static StudyEvent Parse(string line, SourceLocation at)
    {
        try
        {
            return JsonSerializer.Deserialize<StudyEvent>(line, Format) ?? throw new JsonException();
        }
        catch (Exception error) when (error is JsonException or NotSupportedException)
        {
            throw new BadInputException(
                at,
                "this line is damaged, or a later version of swarm wrote it. Restore the file from a copy, or update swarm."
            );
        }
    }
}
