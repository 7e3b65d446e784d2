using ScottPlot;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Studies.Plots;

/// <summary>How a scenario is drawn, in pictures and in the terminal alike.</summary>
public static class Look
{
    // Metres around what there is to see, on an open floor.
    private const double Margin = 0.5;

    // After Okabe and Ito's palette, whose colours stay apart for colour-blind readers.
    private static readonly (string Name, string Hex)[] Palette =
    [
        ("blue", "#0072B2"),
        ("red", "#D55E00"),
        ("green", "#009E73"),
        ("pink", "#CC79A7"),
        ("orange", "#E69F00"),
        ("cyan", "#56B4E9"),
        ("purple", "#7B5BB6"),
        ("yellow", "#B8A800"),
        ("brown", "#8C510A"),
        ("navy", "#1B2A6B"),
        ("lime", "#7FBC41"),
        ("magenta", "#C51B7D"),
    ];

    /// <summary>Each body's colour, by id. A car that is named for a colour has it to itself.</summary>
    public static ImmutableArray<Color> ColoursOf(ImmutableArray<Body> bodies)
    {
        var spare = Palette
            .ExceptBy(bodies.Select(body => body.Name), colour => colour.Name)
            .DefaultIfEmpty(Palette[0])
            .ToArray();
        var next = 0;
        return ImmutableArray.CreateRange(bodies, body => Color.FromHex(
                body.Kind switch
                {
                    BodyKind.Car => Array.Find(Palette, colour => colour.Name == body.Name).Hex
                        ?? spare[next++ % spare.Length].Hex,
                    BodyKind.Obstacle or BodyKind.Person => "#8C8C8C",
                    BodyKind.Arm => "#5A4A78",
                    BodyKind.Predator => "#B2182B",
                    _ => "#333333",
                }
            ));
    }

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

    /// <summary>The lines where the floor ends.</summary>
    public static IEnumerable<Segment> WallsOf(Scenario scenario) =>
        scenario switch
        {
            { Map: { } map } => map.Edges().Select(edge => new Segment(map.FromGrid(edge.From), map.FromGrid(edge.To))),
            { Arena: { } arena } when arena.Floor.Shape.Corners() is var corners => corners.Select(
                (corner, i) => new Segment(corner, corners[(i + 1) % 4])
            ),
            _ => [],
        };

    /// <summary>Bounds that hold the discs, and the scenario's walls or else its obstacles and goals.</summary>
    public static Bounds BoundsOf(Scenario scenario, IEnumerable<(Vec2 Centre, double Radius)> discs)
    {
        var points = WallsOf(scenario)
            .SelectMany(wall => new[] { wall.From, wall.To })
            .Concat(scenario.Cars.SelectMany(car => car.Goals));
        var obstacles = scenario.Walls is null ? scenario.Obstacles.Select(obstacle => (obstacle.At, obstacle.Shape.Extent)) : [];
        return Bounds.Around(
            [.. discs, .. obstacles, .. points.Select(point => (point, 0.0))],
            scenario.Walls is null ? Margin : 0
        );
    }
}
