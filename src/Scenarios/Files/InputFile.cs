namespace SwarmActors.Scenarios.Files;

/// <summary>Finds and reads a file that a scenario names.</summary>
public static class InputFile
{
    /// <param name="written">With either kind of slash.</param>
    public static string PathIn(string folder, string written) => Path.Combine(folder, written.Replace('\\', '/'));

    /// <summary>The file's bytes, or null after saying why not.</summary>
    /// <param name="blame">Where the file was asked for.</param>
    public static byte[]? Read(string path, Location blame, Problems problems)
    {
        problems.Files.Add(path);
        try
        {
            if (ReadWithinLimit(path) is { } bytes)
                return bytes;
            Refuse(path, blame, problems, $"is larger than {Limits.Megabytes} MB. Check that it is the right file");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var fault =
                Directory.Exists(path) ? "is a folder. Name a file"
                : File.Exists(path) ? "cannot be read. Check its permissions"
                : "does not exist. Check the path, which is relative to the file that names it";
            Refuse(path, blame, problems, fault);
        }

        return null;
    }

    public static void Refuse(string path, Location blame, Problems problems, string fault) =>
        problems.Error(blame, $"{(blame == new Location(path) ? "this" : $"the file \"{path}\"")} {fault}.");

    // A pipe or a device does not say how long it is, so the limit is kept while reading.
    private static byte[]? ReadWithinLimit(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        var length = file.CanSeek ? file.Length : 0;
        if (length > Limits.Megabytes << 20)
            return null;

        using var bytes = new MemoryStream((int)length);
        var block = new byte[1 << 16];
        while (file.Read(block) is var count and > 0)
        {
            bytes.Write(block, 0, count);
            if (bytes.Length > Limits.Megabytes << 20)
                return null;
        }

        return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
    }
}
