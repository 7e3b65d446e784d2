using ScottPlot;
using SkiaSharp;

namespace SwarmActors.Studies.Plots;

/// <summary>One series in a legend.</summary>
public sealed record LegendEntry(string Text, Color Colour, MarkerShape Shape = MarkerShape.None);

/// <summary>The legend that a figure's plots share, in as many centred rows as it needs. Sizes are pixels.</summary>
internal sealed class FigureLegend
{
    private const float RowHeight = 17;
    private const float LineLength = 20;
    private const float Gap = 5;

    private readonly List<List<(LegendEntry Entry, float Width)>> _rows = [];
    private readonly float _width;

    public FigureLegend(IEnumerable<LegendEntry> entries, float width)
    {
        _width = width;
        foreach (var entry in entries)
        {
            var needed = LineLength + 3 * Gap + PlotFont.WidthOf(entry.Text);
            if (_rows is [] || _rows[^1].Sum(each => each.Width) + needed > width)
                _rows.Add([]);
            _rows[^1].Add((entry, needed));
        }
    }

    public float Height => _rows is [] ? 0 : _rows.Count * RowHeight + Gap;

    public void Draw(SKCanvas canvas)
    {
        using var paint = Paint.NewDisposablePaint();
        foreach (var (index, row) in _rows.Index())
        {
            var x = Math.Max(0, (_width - row.Sum(each => each.Width)) / 2);
            var y = Gap + (index + 0.5f) * RowHeight;
            foreach (var ((text, colour, shape), width) in row)
            {
                new LineStyle(1.5f, colour).Render(canvas, new PixelLine(x, y, x + LineLength, y), paint);
                new MarkerStyle(shape, 7, colour).Render(canvas, new Pixel(x + LineLength / 2, y), paint);
                var label = new LabelStyle
                {
                    Text = text,
                    FontSize = PlotFont.PrintSize,
                    Alignment = Alignment.MiddleLeft,
                };
                PlotFont.Fit(label);
                label.Render(canvas, new Pixel(x + LineLength + Gap, y + PlotFont.Drop), paint);
                x += width;
            }
        }
    }
}
