using ScottPlot;
using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Statistics;

namespace SwarmActors.Studies.Plots;

/// <summary>The small charts of a report, each as a PNG.</summary>
internal static class ReportCharts
{
    private const int Width = 360;
    private const int Height = 250;
    private const int PixelRatio = 2;
    private const int Bins = 15;
    private const int MaxDots = 400;

    private static readonly Color Blue = Color.FromHex("#0072B2");
    private static readonly Color Ink = Color.FromHex("#1A2330");

    /// <param name="levels">Values at which to draw a dashed line.</param>
    public static byte[] OverTime(List<ChairSample> samples, Func<ChairSample, double?> value, string title, double[] levels) =>
        Draw(title, "time (s)", plot =>
        {
            foreach (var level in levels)
                plot.Add.HorizontalLine(level, width: 1, Colors.Gray, LinePattern.Dashed);
            var known = samples.FindAll(sample => value(sample) is not null);
            plot.Add.ScatterLine(known.ConvertAll(sample => new Coordinates(sample.Time, value(sample)!.Value)), Blue).LineWidth =
                2;
            plot.Axes.SetLimits(
                0,
                Math.Max(1, samples[^1].Time),
                Math.Min(0, known.Min(value) ?? 0),
                1.1 * Math.Max(0.1, known.Max(value) ?? 0)
            );
        });

    public static byte[] Histogram(double[] values, string label) => Draw("Share of the time", label, plot =>
        {
            var step = PlotShapes.RoundStep(Math.Max(values.DefaultIfEmpty().Max(), 0.5), Bins);
            plot.Add.Bars(
                values
                    .CountBy(value => Math.Floor(value / step))
                    .Select(bin => new Bar
                    {
                        Position = (bin.Key + 0.5) * step,
                        Size = 0.92 * step,
                        Value = (double)bin.Value / values.Length,
                        FillColor = Blue,
                        LineWidth = 0,
                    })
                    .ToList()
            );
            plot.Axes.Margins(left: 0.05, right: 0.05, bottom: 0, top: 0.1);
        });

    /// <summary>A row for each condition, so that long names fit: its observations, and under them their mean and interval.</summary>
    public static byte[] ByCondition(ConditionComparison comparison, Metric metric) =>
        Draw(
            metric.Title,
            "",
            plot =>
            {
                var conditions = comparison.Conditions;
                foreach (var (row, condition) in conditions.Index())
                {
                    var dots = comparison
                        .Observations(condition, metric.Key)
                        .Values.Take(MaxDots)
                        .Select((value, n) => new Coordinates(value, -row + 0.05 + 0.25 * (n * 0.618 % 1)));
                    plot.Add.ScatterPoints(dots.ToList(), Blue.WithAlpha(0.5)).MarkerSize = 5;
                    if (comparison.Mean(condition, metric.Key) is not { Mean: var mean, Margin: var margin })
                        continue;
                    var bar = plot.Add.Line(mean - (margin ?? 0), -row - 0.15, mean + (margin ?? 0), -row - 0.15);
                    bar.Color = Ink;
                    bar.LineWidth = 2.5f;
                    plot.Add.Marker(mean, -row - 0.15, MarkerShape.FilledDiamond, size: 10, Ink);
                }

                plot.Axes.Left.SetTicks(
                    [.. conditions.Select((_, row) => (double)-row)],
                    [.. conditions.Select(each => each.Name.Length > 18 ? $"{each.Name[..8]}…{each.Name[^9..]}" : each.Name)]
                );
                PlotFont.Fit(plot.Axes.Left.TickLabelStyle, string.Concat(conditions.Select(each => each.Name)));
                plot.Axes.Margins(horizontal: 0.12, vertical: 0);
                plot.Axes.SetLimitsY(0.5 - conditions.Length, 0.5);
            },
            Math.Clamp(90 + 45 * comparison.Conditions.Length, 190, 1200)
        );

    /// <summary>Measured values as dots, each on a bar that shows the expected range, and a reference curve.</summary>
    public static byte[] AgainstRanges(
        string title,
        string xLabel,
        IEnumerable<(double X, double Y, double Least, double Most)> points,
        IEnumerable<(double X, double Y)> curve
    ) => Draw(title, xLabel, plot =>
        {
            plot.Add.ScatterLine(curve.Select(point => new Coordinates(point.X, point.Y)).ToList(), Colors.Gray);
            foreach (var (x, y, least, most) in points)
            {
                var bar = plot.Add.Line(x, least, x, most);
                (bar.Color, bar.LineWidth) = (Colors.LightGray, 6);
                plot.Add.Marker(x, y, MarkerShape.FilledCircle, size: 8, Blue);
            }

            plot.Axes.Margins(horizontal: 0.15, vertical: 0.1);
            plot.Axes.SetLimitsY(0, plot.Axes.GetLimits().Top);
        });

    private static byte[] Draw(string title, string xLabel, Action<Plot> fill, int height = Height)
    {
        PlotFont.Choose();
        using var plot = new Plot { ScaleFactor = PixelRatio };
        fill(plot);
        plot.Title(title, size: 13);
        plot.XLabel(xLabel, size: 12);
        plot.Axes.Bottom.Label.Bold = false;
        return plot.GetImageBytes(PixelRatio * Width, PixelRatio * height, ImageFormat.Png);
    }
}
