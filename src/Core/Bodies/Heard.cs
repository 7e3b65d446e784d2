using MessagePack;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Bodies;

/// <summary>An announcement, brought up to the present tick and laid out for listening.</summary>
/// <param name="Extent">NaN for what is not solid or not heard. That is in nobody's range, since no comparison with NaN holds.</param>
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
    public static Heard Nothing { get; } = default(Heard) with { Extent = double.NaN };

    [IgnoreMember]
    public bool IsSolid => !double.IsNaN(Extent);

    [IgnoreMember]
    public bool IsHeard => IsSolid || Kind.IsMark();

    public static Heard Of(BodyKind kind, int team, Shape shape, Vec2 position, Vec2 velocity) =>
        new(kind, team, position, velocity, kind.IsMark() ? double.NaN : shape.Extent, shape.IsDisc ? null : shape);
}
