namespace SwarmActors.Scenarios.Files;

/// <summary>Finds and reads a file that a scenario names.</summary>
public static class InputFile
{
    /// <param name="written">With either kind of slash.</param>
    public static string PathIn(string folder, string written) => Path.Combine(folder, written.Replace('\\', '/'));

    /// <summary>The file's bytes, or null after reporting an error.</summary>
    /// <param name="errorAt">Where the file was named, which is where errors are reported.</param>
    public static byte[]? Read(string path, SourceLocation errorAt, Problems problems)
    {
        problems.Files.Add(path);
        try
        {
            if (ReadWithinLimit(path) is { } bytes)
                return bytes;
            Refuse(path, errorAt, problems, $"is larger than {InputLimits.Megabytes} MB. Check that it is the right file");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var fault =
                Directory.Exists(path) ? "is a folder. Name a file"
                : File.Exists(path) ? "cannot be read. Check its permissions"
                : errorAt == new SourceLocation(path) ? "does not exist. Check the path"
                : "does not exist. Check the path, which is relative to the file that names it";
            Refuse(path, errorAt, problems, fault);
        }

        return null;
    }

    public static void Refuse(string path, SourceLocation errorAt, Problems problems, string fault) =>
        problems.Error(errorAt, $"{(errorAt == new SourceLocation(path) ? "this" : $"the file \"{path}\"")} {fault}.");

    // A pipe or a device has no known length, so the limit is also checked while reading.
    private static byte[]? ReadWithinLimit(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        var length = file.CanSeek ? file.Length : 0;
        if (length > InputLimits.Megabytes << 20)
            return null;

        using var bytes = new MemoryStream((int)length);
        var block = new byte[1 << 16];
        while (file.Read(block) is var count and > 0)
        {
            bytes.Write(block, 0, count);
            if (bytes.Length > InputLimits.Megabytes << 20)
                return null;
        }

        return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
    }
}
