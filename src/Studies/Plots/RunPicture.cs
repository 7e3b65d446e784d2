using ScottPlot;

namespace SwarmActors.Studies.Plots;

/// <summary>The views that a picture of runs can hold.</summary>
public enum PlotView
{
    Paths,
    SpaceTime,
    Speed,
    Gap,
}

/// <summary>Draws one run's paths and its space-time view, side by side.</summary>
public sealed class RunPicture(PlotTracks tracks, ImmutableArray<PlotView> views)
{
    // Pixels along each side of one view on a screen.
    private const int Side = 760;

    /// <param name="millimetres">Its width in print; null for a screen.</param>
    public Figure ToFigure(double? millimetres)
    {
        var panels = ImmutableArray.CreateRange(views, view =>
            (Action<Plot>)(plot => Draw(plot, view, isForPrint: millimetres is not null))
        );
        var figure = millimetres is { } width
            ? Figure.ForPrint(panels, width, aspect: 1.1)
            : new Figure(panels, new PixelSize(Side, Side), IsForPrint: false);
        return figure with
        {
            Texts = [tracks.Scenario.Name, .. tracks.Movers.Where(tracks.IsLabelled).Select(track => track.Body.Name)],
        };
    }

    private void Draw(Plot plot, PlotView view, bool isForPrint)
    {
        if (view == PlotView.Paths)
            PathsView.Draw(plot, tracks);
        else
            new SpaceTimeView(tracks).Draw(plot);
        PlotFont.Fit(plot.Axes.Title.Label);

        // A journal sets the title and the key as a caption.
        if (isForPrint)
            plot.ForPrint(plot.Axes.Bottom.Label.Text.Split('\n')[0], plot.Axes.Left.Label.Text);
    }
}
