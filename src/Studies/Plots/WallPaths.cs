using ScottPlot;
using SkiaSharp;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maps;
using SwarmActors.Core.Setup;

namespace SwarmActors.Studies.Plots;

/// <summary>
/// The walls, and a map's blocked cells, as two paths. A plottable for each of a map's thousands of edges would take minutes.
/// </summary>
/// <param name="project">Converts floor coordinates to plot coordinates.</param>
internal sealed class WallPaths(Scenario scenario, Func<Vec2, Vec2> project) : IPlottable
{
    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp)
    {
        using SKPath blocked = new(),
            walls = new();
        foreach (var corners in scenario.Map is { } map ? BlockedStrips(map) : [])
            blocked.AddPoly([.. corners.Select(PixelOf)]);
        foreach (var wall in scenario.WallLines)
            walls.AddPoly([PixelOf(wall.From), PixelOf(wall.To)], close: false);

        using var fill = new SKPaint { Color = PlotShapes.Faint.ToSKColor() };
        using var line = new SKPaint
        {
            Color = PlotShapes.Ink.ToSKColor(),
            IsStroke = true,
            IsAntialias = true,
            StrokeWidth = scenario.Map is null ? 2 : 1,
        };
        rp.Canvas.DrawPath(blocked, fill);
        rp.Canvas.DrawPath(walls, line);
    }

    private static IEnumerable<IEnumerable<Vec2>> BlockedStrips(GridMap map) =>
        from row in Enumerable.Range(0, map.Rows)
        from run in GridMap.Runs(map.Columns, column => map.IsBlocked(column, row))
        select new Bounds(new Vec2(run.From, row), new Vec2(run.To, row + 1)).Corners.Select(corner =>
            map.FromGrid(corner * map.Cell)
        );

    private SKPoint PixelOf(Vec2 point) => Axes.GetPixel(new Coordinates(project(point).X, project(point).Y)).ToSKPoint();
}
