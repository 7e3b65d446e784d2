using ScottPlot;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Studies.Plots;

/// <summary>
/// The floor seen at an angle, with time rising from it. Paths that cross on the floor are seen to pass over each other,
/// a steep line is a slow body, and a vertical one stands still.
/// </summary>
internal sealed class SpaceTimeView(PlotTracks tracks)
{
    // The viewer stands in front of the lower right corner, and sees depth shortened to this share.
    private const double Foreshortening = 0.35;
    private static readonly Vec2 Viewpoint = Vec2.FromAngle(-Math.PI / 6);

    private readonly Bounds _floor = tracks.Bounds;
    private readonly double _seconds = Math.Max(tracks.To - tracks.From, 1);
    private readonly double _height = Math.Max(tracks.Bounds.Size.X, tracks.Bounds.Size.Y);

    public void Draw(Plot plot)
    {
        DrawFloor(plot);
        DrawTimeAxis(plot);
        foreach (var obstacle in tracks.Fixed)
            DrawFootprint(plot, obstacle, new TrackPoint(tracks.From, obstacle.Body.Start), opacity: 0.5);
        foreach (var track in tracks.Movers)
            plot.Stroke(track.Points.Select(sample => Project(sample.State.Position, 0)), track.Colour.WithAlpha(0.25), 1);

        foreach (var track in tracks.Movers.Reverse())
        {
            plot.Trail(tracks, track, Project);
            DrawFootprint(plot, track, track.Points[0], opacity: 0);
            DrawFootprint(plot, track, track.Points[^1], opacity: 0.6);
        }

        foreach (var track in tracks.Movers.Where(tracks.IsLabelled))
        {
            plot.Name(
                track,
                Project(track.Points[^1]) + new Vec2(0, Foreshortening * track.Body.Shape.Extent + 0.01 * _height),
                Alignment.LowerCenter
            );
        }

        plot.Contacts(tracks, Project);
        plot.Title($"{tracks.Scenario.Name}, seed {tracks.Scenario.Seed}: space and time");
        plot.HideGrid();
        plot.Axes.Frame(false);
        plot.Axes.Left.IsVisible = plot.Axes.Bottom.IsVisible = false;
        var corners = _floor.Corners;
        plot.Show(
            new Bounds(
                new Vec2(Project(corners[0], 0).X, Project(corners[1], 0).Y),
                new Vec2(Project(corners[2], 0).X, Project(corners[3], _seconds).Y)
            ),
            margin: 0.09
        );
    }

    private void DrawFootprint(Plot plot, Track track, TrackPoint at, double opacity) =>
        plot.Outline(
            track.OutlineAt(at.State).Select(point => Project(point, at.Time - tracks.From)),
            track.Colour,
            opacity,
            width: 1
        );

    private void DrawFloor(Plot plot)
    {
        plot.Add.Plottable(new WallPaths(tracks.Scenario, point => Project(point, 0)));
        var (low, high) = _floor;
        var step = PlotShapes.RoundStep(_height, parts: 8);
        foreach (var x in Multiples(step, low.X, high.X))
        {
            plot.Stroke([Project(new(x, low.Y), 0), Project(new(x, high.Y), 0)], PlotShapes.Faint, 1);
            plot.Label($"{x:0.###}", Project(new(x, low.Y - 0.02 * _height), 0), Alignment.UpperRight, size: 12);
        }

        foreach (var y in Multiples(step, low.Y, high.Y))
        {
            plot.Stroke([Project(new(low.X, y), 0), Project(new(high.X, y), 0)], PlotShapes.Faint, 1);
            plot.Label($"{y:0.###}", Project(new(high.X + 0.02 * _height, y), 0), Alignment.UpperLeft, size: 12);
        }

        plot.Label("x (m)", Project(new(_floor.Centre.X, low.Y - 0.17 * _height), 0), Alignment.UpperCenter);
        plot.Label("y (m)", Project(new(high.X + 0.15 * _height, _floor.Centre.Y), 0), Alignment.UpperCenter);
    }

    private void DrawTimeAxis(Plot plot)
    {
        var corners = _floor.Corners;
        foreach (var mark in Multiples(PlotShapes.RoundStep(_seconds, parts: 8), tracks.From, tracks.From + _seconds))
        {
            var time = mark - tracks.From;
            plot.Stroke([Project(corners[0], time), Project(corners[3], time), Project(corners[2], time)], PlotShapes.Faint, 1);
            plot.Label($"{mark:0.###}  ", Project(corners[0], time), Alignment.MiddleRight, size: 12);
        }

        foreach (var corner in new[] { 2, 3, 0 })
        {
            plot.Stroke(
                [Project(corners[corner], 0), Project(corners[corner], _seconds)],
                corner == 0 ? PlotShapes.Ink : PlotShapes.Faint,
                1.5f
            );
        }

        plot.Label("time (s)", Project(corners[0], 1.04 * _seconds), Alignment.LowerCenter);
    }

    private static IEnumerable<double> Multiples(double step, double from, double to) =>
        Enumerable.Range((int)Math.Ceiling(from / step), int.MaxValue / 2).Select(n => n * step).TakeWhile(value => value <= to);

    private Vec2 Project(TrackPoint sample) => Project(sample.State.Position, sample.Time - tracks.From);

    /// <param name="time">Seconds since the first that is drawn.</param>
    private Vec2 Project(Vec2 point, double time)
    {
        var turned = (point - _floor.Centre).Rotate(Viewpoint);
        return new Vec2(turned.X, turned.Y * Foreshortening + time / _seconds * _height);
    }
}
