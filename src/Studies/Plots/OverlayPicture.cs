using ScottPlot;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Studies.Metrics;

namespace SwarmActors.Studies.Plots;

/// <summary>One run of an overlay.</summary>
/// <param name="Series">The runs of one series have one colour.</param>
public sealed record OverlaidRun(string Series, PlotTracks Tracks, IReadOnlyList<ChairSample> Samples);

/// <summary>Draws runs over each other: their paths in the first one's room, or the wheelchair's speed or gap over time.</summary>
public sealed class OverlayPicture(IReadOnlyList<OverlaidRun> runs)
{
    private readonly List<IGrouping<string, OverlaidRun>> _series = [.. runs.GroupBy(run => run.Series)];

    public Figure ToFigure(PlotView view, double millimetres) =>
        Figure.ForPrint([plot => Draw(plot, view)], millimetres, aspect: view == PlotView.Paths ? 1.1 : 0.7) with
        {
            Texts = [.. _series.Select(series => series.Key)],
            Legend = _series is [_]
                ? []
                : [.. _series.Select((series, index) => new LegendEntry(series.Key, PlotShapes.ColourOf(index)))],
        };

    private static IEnumerable<Vec2> PathOf(Track track) => track.Points.Select(point => point.State.Position);

    // The cars are faint beside a wheelchair.
    private static IEnumerable<(IEnumerable<Vec2> Points, bool IsFaint)> LinesOf(OverlaidRun run, PlotView view) =>
        view == PlotView.Paths
            ? from track in run.Tracks.Movers
              where track.Body.Kind is BodyKind.Car or BodyKind.Wheelchair
              select (PathOf(track), track.Body.Kind == BodyKind.Car && run.Tracks.Scenario.Wheelchair is not null)
            :
            [
                (
                    from sample in run.Samples
                    let value = view == PlotView.Speed ? sample.Speed : sample.Gap
                    where value is not null && sample.Time >= run.Tracks.From && sample.Time <= run.Tracks.To
                    select new Vec2(sample.Time, value.Value),
                    false
                ),
            ];

    private void Draw(Plot plot, PlotView view)
    {
        if (view == PlotView.Paths)
            PathsView.DrawRoom(plot, runs[0].Tracks);

        foreach (var (index, series) in _series.Index())
        {
            var colour = PlotShapes.ColourOf(index);
            foreach (var (points, isFaint) in series.SelectMany(run => LinesOf(run, view)))
                plot.Stroke(points, colour.WithAlpha(isFaint ? 0.25 : 0.9), isFaint ? 0.7f : 1.5f);
        }

        if (view == PlotView.Paths)
        {
            plot.Show(
                Bounds.Around([.. runs.SelectMany(run => run.Tracks.Bounds.Corners).Select(corner => (corner, 0.0))], margin: 0),
                margin: 0.03
            );
            plot.ForPrint("x (m)", "y (m)");
            return;
        }

        plot.Axes.Margins(horizontal: 0, vertical: 0.1);
        plot.Axes.SetLimitsY(Math.Min(0, plot.Axes.GetLimits().Bottom), plot.Axes.GetLimits().Top);
        plot.ForPrint("Time (s)", view == PlotView.Speed ? "Speed (m/s)" : "Gap to the nearest car (m)");
    }
}
