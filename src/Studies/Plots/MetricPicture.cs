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
    public Figure ToFigure(IReadOnlyList<Metric> metrics, double millimetres, string? xLabel) =>
        Figure.ForPrint(
            [.. metrics.Select(metric => (Action<Plot>)(plot => Draw(plot, metric, xLabel ?? _labels[0])))],
            millimetres,
            aspect: 0.8
        ) with
        {
            Texts = [xLabel ?? _labels[0], legend ?? "", .. comparison.Conditions.Select(condition => condition.Name)],
        };

    private void Draw(Plot plot, Metric metric, string xLabel)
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
            ).LegendText = series.Key;
        }

        plot.Axes.Bottom.SetTicks(places, [.. factor.Levels]);
        PlotFont.Fit(plot.Axes.Bottom.TickLabelStyle, string.Concat(factor.Levels));
        plot.Axes.Margins(horizontal: 0, vertical: 0.1);
        plot.Axes.SetLimitsX(places[0] - step / 2, places[^1] + step / 2);
        plot.ForPrint(xLabel, metric.Title);
    }

    private ScottPlot.Plottables.Scatter DrawSeries(
        Plot plot,
        string key,
        List<(double X, StudyCondition Condition)> points,
        int index,
        bool isJoined
    )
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
        return line;
    }

    private string LevelOf(StudyCondition condition) =>
        _labels is [var label, _, ..] ? ConditionComparison.ValueOf(condition.Rows[0], label) : condition.Name;

    private string SeriesOf(StudyCondition condition) =>
        legend is null || _labels is [_]
            ? ConditionComparison.DescribeLevels(condition.Rows[0], _labels.Skip(1))
            : $"{legend} {string.Join(", ", _labels.Skip(1).Select(label => ConditionComparison.ValueOf(condition.Rows[0], label)))}";
}
