using System.Xml.Linq;
using ScottPlot;
using SkiaSharp;

namespace SwarmActors.Studies.Plots;

public enum PictureFormat
{
    Png,
    Svg,
    Pdf,
}

/// <summary>Plots side by side, and the size at which they are written.</summary>
/// <param name="Panel">The pixels of each plot.</param>
/// <param name="IsForPrint">Whether it has a size in millimetres. A PNG then has 432 dots to the inch.</param>
public sealed record Figure(ImmutableArray<Action<Plot>> Panels, PixelSize Panel, bool IsForPrint)
{
    /// <summary>The usual widths of one and of two columns of a journal, in millimetres.</summary>
    public const double OneColumn = 85;
    public const double TwoColumns = 180;

    // Text of 12 pixels is then printed at 8 points.
    private const float PointsPerPixel = 2 / 3f;
    private const double MillimetresPerPixel = PointsPerPixel * 25.4 / 72;
    private const int DotsPerPixel = 4;

    /// <summary>The users' texts in it.</summary>
    public ImmutableArray<string> Texts { get; init; } = [];

    /// <summary>Those of the texts for which no installed font has the letters.</summary>
    public ImmutableArray<string> UndrawableTexts => Texts.RemoveAll(text => PlotFont.For(text) is not null);

    private float Width => Panel.Width * Panels.Length;

    /// <param name="aspect">Each plot's height over its width.</param>
    internal static Figure ForPrint(ImmutableArray<Action<Plot>> panels, double millimetres, double aspect)
    {
        var width = millimetres / MillimetresPerPixel / panels.Length;
        return new Figure(panels, new PixelSize(width, width * aspect), IsForPrint: true);
    }

    // Skia writes from native code, through which a disk's exception could not pass. So each format is made in memory.
    public void Write(PictureFormat format, Stream output)
    {
        using var picture = new MemoryStream();
        Action<Stream> write = format switch
        {
            PictureFormat.Png => WritePng,
            PictureFormat.Svg => WriteSvg,
            _ => WritePdf,
        };
        write(picture);
        picture.WriteTo(output);
    }

    private void WritePng(Stream output)
    {
        var scale = IsForPrint ? DotsPerPixel : 1;
        using var surface = SKSurface.Create(new SKImageInfo((int)(Width * scale), (int)(Panel.Height * scale)));
        surface.Canvas.Scale(scale);
        Draw(surface.Canvas);
        using var image = surface.Snapshot();
        using var png = image.Encode(SKEncodedImageFormat.Png, quality: 100);
        output.Write(png.AsSpan());
    }

    private void WriteSvg(Stream output)
    {
        using var svg = new MemoryStream();
        using (var canvas = SKSvgCanvas.Create(SKRect.Create(Width, Panel.Height), IsForPrint ? svg : output))
            Draw(canvas);
        if (!IsForPrint)
            return;

        svg.Position = 0;
        var root = XElement.Load(svg, LoadOptions.PreserveWhitespace);
        root.SetAttributeValue("viewBox", $"0 0 {Width:0.##} {Panel.Height:0.##}");
        root.SetAttributeValue("width", $"{Width * MillimetresPerPixel:0.##}mm");
        root.SetAttributeValue("height", $"{Panel.Height * MillimetresPerPixel:0.##}mm");
        root.Save(output, SaveOptions.DisableFormatting);
    }

    private void WritePdf(Stream output)
    {
        using var document = SKDocument.CreatePdf(output);
        var canvas = document.BeginPage(Width * PointsPerPixel, Panel.Height * PointsPerPixel);
        canvas.Scale(PointsPerPixel);
        Draw(canvas);
        document.Close();
    }

    private void Draw(SKCanvas canvas)
    {
        PlotFont.Choose();
        foreach (var (index, fill) in Panels.Index())
        {
            using var plot = new Plot();
            plot.RenderManager.ClearCanvasBeforeEachRender = false;
            fill(plot);
            plot.Render(
                canvas,
                new PixelRect(left: Panel.Width * index, right: Panel.Width * (index + 1), bottom: Panel.Height, top: 0)
            );
        }
    }
}
