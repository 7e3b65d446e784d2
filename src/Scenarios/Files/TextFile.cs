using System.Text;

namespace SwarmActors.Scenarios.Files;

/// <summary>Reads a user's text file, in any usual encoding and with any line endings.</summary>
public static class TextFile
{
    private static readonly Encoding StrictUtf8 = new UTF8Encoding(
        encoderShouldEmitUTF8Identifier: false,
        throwOnInvalidBytes: true
    );

    /// <summary>The file's text with plain line feeds, or null after reporting an error.</summary>
    /// <param name="errorAt">Where the file was named, which is where errors are reported.</param>
    public static string? Read(string path, SourceLocation errorAt, Problems problems)
    {
        if (InputFile.Read(path, errorAt, problems) is not { } bytes)
            return null;

        var text = Decode(bytes).Replace("\r\n", "\n").Replace('\r', '\n');
        var fault =
            text.Contains('\0') ? "is not a text file"
            : text.AsSpan().Count('\n') > InputLimits.Lines ? $"has more than {InputLimits.Lines:N0} lines"
            : null;
        if (fault is null)
            return text;

        InputFile.Refuse(path, errorAt, problems, $"{fault}. Check that it is the right file");
        return null;
    }

    private static string Decode(byte[] bytes)
    {
        try
        {
            return Decode(
                bytes,
                bytes switch
                {
                    [> 0, 0, ..] => Encoding.Unicode,
                    [0, > 0, ..] => Encoding.BigEndianUnicode,
                    _ => StrictUtf8,
                }
            );
        }
        catch (DecoderFallbackException)
        {
            // What Excel and older Windows editors write in Western Europe and the Americas.
            return Decode(bytes, CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1);
        }
    }

    private static string Decode(byte[] bytes, Encoding defaultEncoding)
    {
        using var reader = new StreamReader(new MemoryStream(bytes), defaultEncoding, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd();
    }
}
