using MessagePack;

namespace SwarmActors.Core.Geometry;

/// <summary>A named line on the floor, at which cues fire and passages are measured. Bodies do not notice it.</summary>
[MessagePackObject]
public sealed record FloorLine([property: Key(0)] string Name, [property: Key(1)] Vec2 From, [property: Key(2)] Vec2 To)
{
    /// <summary>The share of a move, above 0 and up to 1, after which it crosses the line; null if it does not.</summary>
    internal double? CrossingOf(Vec2 before, Vec2 after)
    {
        var along = To - From;
        var sideBefore = along.Cross(before - From);
        var sideAfter = along.Cross(after - From);
        if (sideBefore == 0 || sideBefore * sideAfter > 0)
            return null;

        var share = sideBefore / (sideBefore - sideAfter);
        return (before + (after - before) * share - From).Dot(along) / along.LengthSquared is >= 0 and <= 1 ? share : null;
    }
}
