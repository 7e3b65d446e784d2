using System.Reflection;
using ScottPlot;
using SkiaSharp;

namespace SwarmActors.Studies.Plots;

/// <summary>Chooses the font for plots: a common system font, or the bundled Inter if none is installed.</summary>
internal sealed class PlotFont : IFontResolver
{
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

    public static void Choose() => Fonts.Default = Chosen.Value;

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) =>
        CreateTypeface(fontName, bold: weight >= FontWeight.SemiBold, italic: false);

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic)
    {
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
