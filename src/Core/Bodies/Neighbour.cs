using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Bodies;

/// <summary>Another body, as one car hears it.</summary>
/// <param name="Gap">Metres from surface to surface; negative where they overlap.</param>
/// <param name="Away">The unit vector from the neighbour's nearest point towards the car.</param>
public readonly record struct Neighbour(int Id, BodyKind Kind, Vec2 Position, Vec2 Velocity, double Gap, Vec2 Away);
