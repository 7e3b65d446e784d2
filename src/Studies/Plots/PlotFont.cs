using System.Reflection;
using ScottPlot;
using SkiaSharp;

namespace SwarmActors.Studies.Plots;

/// <summary>Chooses the font for plots: a common system font, or the bundled Inter if none is installed.</summary>
internal sealed class PlotFont : IFontResolver
{
    /// <summary>Pixels: the size of a figure's text, and by how much shaped text must be lowered to be centred.</summary>
    public const float PrintSize = 12;
    public const float Drop = 2.5f;

    private const string BundledFont = "Inter";

    private static readonly string[] PreferredFonts =
    [
        "Segoe UI",
        "Helvetica",
        "Arial",
        "Liberation Sans",
        "DejaVu Sans",
        "Noto Sans",
    ];

    private static readonly Lazy<string> Chosen = new(() =>
    {
        if (PreferredFonts.Intersect(SKFontManager.Default.FontFamilies).FirstOrDefault() is { } installed)
            return installed;

        Fonts.FontResolvers.Insert(0, new PlotFont());
        return BundledFont;
    });

    public static void Choose()
    {
        Fonts.Default = Chosen.Value;

        // Text is shaped by HarfBuzz, which joins Arabic letters and sets them from right to left.
        LabelStyle.RTLSupport = true;
    }

    /// <summary>The chosen font if it has all the letters of a user's text, or else an installed one that has. Null if none has.</summary>
    public static string? For(string text)
    {
        var letters = text.EnumerateRunes().Where(letter => !letter.IsAscii).Select(letter => letter.Value).ToArray();
        return letters is []
            ? Chosen.Value
            : SKFontManager.Default.FontFamilies.Order(StringComparer.Ordinal).Prepend(Chosen.Value).FirstOrDefault(HasLetters);

        bool HasLetters(string family)
        {
            using var font = new SKFont(Fonts.GetTypeface(family, bold: false, italic: false));
            return font.ContainsGlyphs([.. letters, 'a']);
        }
    }

    /// <summary>A font that has the text's letters, if there is one.</summary>
    public static SKFont Create(string text, float size) =>
        new(Fonts.GetTypeface(For(text) ?? Chosen.Value, bold: false, italic: false), size);

    /// <summary>Pixels that one line of a figure's text takes.</summary>
    public static float WidthOf(string text)
    {
        using var font = Create(text, PrintSize);
        return font.MeasureText(text);
    }

    /// <summary>Breaks a text at its spaces into lines of at most so many pixels.</summary>
    public static string Wrap(string text, float width) =>
        text.Split(' ')
            .Aggregate((lines, word) => lines + (WidthOf($"{lines.Split('\n')[^1]} {word}") > width ? '\n' : ' ') + word);

    /// <summary>Makes a label use a font that has its letters, if there is one.</summary>
    public static void Fit(LabelStyle label, string? text = null) => label.FontName = For(text ?? label.Text) ?? Chosen.Value;

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) =>
        CreateTypeface(fontName, bold: weight >= FontWeight.SemiBold, italic: false);

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic)
    {
        if (fontName != BundledFont && SKFontManager.Default.FontFamilies.Contains(fontName))
            return null;

        using var data = SKData.CreateCopy(Unpack(bold ? "Inter-Bold.ttf" : "Inter-Regular.ttf"));
        return SKTypeface.FromData(data);
    }

    // Avalonia keeps an assembly's files in one resource: the length of an index, the index, and then the files.
    private static byte[] Unpack(string name)
    {
        using var package = new BinaryReader(typeof(PlotFont).Assembly.GetManifestResourceStream("Inter.dll")!);
        var assembly = Assembly.Load(package.ReadBytes((int)package.BaseStream.Length));
        using var files = new BinaryReader(assembly.GetManifestResourceStream("!AvaloniaResources")!);
        var indexLength = files.ReadInt32();
        _ = files.ReadInt32();
        var count = files.ReadInt32();
        var (_, offset, length) = Enumerable
            .Range(0, count)
            .Select(_ => (Path: files.ReadString(), files.ReadInt32(), files.ReadInt32()))
            .First(file => file.Path.EndsWith(name, StringComparison.Ordinal));
        files.BaseStream.Position = sizeof(int) + indexLength + offset;
        return files.ReadBytes(length);
    }
}
