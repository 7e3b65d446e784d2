using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Scripts;

/// <summary>The recorded track of a person, a wheelchair or a cart. A cart's kind is <see cref="BodyKind.Obstacle"/>.</summary>
/// <param name="Points">In order of time.</param>
/// <param name="Headings">For each point of a cart; otherwise empty.</param>
public sealed record Walk(string Id, BodyKind Kind, ImmutableArray<TimedPoint> Points, ImmutableArray<double> Headings)
{
    public const double PersonRadius = 0.25;

    /// <summary>A golf cart: all within 0.6 m of a line 1 m long, whose middle is its position.</summary>
    public static Shape Cart { get; } = new(0.6, new Vec2(0.5, 0), Vec2.UnitX);

    public Polyline Line { get; } = new(Points);

    public Shape Shape =>
        Kind switch
        {
            BodyKind.Person => Shape.Disc(PersonRadius),
            BodyKind.Wheelchair => Shape.Disc(ScriptedBody.UsualChairRadius),
            _ => Cart,
        };

    /// <summary>Its position at a time, or the point of a cart's centre line that is nearest to <paramref name="point"/>.</summary>
    internal Vec2 CentreNearest(Vec2 point, double time)
    {
        var at = Line.At(time);
        var half = Headings.IsEmpty ? Vec2.Zero : Vec2.FromAngle(Headings[Line.LatestAt(time)]) * Cart.HalfSize.X;
        return new Segment(at - half, at + half).NearestTo(point);
    }

    /// <summary>A script that plays it, in a run that starts at this time of the recording.</summary>
    public Script From(double seconds, double maxAccel, Vec2 shift = default) =>
        new(
            Line.At(seconds) + shift,
            Heading: 0,
            Speed: 0,
            maxAccel,
            Path: [],
            [.. Points.Select(point => new TimedPoint(point.Time - seconds, point.Position + shift))],
            Passes: Kind != BodyKind.Wheelchair
        );
}
