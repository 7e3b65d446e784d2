using System.IO.Hashing;

namespace SwarmActors.Studies.Jobs;

/// <summary>
/// The results of a command's finished jobs, by a hash of each job, so that the command can carry on after an interruption. Each is a line
/// of the hash, the result and a check sum. A line that a kill has cut short is passed over.
/// </summary>
public sealed class ResultLog : IDisposable
{
    private readonly Dictionary<string, byte[]> _earlier = [];
    private readonly Lock _lock = new();
    private readonly string _path;
    private readonly FileStream _file;
    private bool _isWritable = true;
    private bool _isEmpty;

    private ResultLog(string path)
    {
        _path = path;
        _file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        using var reader = new StreamReader(_file, bufferSize: 1 << 16, leaveOpen: true);
        while (reader.ReadLine() is { } line)
        {
            if (line.Split(' ') is [var key, var result, var sum] && sum == SumOf(key, result))
                _earlier[key] = Convert.FromBase64String(result);
        }

        _isEmpty = _earlier.Count == 0;
    }

    /// <summary>How many results it held when it was opened.</summary>
    public int Earlier => _earlier.Count;

    /// <summary>Null if the file cannot be written, or another command has it open.</summary>
    public static ResultLog? TryOpen(string path)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            return new ResultLog(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public byte[]? Find(byte[] job) => _earlier.GetValueOrDefault(KeyOf(job));

    /// <summary>A full disk ends the logging, and not the command.</summary>
    public void Add(byte[] job, byte[] result)
    {
        var key = KeyOf(job);
        var text = Convert.ToBase64String(result);
        lock (_lock)
        {
            try
            {
                _file.Write(_isWritable ? System.Text.Encoding.ASCII.GetBytes($"\n{key} {text} {SumOf(key, text)}") : []);
                _isEmpty = false;
            }
            catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
            {
                _isWritable = false;
            }
        }
    }

    /// <summary>The command has finished, so the file is deleted when it is closed.</summary>
    public void Discard() => _isEmpty = true;

    public void Dispose()
    {
        _file.Dispose();
        if (_isEmpty)
            File.Delete(_path);
    }

    private static string KeyOf(byte[] job) => Convert.ToHexStringLower(XxHash128.Hash(job));

    private static string SumOf(string key, string result) =>
        $"{XxHash3.HashToUInt64(System.Text.Encoding.ASCII.GetBytes(key + result)):x16}";
}
