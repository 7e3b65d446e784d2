using MessagePack;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Setup;

/// <summary>A car is to pass a point so many seconds before the wheelchair reaches it, or if that is negative, after.</summary>
[MessagePackObject]
public sealed record Encounter([property: Key(0)] Vec2 At, [property: Key(1)] double Lead)
{
    /// <summary>For a body that starts here.</summary>
    public FinishLine LineFrom(Vec2 start) => new(At, (At - start).Unit());
}

/// <summary>A body has reached a point when it crosses this line, which runs through it, square to the way from the body's start.</summary>
public readonly record struct FinishLine(Vec2 At, Vec2 Axis)
{
    // Metres, so that a path which ends on the point reaches it.
    private const double Rounding = 1e-4;

    /// <summary>Metres; not positive once it is crossed.</summary>
    public double AheadOf(Vec2 place) => (At - place).Dot(Axis) - Rounding;
}
