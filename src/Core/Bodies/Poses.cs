using MessagePack;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Core.Bodies;

/// <summary>What tracking sees in one tick.</summary>
/// <param name="States">By id, for each moving body.</param>
/// <param name="Absent">The cars and recorded people that are off the floor, whose states mean nothing.</param>
[MessagePackObject]
public sealed record Poses([property: Key(0)] ImmutableArray<BodyState> States, [property: Key(1)] ImmutableArray<int> Absent)
{
    /// <summary>One for each body whose state is an estimate. The other states are exact.</summary>
    [Key(2)]
    public ImmutableArray<Doubt> Doubts { get; init; } = [];

    [Key(3)]
    public ImmutableArray<Trouble> Troubles { get; init; } = [];
}
