using ScottPlot;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Studies.Plots;

/// <summary>How a body is drawn, in pictures and in the terminal alike.</summary>
public static class Look
{
    // Okabe and Ito's palette, whose colours stay apart for colour-blind readers. A car named for one is drawn in it.
    private static readonly (string Name, string Hex)[] Palette =
    [
        ("blue", "#0072B2"), ("red", "#D55E00"), ("green", "#009E73"), ("pink", "#CC79A7"),
        ("orange", "#E69F00"), ("cyan", "#56B4E9"), ("purple", "#7B5BB6"), ("yellow", "#B8A800"),
    ];

    public static Color ColourOf(Body body) => Color.FromHex(body.Kind switch
    {
        BodyKind.Car => Array.Find(Palette, colour => colour.Name == body.Name).Hex ?? Palette[body.Id % Palette.Length].Hex,
        BodyKind.Wheelchair => "#333333",
        _ => "#8C8C8C",
    });

    /// <summary>The corners of a polygon that follows the shape.</summary>
    public static IEnumerable<Vec2> OutlineOf(Shape shape, Vec2 centre)
    {
        const int Sides = 48;
        var half = shape.HalfSize;
        var offsets = shape.IsDisc
            ? Enumerable.Range(0, Sides).Select(side => Vec2.FromAngle(Math.Tau * side / Sides) * shape.Radius)
            : new Bounds(-half, half).Corners.Select(corner => corner.Rotate(shape.Axis));
        return offsets.Select(offset => centre + offset);
    }
}
