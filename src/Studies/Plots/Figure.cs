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

/// <summary>Plots in rows, and the size at which they are written.</summary>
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

    public ImmutableArray<LegendEntry> Legend { get; init; } = [];

    private int Columns => ColumnsFor(Panels.Length);

    private float Width => Panel.Width * Columns;

    private float Height => new FigureLegend(Legend, Width).Height + Panel.Height * ((Panels.Length + Columns - 1) / Columns);

    /// <param name="aspect">Each plot's height over its width.</param>
    internal static Figure ForPrint(ImmutableArray<Action<Plot>> panels, double millimetres, double aspect) =>
        new(panels, PanelFor(panels.Length, millimetres, aspect), IsForPrint: true);

    internal static PixelSize PanelFor(int panels, double millimetres, double aspect)
    {
        var width = millimetres / MillimetresPerPixel / ColumnsFor(panels);
        return new PixelSize(width, width * aspect);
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

    private static int ColumnsFor(int panels) => Math.Min(panels, 2);

    private void WritePng(Stream output)
    {
        var scale = IsForPrint ? DotsPerPixel : 1;
        using var surface = SKSurface.Create(new SKImageInfo((int)(Width * scale), (int)(Height * scale)));
        surface.Canvas.Scale(scale);
        Draw(surface.Canvas);
        using var image = surface.Snapshot();
        using var png = image.Encode(SKEncodedImageFormat.Png, quality: 100);
        output.Write(png.AsSpan());
    }

    private void WriteSvg(Stream output)
    {
        using var svg = new MemoryStream();
        using (var canvas = SKSvgCanvas.Create(SKRect.Create(Width, Height), IsForPrint ? svg : output))
            Draw(canvas);
        if (!IsForPrint)
            return;

        svg.Position = 0;
        var root = XElement.Load(svg, LoadOptions.PreserveWhitespace);
        root.SetAttributeValue("viewBox", $"0 0 {Width:0.##} {Height:0.##}");
        root.SetAttributeValue("width", $"{Width * MillimetresPerPixel:0.##}mm");
        root.SetAttributeValue("height", $"{Height * MillimetresPerPixel:0.##}mm");
        root.Save(output, SaveOptions.DisableFormatting);
    }

    private void WritePdf(Stream output)
    {
        using var document = SKDocument.CreatePdf(output);
        var canvas = document.BeginPage(Width * PointsPerPixel, Height * PointsPerPixel);
        canvas.Scale(PointsPerPixel);
        Draw(canvas);
        document.Close();
    }

    private void Draw(SKCanvas canvas)
    {
        PlotFont.Choose();
        using var white = new SKPaint { Color = SKColors.White };
        canvas.DrawRect(0, 0, Width, Height, white);
        var legend = new FigureLegend(Legend, Width);
        legend.Draw(canvas);
        foreach (var (index, fill) in Panels.Index())
        {
            using var plot = new Plot();
            plot.RenderManager.ClearCanvasBeforeEachRender = false;
            fill(plot);
            var corner = new Pixel(Panel.Width * (index % Columns), legend.Height + Panel.Height * (index / Columns));
            plot.Render(canvas, new PixelRect(corner, Panel));
        }
    }
}
