using ScottPlot;
using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Statistics;

namespace SwarmActors.Studies.Plots;

/// <summary>
/// Draws metrics against a comparison's first factor, with a series for each combination of the others. A mark is a mean with its 95%
/// interval, and a faint dot is one observation.
/// </summary>
/// <param name="legend">The words before each series' levels; null for the factors' names.</param>
public sealed class MetricPicture(ConditionComparison comparison, string? legend = null)
{
    private const int MaxDots = 100;

    // Pixels of a plot that an axis and the margins take.
    private const float AxisRoom = 85;

    // The share of the distance between two levels over which the series are spread, so that their intervals do not hide each other.
    private const double Spread = 0.3;

    private static readonly MarkerShape[] Shapes =
    [
        MarkerShape.FilledCircle,
        MarkerShape.FilledSquare,
        MarkerShape.FilledTriangleUp,
        MarkerShape.FilledDiamond,
    ];

    private readonly ImmutableArray<string> _labels = comparison.By.IsEmpty ? ["scenario"] : comparison.By;

    /// <param name="xLabel">Null for the factor's name.</param>
    public Figure ToFigure(IReadOnlyList<Metric> metrics, double millimetres, string? xLabel)
    {
        var panel = Figure.PanelFor(metrics.Count, millimetres, aspect: 0.8);
        var series = comparison.Conditions.Select(SeriesOf).Distinct().Where(name => name != "");
        return new Figure(
            [.. metrics.Select(metric => (Action<Plot>)(plot => Draw(plot, panel, metric, xLabel ?? _labels[0])))],
            panel,
            IsForPrint: true
        )
        {
            Texts = [xLabel ?? _labels[0], legend ?? "", .. comparison.Conditions.Select(condition => condition.Name)],
            Legend =
            [
                .. series.Select(
                    (name, index) => new LegendEntry(name, PlotShapes.ColourOf(index), Shapes[index % Shapes.Length])
                ),
            ],
        };
    }

    /// <summary>Levels that are too wide for their places are broken into lines, or else slanted.</summary>
    private static void LabelLevels(IXAxis axis, double[] places, ImmutableArray<string> levels, float room)
    {
        string[] wrapped = [.. levels.Select(level => PlotFont.Wrap(level, room))];
        var fits = wrapped.SelectMany(level => level.Split('\n')).All(line => PlotFont.WidthOf(line) <= room);
        axis.SetTicks(places, fits ? wrapped : [.. levels]);
        PlotFont.Fit(axis.TickLabelStyle, string.Concat(levels));
        if (fits)
            return;

        axis.TickLabelStyle.Rotation = -45;
        axis.TickLabelStyle.Alignment = Alignment.UpperRight;
        axis.MinimumSize = 0.71f * levels.Max(PlotFont.WidthOf) + 45;
    }

    private void Draw(Plot plot, PixelSize panel, Metric metric, string xLabel)
    {
        var factor = Factor.Of(_labels[0], comparison.Conditions.Select(LevelOf));
        double[] places = [.. factor.Values ?? Enumerable.Range(0, factor.Levels.Length).Select(level => (double)level)];
        var step = places.Zip(places.Skip(1), (a, b) => b - a).DefaultIfEmpty(1).Min();
        var allSeries = comparison.Conditions.GroupBy(SeriesOf).ToList();
        foreach (var (index, series) in allSeries.Index())
        {
            var shift = step * Spread * (index - (allSeries.Count - 1) / 2.0) / allSeries.Count;
            var points = series.Select(condition =>
                (X: places[factor.Levels.IndexOf(LevelOf(condition))] + shift, Condition: condition)
            );
            DrawSeries(
                plot,
                metric.Key,
                [.. points.OrderBy(point => point.X)],
                index,
                isJoined: factor.Values is not null || allSeries.Count > 1
            );
        }

        plot.Axes.Margins(horizontal: 0, vertical: 0.1);
        plot.Axes.SetLimitsX(places[0] - step / 2, places[^1] + step / 2);
        plot.ForPrint(PlotFont.Wrap(xLabel, panel.Width - AxisRoom), PlotFont.Wrap(metric.Title, panel.Height - AxisRoom));
        PlotFont.Fit(plot.Axes.Left.Label);
        LabelLevels(
            plot.Axes.Bottom,
            places,
            factor.Levels,
            (float)((panel.Width - AxisRoom) * step / (places[^1] - places[0] + step))
        );
    }

    private void DrawSeries(Plot plot, string key, List<(double X, StudyCondition Condition)> points, int index, bool isJoined)
    {
        var colour = PlotShapes.ColourOf(index);
        List<Coordinates> means = [];
        foreach (var (x, condition) in points)
        {
            if (comparison.Mean(condition, key) is not { } estimate)
                continue;

            var dots = comparison.Observations(condition, key).Values.Take(MaxDots).Select(value => new Coordinates(x, value));
            plot.Add.ScatterPoints(dots.ToList(), colour.WithAlpha(0.25)).MarkerSize = 3.5f;
            var bar = plot.Add.ErrorBar([x], [estimate.Mean], [estimate.Margin ?? 0]);
            bar.Color = colour;
            bar.LineWidth = 1.5f;
            means.Add(new Coordinates(x, estimate.Mean));
        }

        var line = plot.Add.Scatter(means, colour);
        line.LineWidth = isJoined ? 1.5f : 0;
        line.MarkerShape = Shapes[index % Shapes.Length];
        line.MarkerSize = 7;
    }

    private string LevelOf(StudyCondition condition) =>
        _labels is [var label, _, ..] ? ConditionComparison.ValueOf(condition.Rows[0], label) : condition.Name;

    private string SeriesOf(StudyCondition condition) =>
        legend is null || _labels is [_]
            ? ConditionComparison.DescribeLevels(condition.Rows[0], _labels.Skip(1))
            : $"{legend} {string.Join(", ", _labels.Skip(1).Select(label => ConditionComparison.ValueOf(condition.Rows[0], label)))}";
}
