using ScottPlot;
using ScottPlot.Plottables;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Studies.Plots;

/// <summary>Drawing primitives that the plots share.</summary>
internal static class PlotShapes
{
    public static readonly Color Ink = Color.FromHex("#333333");
    public static readonly Color Faint = Color.FromHex("#DDDDDD");

    // Okabe and Ito's, which readers with colour blindness can tell apart.
    private static readonly Color[] SeriesColours = Color.FromHex([
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#CC79A7",
        "#E69F00",
        "#56B4E9",
        "#000000",
    ]);

    public static Color ColourOf(int series) => SeriesColours[series % SeriesColours.Length];

    /// <summary>Gives a plot a journal's style: no title, no grid, light labels, and no legend of its own.</summary>
    public static void ForPrint(this Plot plot, string xLabel, string yLabel)
    {
        plot.Title("");
        plot.HideGrid();
        plot.XLabel(xLabel, size: 13);
        plot.YLabel(yLabel, size: 13);
        plot.Axes.Bottom.Label.Bold = plot.Axes.Left.Label.Bold = false;
        plot.Axes.Bottom.MinimumSize = 0;
        plot.Axes.Left.TickLabelStyle.OffsetY = PlotFont.Drop;
        PlotFont.Fit(plot.Axes.Bottom.Label);
        plot.HideLegend();
    }

    public static Scatter Stroke(this Plot plot, IEnumerable<Vec2> points, Color colour, float width)
    {
        var line = plot.Add.ScatterLine(points.Select(At).ToArray(), colour);
        line.LineWidth = width;
        return line;
    }

    public static void Outline(this Plot plot, IEnumerable<Vec2> corners, Color edge, double opacity, float width = 1.5f)
    {
        var polygon = plot.Add.Polygon([.. corners.Select(At)]);
        polygon.LineColor = edge;
        polygon.LineWidth = width;
        polygon.FillColor = edge.WithAlpha(opacity);
    }

    /// <summary>Marks each point, and names the mark in the legend if it is given a label.</summary>
    public static void Dots(
        this Plot plot,
        IEnumerable<Vec2> points,
        MarkerShape shape,
        float size,
        Color colour,
        string label = ""
    )
    {
        if (points.Select(At).ToArray() is not [_, ..] coordinates)
            return;

        var dots = plot.Add.ScatterPoints(coordinates, colour);
        dots.MarkerShape = shape;
        dots.MarkerSize = size;
        dots.MarkerLineWidth = 2;
        dots.LegendText = label;
    }

    public static Text Label(this Plot plot, string text, Vec2 at, Alignment alignment, float size = 13)
    {
        var label = plot.Add.Text(text, At(at));
        label.LabelAlignment = alignment;
        label.LabelFontSize = size;
        label.LabelFontColor = Ink;
        return label;
    }

    /// <summary>A body's name in its colour, on a white background that keeps it legible over the paths.</summary>
    public static void Name(this Plot plot, Track track, Vec2 at, Alignment alignment)
    {
        var label = plot.Label(track.Body.Name, at, alignment);
        PlotFont.Fit(label.LabelStyle);
        label.LabelFontColor = track.Colour.Darken(0.25);
        label.LabelBackgroundColor = Colors.White.WithAlpha(0.8);
    }

    /// <summary>A body's path. It is dashed for a leader, predator or target, which is only a point.</summary>
    public static void Trail(this Plot plot, PlotTracks tracks, Track track, Func<TrackPoint, Vec2> project) =>
        plot.Stroke(track.Points.Select(project), track.Colour, tracks.WidthOf(track)).LinePattern = track.Body.Kind.IsMark()
            ? LinePattern.DenselyDashed
            : LinePattern.Solid;

    public static void Contacts(this Plot plot, PlotTracks tracks, Func<TrackPoint, Vec2> project)
    {
        plot.Dots(
            tracks.Contacts.Where(c => c.AtFault).Select(c => project(c.Where)),
            MarkerShape.Asterisk,
            16,
            Colors.Red,
            "at-fault contact"
        );
        plot.Dots(
            tracks.Contacts.Where(c => !c.AtFault).Select(c => project(c.Where)),
            MarkerShape.OpenDiamond,
            14,
            Ink,
            "a car was run into"
        );
    }

    public static void Show(this Plot plot, Bounds bounds, double margin)
    {
        var pad = Math.Max(bounds.Size.X, bounds.Size.Y) * margin;
        plot.Axes.SetLimits(bounds.Low.X - pad, bounds.High.X + pad, bounds.Low.Y - pad, bounds.High.Y + pad);
        plot.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(plot.Axes.Bottom, plot.Axes.Left));
    }

    /// <summary>The step of 1, 2 or 5 times a power of ten that cuts a span into at most this many parts.</summary>
    public static double RoundStep(double span, int parts)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(span / parts)));
        return power
            * (span / parts / power) switch
            {
                <= 1 => 1,
                <= 2 => 2,
                <= 5 => 5,
                _ => 10,
            };
    }

    private static Coordinates At(Vec2 point) => new(point.X, point.Y);
}
