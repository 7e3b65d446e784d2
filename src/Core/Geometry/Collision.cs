namespace SwarmActors.Core.Geometry;

/// <summary>Predicts the time to collision of two discs at constant velocity.</summary>
public static class Collision
{
    /// <summary>The first time at which |offset + velocity·t| ≤ touch: 0 if it is so now, and null if it never will be.</summary>
    public static double? SecondsUntil(Vec2 offset, Vec2 velocity, double touch)
    {
        var closing = -offset.Dot(velocity);
        var clear = offset.LengthSquared - touch * touch;
        var discriminant = closing * closing - velocity.LengthSquared * clear;
        return clear <= 0 ? 0
            : closing > 0 && discriminant >= 0 ? clear / (closing + Math.Sqrt(discriminant))
            : null;
    }
}
