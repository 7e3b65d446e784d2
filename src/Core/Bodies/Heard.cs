using MessagePack;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Bodies;

/// <summary>One body's announcement, extrapolated to the present tick and laid out for fast neighbour queries.</summary>
/// <param name="Extent">
/// The bounding radius. It is NaN for a body that is not solid or not announced, which is then never in range, since every
/// comparison with NaN is false.
/// </param>
/// <param name="Box">The shape, unless it is simply a disc of radius <paramref name="Extent"/>.</param>
[MessagePackObject]
public readonly record struct Heard(
    [property: Key(0)] BodyKind Kind,
    [property: Key(1)] int Team,
    [property: Key(2)] Vec2 Position,
    [property: Key(3)] Vec2 Velocity,
    [property: Key(4)] double Extent,
    [property: Key(5)] Shape? Box
)
{
    /// <summary>The entry of a body that has no current announcement.</summary>
    public static Heard Nothing { get; } = default(Heard) with { Extent = double.NaN };

    [IgnoreMember]
    public bool IsSolid => !double.IsNaN(Extent);

    /// <summary>Whether the body has a current announcement.</summary>
    [IgnoreMember]
    public bool IsHeard => IsSolid || Kind.IsMark();

    public static Heard Of(BodyKind kind, int team, Shape shape, Vec2 position, Vec2 velocity) =>
        new(kind, team, position, velocity, kind.IsMark() ? double.NaN : shape.Extent, shape.IsDisc ? null : shape);
}
