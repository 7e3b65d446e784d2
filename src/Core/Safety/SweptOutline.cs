using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;

namespace SwarmActors.Core.Safety;

/// <summary>Everywhere that a convex outline can be at one moment, in the frame of its predicted pose.</summary>
/// <param name="Spread">Radians by which it may have turned either way about the origin.</param>
/// <param name="Growth">Radians more that its edges may have turned. The deviation covers how far that moves them.</param>
/// <param name="Shortfall">From its predicted position to where it is if it has braked as hard as it can.</param>
/// <param name="Deviation">Metres by which it may be off in any direction besides.</param>
internal readonly record struct SweptOutline(
    ConvexPolygon Polygon,
    double Spread,
    double Growth,
    Vec2 Shortfall,
    double Deviation
)
{
    /// <summary>Whether it can touch a disc on the half that leads.</summary>
    /// <param name="direction">The unit vector along which the disc moves.</param>
    /// <param name="directionError">Radians by which that may be off.</param>
    public bool CanMeetFrontHalf(Vec2 centre, double radius, Vec2 direction, double directionError)
    {
        if (IsLeaving(centre, radius, direction, directionError))
            return false;

        var shortfall = Shortfall;
        var deviation = Deviation;
        var (sin, cos) = PortableMath.SinCos(Spread);
        var angleError = Spread + Growth + directionError;
        var leastLeaving = angleError < Math.PI / 2 ? PortableMath.SinCos(angleError).Sin : double.PositiveInfinity;
        foreach (var (side, normal) in Polygon.Edges)
        {
            // The disc is moving away from this edge however it has turned, so a contact with it would be at the disc's back.
            if (normal.Dot(direction) >= leastLeaving)
                continue;

            // Any direction in which the half disc lies wholly beyond the edge shows that they are apart.
            if (
                !AreApartAlong(Clearance.FromDisc(centre - side.NearestTo(centre), 0).Away, side)
                && !AreApartAlong(centre.Unit(), side)
            )
            {
                return true;
            }
        }

        return false;

        bool AreApartAlong(Vec2 away, Segment side)
        {
            var halfDisc = away.Dot(centre) - radius * (away.Dot(direction) <= 0 ? 1 : Math.Abs(away.Cross(direction)));
            return halfDisc
                > Math.Max(FurthestAlong(away, side.From), FurthestAlong(away, side.To))
                    + Math.Max(0, away.Dot(shortfall))
                    + deviation;
        }

        double FurthestAlong(Vec2 away, Vec2 corner) =>
            away.Dot(corner) >= corner.Length * cos ? corner.Length : away.Dot(corner) * cos + Math.Abs(away.Cross(corner)) * sin;
    }

    // A disc that moves away along a line through the outline's inscribed circle is leaving it at every heading.
    private bool IsLeaving(Vec2 centre, double radius, Vec2 direction, double directionError) =>
        centre.Dot(direction) > 0
        && Math.Abs(direction.Cross(centre)) + directionError * centre.Length + Math.Abs(direction.Cross(Shortfall)) + Deviation
            < radius + Polygon.InscribedRadius;
}
