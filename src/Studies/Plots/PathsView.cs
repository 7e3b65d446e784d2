using ScottPlot;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Studies.Plots;

/// <summary>The floor from above, to scale, with each body's path from a hollow start to a filled end.</summary>
internal static class PathsView
{
    // With more bodies than this, names and time dots would hide the paths.
    private const int MostLabelled = 12;

    public static void Draw(Plot plot, Tracks tracks)
    {
        var labelled = tracks.Paths.Length <= MostLabelled;
        var every = Math.Max(1, Marks.RoundStep(Math.Max(tracks.Seconds, 1), parts: 30));
        if (tracks.Scenario.Arena is { } arena)
            plot.Outline(Bounds.Of(arena).Corners, Marks.Ink, opacity: 0, width: 2);

        foreach (var obstacle in tracks.Bodies.Where(body => body.Kind == BodyKind.Obstacle))
        {
            plot.Outline(Look.OutlineOf(obstacle.Shape, obstacle.Start.Position), Look.ColourOf(obstacle), opacity: 0.5);
            if (obstacle.Shape.Extent == 0)
                plot.Dots([obstacle.Start.Position], MarkerShape.FilledCircle, 8, Look.ColourOf(obstacle));
        }

        foreach (var (path, body) in tracks.Paths.Zip(tracks.Bodies).Reverse())
        {
            var colour = Look.ColourOf(body);
            plot.Stroke(path.Select(point => point.Position), colour, tracks.WidthOf(body));
            plot.Outline(Look.OutlineOf(body.Shape, path[0].Position), colour, opacity: 0, width: labelled ? 1.5f : 0.5f);
            plot.Outline(Look.OutlineOf(body.Shape, path[^1].Position), colour, opacity: 0.35, width: labelled ? 1.5f : 0.5f);
            if (!labelled)
                continue;

            var onTheBeat = path.DistinctBy(point => Math.Floor(point.Time / every)).Select(point => point.Position);
            plot.Dots(onTheBeat, MarkerShape.FilledCircle, 4 + tracks.WidthOf(body), colour);
            plot.Dots(body.Kind == BodyKind.Car ? tracks.Scenario.Cars[body.Id].Goals : [], MarkerShape.Eks, 10, colour);

            // The name goes on the side that the body drives away from.
            var above = path[^1].Position.Y <= path[0].Position.Y;
            var edge = path[0].Position + new Vec2(0, above ? body.Shape.Radius : -body.Shape.Radius);
            plot.Label(body.Name, edge, above ? Alignment.LowerCenter : Alignment.UpperCenter);
        }

        plot.Contacts(tracks, point => point.Position);
        plot.Title($"{tracks.Scenario.Name}, seed {tracks.Scenario.Seed}: paths");
        plot.XLabel($"x (m)\nhollow: start    filled: end{(labelled ? $"    ×: goal    dots: every {every} s" : "")}", size: 13);
        plot.YLabel("y (m)", size: 13);
        plot.Axes.Bottom.Label.Bold = plot.Axes.Left.Label.Bold = false;
        plot.Axes.Bottom.MinimumSize = 70;
        plot.Show(tracks.Bounds, margin: 0.03);
    }
}
