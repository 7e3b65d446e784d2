using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Bodies;

/// <summary>A body's message to its neighbours: its predicted position and velocity at <see cref="Tick"/>.</summary>
/// <param name="Team">Equal for cars that are peers; zero for any body that is not a car.</param>
public readonly record struct Announcement(int Body, int Tick, BodyKind Kind, Shape Shape, Vec2 Position, Vec2 Velocity, int Team)
{
    public static Announcement Of(Body body, int tick, BodyState state, int team = 0) =>
        new(body.Id, tick, body.Kind, body.ShapeAt(state), state.Position, state.Velocity, team);
}
