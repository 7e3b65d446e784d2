using System.Runtime.CompilerServices;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;

namespace SwarmActors.Core.Safety;

/// <summary>Everywhere that a convex outline can be at one moment, around its predicted position.</summary>
internal readonly struct SweptOutline
{
    // Its predicted heading, as a unit vector. The other vectors here are in that frame.
    private readonly Vec2 _axis;
    private readonly Vec2 _shortfall;

    // The angle by which it may have turned either way about the origin, as a unit vector.
    private readonly Vec2 _spread;

    // Radians by which its edges may have turned. The deviation covers how far the part beyond the spread moves them.
    private readonly double _edgeTurn;
    private readonly double _turnDeviation;

    /// <param name="axis">Its present heading, as a unit vector.</param>
    /// <param name="shortfall">From its predicted position to where it is if it has braked as hard as it can.</param>
    /// <param name="turnDeviation">Metres by which turning may put it off in any direction besides.</param>
    public SweptOutline(Vec2 axis, TurnBounds turns, Vec2 shortfall, double turnDeviation)
    {
        _axis = axis.Rotate(Vec2.FromAngle(turns.Middle));
        _shortfall = shortfall.RotateBack(_axis);
        _spread = Vec2.FromAngle(turns.Spread);
        _edgeTurn = turns.Spread + turns.Growth;
        _turnDeviation = turnDeviation;
    }

    /// <summary>Whether it can touch a disc on the half that leads.</summary>
    /// <param name="offset">From its predicted position to the disc's centre.</param>
    /// <param name="travel">The unit vector along which the disc moves.</param>
    /// <param name="travelError">Radians by which that may be off.</param>
    /// <param name="deviation">Metres by which the offset may be off in any direction.</param>
    public bool CanMeetFrontHalf(
        ConvexPolygon polygon,
        Vec2 offset,
        double radius,
        Vec2 travel,
        double travelError,
        double deviation
    )
    {
        var disc = new HalfDisc(offset.RotateBack(_axis), radius, travel.RotateBack(_axis));
        deviation += _turnDeviation;
        if (IsLeaving(disc, polygon, travelError, deviation))
            return false;

        var angleError = _edgeTurn + travelError;
        var leastLeaving = angleError < Math.PI / 2 ? PortableMath.SinCos(angleError).Sin : double.PositiveInfinity;
        var outwards = disc.Centre.Unit();
        foreach (ref readonly var edge in polygon.Edges.AsSpan())
        {
            // The disc is moving away from this edge however it has turned, so a contact with it would be at the disc's back.
            if (edge.Normal.Dot(disc.Direction) >= leastLeaving)
                continue;

            // Any direction in which the half disc lies wholly beyond the edge shows that they are apart.
            if (
                !AreApartAlong(outwards, disc, edge, deviation)
                && !AreApartAlong(
                    Clearance.FromDisc(disc.Centre - edge.Side.NearestTo(disc.Centre), 0).Away,
                    disc,
                    edge,
                    deviation
                )
            )
            {
                return true;
            }
        }

        return false;
    }

    // A disc that moves away along a line through the outline's inscribed circle is leaving it at every heading.
    private bool IsLeaving(in HalfDisc disc, ConvexPolygon polygon, double directionError, double deviation)
    {
        var (centre, radius, direction) = disc;
        return centre.Dot(direction) > 0
            && Math.Abs(direction.Cross(centre))
                + directionError * centre.Length
                + Math.Abs(direction.Cross(_shortfall))
                + deviation
                < radius + polygon.InscribedRadius;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool AreApartAlong(Vec2 away, in HalfDisc disc, in ConvexPolygon.Edge edge, double deviation) =>
        disc.NearestAlong(away)
        > Math.Max(FurthestAlong(away, edge.Side.From, edge.Radii.From), FurthestAlong(away, edge.Side.To, edge.Radii.To))
            + Math.Max(0, away.Dot(_shortfall))
            + deviation;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double FurthestAlong(Vec2 away, Vec2 corner, double radius) =>
        away.Dot(corner) >= radius * _spread.X ? radius : away.Dot(corner) * _spread.X + Math.Abs(away.Cross(corner)) * _spread.Y;

    /// <summary>The half of a disc that leads as it moves along a unit vector.</summary>
    private readonly record struct HalfDisc(Vec2 Centre, double Radius, Vec2 Direction)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double NearestAlong(Vec2 away) =>
            away.Dot(Centre) - Radius * (away.Dot(Direction) <= 0 ? 1 : Math.Abs(away.Cross(Direction)));
    }
}
