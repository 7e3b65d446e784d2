using System.Text;

namespace SwarmActors.Scenarios.Files;

/// <summary>The one place where a file that someone saved becomes text.</summary>
internal static class TextFile
{
    private const int MostMegabytes = 64;

    private static readonly Encoding StrictUtf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    /// <summary>The file's text with plain line feeds, or null after saying why not.</summary>
    /// <param name="blame">Where the file was asked for.</param>
    public static string? Read(string path, Location blame, Problems problems)
    {
        string fault;
        try
        {
            if (ReadBytes(path) is not { } bytes)
                fault = $"is larger than {MostMegabytes} MB. Check that it is the right file";
            else if (Decode(bytes) is var text && text.Contains('\0'))
                fault = "is not a text file. Check that it is the right file";
            else
                return text.Replace("\r\n", "\n").Replace('\r', '\n');
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            fault = Directory.Exists(path) ? "is a folder. Name a file"
                : File.Exists(path) ? "cannot be read. Check its permissions"
                : "does not exist. Check the path; in a scenario, it is relative to the scenario's file";
        }

        problems.Error(blame, $"{(blame.File == path ? "this" : $"the file \"{path}\"")} {fault}.");
        return null;
    }

    // A pipe or a device does not say how long it is, so the limit is kept while reading.
    private static byte[]? ReadBytes(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var bytes = new MemoryStream();
        var block = new byte[1 << 16];
        while (file.Read(block) is var count and > 0)
        {
            bytes.Write(block, 0, count);
            if (bytes.Length > MostMegabytes << 20)
                return null;
        }

        return bytes.ToArray();
    }

    private static string Decode(byte[] bytes)
    {
        try
        {
            return Decode(bytes, bytes switch { [> 0, 0, ..] => Encoding.Unicode, [0, > 0, ..] => Encoding.BigEndianUnicode, _ => StrictUtf8 });
        }
        catch (DecoderFallbackException)
        {
            // What Excel and older Windows editors write in Western Europe and the Americas.
            return Decode(bytes, CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1);
        }
    }

    private static string Decode(byte[] bytes, Encoding unlessMarked)
    {
        using var reader = new StreamReader(new MemoryStream(bytes), unlessMarked, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd();
    }
}
