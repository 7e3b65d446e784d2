using MessagePack;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Bodies;

/// <summary>A body's word to its neighbours on where it will be at <see cref="Tick"/>.</summary>
/// <param name="Team">Equal for cars that are peers; zero for whatever is no car.</param>
[MessagePackObject]
public readonly record struct Announcement(
    [property: Key(0)] int Body,
    [property: Key(1)] int Tick,
    [property: Key(2)] BodyKind Kind,
    [property: Key(3)] Shape Shape,
    [property: Key(4)] Vec2 Position,
    [property: Key(5)] Vec2 Velocity,
    [property: Key(6)] int Team
)
{
    public static Announcement Of(Body body, int tick, BodyState state, int team = 0) =>
        new(body.Id, tick, body.Kind, body.ShapeAt(state), state.Position, state.Velocity, team);
}
