using ScottPlot;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Studies.Plots;

/// <summary>The floor from above, to scale, with each body's path from a hollow start to a filled end.</summary>
internal static class PathsView
{
    // How many poses of the arm are drawn between its first and its last.
    private const int ArmPoses = 8;

    public static void Draw(Plot plot, PlotTracks tracks)
    {
        var dotInterval = Math.Max(1, PlotShapes.RoundStep(Math.Max(tracks.To - tracks.From, 1), parts: 30));
        DrawRoom(plot, tracks);
        foreach (var track in tracks.Movers.Reverse())
            DrawPath(plot, tracks, track, dotInterval);
        foreach (var track in tracks.Movers.Where(track => track.Points[^1].Time == tracks.To).Reverse())
            DrawBody(plot, track, track.Points[^1].State, opacity: 0.6);
        foreach (var track in tracks.Movers.Where(tracks.IsLabelled))
        {
            // The name goes on the side that the body drives away from.
            var start = track.Points[0].State.Position;
            var end = track.Points[^1].State.Position;
            var edge = start + new Vec2(0, track.Body.Shape.Extent + 0.01 * tracks.Bounds.Size.Y) * (end.Y <= start.Y ? 1 : -1);
            plot.Name(track, edge, end.Y <= start.Y ? Alignment.LowerCenter : Alignment.UpperCenter);
        }

        plot.Contacts(tracks, sample => sample.State.Position);
        plot.Title($"{tracks.Scenario.Name}, seed {tracks.Scenario.Seed}: paths");
        var dots = tracks.Movers.Any(tracks.IsLabelled) ? $"    dots: every {dotInterval} s" : "";
        var goals = tracks.Movers.Any(track => GoalsOf(tracks, track).Length > 0) ? "    ×: goal" : "";
        plot.XLabel($"x (m)\nhollow: at {tracks.From:0.##} s    filled: at {tracks.To:0.##} s{goals}{dots}", size: 13);
        plot.YLabel("y (m)", size: 13);
        plot.Axes.Bottom.Label.Bold = plot.Axes.Left.Label.Bold = false;
        plot.Axes.Bottom.MinimumSize = 70;
        plot.Show(tracks.Bounds, margin: 0.03);
    }

    /// <summary>The walls, the fixed obstacles and the lines.</summary>
    public static void DrawRoom(Plot plot, PlotTracks tracks)
    {
        plot.Add.Plottable(new WallPaths(tracks.Scenario, point => point));
        foreach (var obstacle in tracks.Fixed)
            DrawBody(plot, obstacle, obstacle.Body.Start, opacity: 0.5);
        foreach (var (_, from, to) in tracks.Scenario.Lines)
            plot.Stroke([from, to], PlotShapes.Ink, width: 1).LinePattern = LinePattern.Dotted;
    }

    private static void DrawPath(Plot plot, PlotTracks tracks, Track track, double dotInterval)
    {
        DrawBody(plot, track, track.Points[0].State, opacity: 0);
        if (track.Body.Kind == BodyKind.Arm)
        {
            foreach (var sample in track.Points.Chunk(1 + track.Points.Count / ArmPoses).Skip(1).Select(chunk => chunk[0]))
                plot.Outline(track.OutlineAt(sample.State), track.Colour.WithAlpha(0.3), opacity: 0.1, width: 0.5f);
            return;
        }

        plot.Trail(tracks, track, sample => sample.State.Position);
        if (tracks.IsLabelled(track))
        {
            var timeDots = track
                .Points.DistinctBy(sample => Math.Floor(sample.Time / dotInterval))
                .Select(sample => sample.State.Position);
            plot.Dots(timeDots, MarkerShape.FilledCircle, 4 + tracks.WidthOf(track), track.Colour);
            plot.Dots(GoalsOf(tracks, track), MarkerShape.Eks, 10, track.Colour);
        }
    }

    private static ImmutableArray<Vec2> GoalsOf(PlotTracks tracks, Track track) =>
        track.Body.Kind == BodyKind.Car && tracks.IsLabelled(track) ? tracks.Scenario.Cars[track.Body.Id].Goals
        : track.Body.Kind == BodyKind.Wheelchair && tracks.Scenario is { AwaitsChair: true, ChairGoal: { } goal } ? [goal.At]
        : [];

    private static void DrawBody(Plot plot, Track track, BodyState state, double opacity)
    {
        if (track.Body.Shape.Extent == 0)
            plot.Dots([state.Position], opacity == 0 ? MarkerShape.OpenSquare : MarkerShape.FilledSquare, 9, track.Colour);
        else
            plot.Outline(track.OutlineAt(state), track.Colour, opacity, width: 1);
    }
}
