using MessagePack;

namespace SwarmActors.Core.Bodies;

/// <summary>What tracking sees in one tick.</summary>
/// <param name="States">By id, for each moving body.</param>
/// <param name="Absent">The cars that are off the floor, whose states mean nothing.</param>
[MessagePackObject]
public sealed record Poses([property: Key(0)] ImmutableArray<BodyState> States, [property: Key(1)] ImmutableArray<int> Absent);
