using ScottPlot;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Viewing;

namespace SwarmActors.Studies.Plots;

/// <summary>How a scenario is drawn, in pictures and in the terminal alike.</summary>
public static class PlotStyle
{
    // Metres around what there is to see, on an open floor.
    private const double Margin = 0.5;

    public static ImmutableArray<Color> ColoursOf(ImmutableArray<Body> bodies) =>
        ImmutableArray.CreateRange(Livery.For(bodies), Color.FromHex);

    /// <summary>The corners of a polygon that follows the shape.</summary>
    public static IEnumerable<Vec2> OutlineOf(Shape shape, Vec2 centre)
    {
        const int StepsPerCorner = 12;
        return shape
            .Corners()
            .SelectMany(
                (corner, index) =>
                    Enumerable
                        .Range(0, shape.Radius == 0 ? 1 : StepsPerCorner + 1)
                        .Select(step =>
                            centre
                            + corner
                            + Vec2.FromAngle((index + 2 + (double)step / StepsPerCorner) * Math.PI / 2).Rotate(shape.Axis)
                                * shape.Radius
                        )
            );
    }

    /// <summary>Bounds that hold the discs, and the scenario's walls or else its obstacles and goals.</summary>
    public static Bounds BoundsOf(Scenario scenario, IEnumerable<(Vec2 Centre, double Radius)> discs)
    {
        var points = scenario
            .WallLines.SelectMany(wall => new[] { wall.From, wall.To })
            .Concat(scenario.Cars.SelectMany(car => car.Goals));
        var obstacles = scenario.Walls is null ? scenario.Obstacles.Select(obstacle => (obstacle.At, obstacle.Shape.Extent)) : [];
        return Bounds.Around(
            [.. discs, .. obstacles, .. points.Select(point => (point, 0.0))],
            scenario.Walls is null ? Margin : 0
        );
    }
}
