using MessagePack;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Setup;

/// <summary>A timeline change to one car that waits for a trigger.</summary>
/// <param name="Spot">Without an <see cref="Entry"/>, the trigger is the wheelchair reaching this.</param>
/// <param name="Delay">Ticks from then until the change.</param>
[MessagePackObject]
public sealed record Cue([property: Key(0)] Spot Spot, [property: Key(1)] int Delay, [property: Key(2)] Change Change)
{
    /// <summary>The index in <see cref="Scenario.Timeline"/> of the entry that has its trigger. Format 1 has none.</summary>
    [Key(3)]
    public int? Entry { get; init; }
}

/// <summary>A position on the floor, with the distance within which it counts as reached.</summary>
[MessagePackObject]
public readonly record struct Spot([property: Key(0)] Vec2 At, [property: Key(1)] double Within)
{
    public bool Holds(Vec2 place) => (place - At).LengthSquared <= Within * Within;
}

/// <summary>What one entry of the timeline does to a car, whenever that is.</summary>
/// <param name="Control">Its ticks count from the change.</param>
[MessagePackObject]
public sealed record Change(
    [property: Key(0)] ChangeKind Kind,
    [property: Key(1)] BehaviourSpec? Behaviour = null,
    [property: Key(2)] HeldControl Control = default
);

public enum ChangeKind
{
    Enter = 0,
    Leave = 1,
    SetOff = 2,
    Switch = 3,
    Control = 4,
}
