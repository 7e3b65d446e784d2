using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Runs;

/// <summary>How near a round body is to the wheelchair.</summary>
/// <param name="Gap">Metres from surface to surface.</param>
/// <param name="Away">The unit vector from the chair's surface to the body.</param>
/// <param name="TimeToCollision">Seconds, if both keep their velocities; null if they would not meet.</param>
internal readonly record struct ChairProximity(double Gap, Vec2 Away, double? TimeToCollision)
{
    /// <param name="outline">The chair's, turned to its heading.</param>
    public static ChairProximity Of(Shape outline, BodyState chair, BodyState body, double radius)
    {
        var offset = body.Position - chair.Position;
        var (distance, away) = outline.ClearanceOf(offset);
        var gap = distance - radius;
        return new(gap, away, Collision.SecondsUntil(offset, body.Velocity - chair.Velocity, touch: offset.Length - gap));
    }
}
