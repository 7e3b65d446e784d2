using ScottPlot;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Studies.Plots;

/// <summary>
/// The floor seen at an angle, with time rising from it. Paths that cross on the floor are seen to pass over each other,
/// a steep line is a slow body, and a vertical one stands still.
/// </summary>
internal sealed class SpaceTimeView(Tracks tracks)
{
    // The viewer stands in front of the lower right corner, and sees depth shortened to this share.
    private const double Foreshortening = 0.35;
    private static readonly Vec2 Viewpoint = Vec2.FromAngle(-Math.PI / 6);

    private readonly Bounds _floor = tracks.Bounds;
    private readonly double _seconds = Math.Max(tracks.Seconds, 1);
    private readonly double _height = Math.Max(tracks.Bounds.Size.X, tracks.Bounds.Size.Y);

    public void Draw(Plot plot)
    {
        DrawFloor(plot);
        DrawTimeAxis(plot);
        foreach (var obstacle in tracks.Bodies.Where(body => body.Kind == BodyKind.Obstacle))
        {
            DrawFootprint(plot, obstacle, new TimedPoint(0, obstacle.Start.Position), opacity: 0.5);
            plot.Stroke([Place(obstacle.Start.Position, 0), Place(obstacle.Start.Position, _seconds)], Look.ColourOf(obstacle), 1)
                .LinePattern = LinePattern.Dashed;
        }

        foreach (var (path, body) in tracks.Paths.Zip(tracks.Bodies))
            plot.Stroke(path.Select(point => Place(point.Position, 0)), Look.ColourOf(body).WithAlpha(0.3), 1);

        foreach (var (path, body) in tracks.Paths.Zip(tracks.Bodies).Reverse())
        {
            plot.Stroke(path.Select(Place), Look.ColourOf(body), tracks.WidthOf(body));
            DrawFootprint(plot, body, path[0], opacity: 0);
            DrawFootprint(plot, body, path[^1], opacity: 0.35);
        }

        plot.Contacts(tracks, Place);
        plot.Title($"{tracks.Scenario.Name}, seed {tracks.Scenario.Seed}: space and time");
        plot.HideGrid();
        plot.Axes.Frame(false);
        plot.Axes.Left.IsVisible = plot.Axes.Bottom.IsVisible = false;
        var corners = _floor.Corners;
        plot.Show(new Bounds(new Vec2(Place(corners[0], 0).X, Place(corners[1], 0).Y), new Vec2(Place(corners[2], 0).X, Place(corners[3], _seconds).Y)), margin: 0.09);
    }

    private void DrawFootprint(Plot plot, Body body, TimedPoint at, double opacity) =>
        plot.Outline(Look.OutlineOf(body.Shape, at.Position).Select(point => Place(point, at.Time)), Look.ColourOf(body), opacity, width: 1);

    private void DrawFloor(Plot plot)
    {
        var (low, high) = _floor;
        var step = Marks.RoundStep(_height, parts: 8);
        foreach (var x in Multiples(step, low.X, high.X))
        {
            plot.Stroke([Place(new(x, low.Y), 0), Place(new(x, high.Y), 0)], Marks.Faint, 1);
            plot.Label($"{x:0.###}", Place(new(x, low.Y - 0.02 * _height), 0), Alignment.UpperRight, size: 12);
        }

        foreach (var y in Multiples(step, low.Y, high.Y))
        {
            plot.Stroke([Place(new(low.X, y), 0), Place(new(high.X, y), 0)], Marks.Faint, 1);
            plot.Label($"{y:0.###}", Place(new(high.X + 0.02 * _height, y), 0), Alignment.UpperLeft, size: 12);
        }

        plot.Outline(_floor.Corners.Select(corner => Place(corner, 0)), Marks.Ink, opacity: 0);
        plot.Label("x (m)", Place(new(_floor.Centre.X, low.Y - 0.17 * _height), 0), Alignment.UpperCenter);
        plot.Label("y (m)", Place(new(high.X + 0.15 * _height, _floor.Centre.Y), 0), Alignment.UpperCenter);
    }

    private void DrawTimeAxis(Plot plot)
    {
        var corners = _floor.Corners;
        foreach (var time in Multiples(Marks.RoundStep(_seconds, parts: 8), 0, _seconds))
        {
            plot.Stroke([Place(corners[0], time), Place(corners[3], time), Place(corners[2], time)], Marks.Faint, 1);
            plot.Label($"{time:0.###}  ", Place(corners[0], time), Alignment.MiddleRight, size: 12);
        }

        foreach (var corner in new[] { 2, 3, 0 })
            plot.Stroke([Place(corners[corner], 0), Place(corners[corner], _seconds)], corner == 0 ? Marks.Ink : Marks.Faint, 1.5f);
        plot.Label("time (s)", Place(corners[0], 1.04 * _seconds), Alignment.LowerCenter);
    }

    private static IEnumerable<double> Multiples(double step, double from, double to) =>
        Enumerable.Range((int)Math.Ceiling(from / step), int.MaxValue / 2).Select(n => n * step).TakeWhile(value => value <= to);

    private Vec2 Place(TimedPoint point) => Place(point.Position, point.Time);

    private Vec2 Place(Vec2 point, double time)
    {
        var turned = (point - _floor.Centre).Rotate(Viewpoint);
        return new Vec2(turned.X, turned.Y * Foreshortening + time / _seconds * _height);
    }
}
