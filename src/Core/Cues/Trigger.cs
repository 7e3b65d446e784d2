using MessagePack;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Cues;

/// <summary>What a cue waits for. It fires once.</summary>
[Union(0, typeof(CircleTrigger))]
[Union(1, typeof(LineTrigger))]
[Union(2, typeof(DistanceTrigger))]
[Union(3, typeof(TimeToCollisionTrigger))]
[Union(4, typeof(KeyTrigger))]
public abstract record Trigger;

/// <summary>The wheelchair's tracked point is in a circle.</summary>
[MessagePackObject]
public sealed record CircleTrigger([property: Key(0)] Spot Spot) : Trigger;

/// <summary>A body's tracked point crosses a line, either way.</summary>
/// <param name="Cars">Any of these; null for the wheelchair.</param>
[MessagePackObject]
public sealed record LineTrigger([property: Key(0)] FloorLine Line, [property: Key(1)] ImmutableArray<string>? Cars) : Trigger;

/// <summary>The gap between the wheelchair and any of these cars is at most this.</summary>
[MessagePackObject]
public sealed record DistanceTrigger([property: Key(0)] double Metres, [property: Key(1)] ImmutableArray<string> Cars) : Trigger;

/// <summary>The time to collision of the wheelchair and any of these cars is at most this.</summary>
[MessagePackObject]
public sealed record TimeToCollisionTrigger([property: Key(0)] double Seconds, [property: Key(1)] ImmutableArray<string> Cars)
    : Trigger;

/// <summary>The operator presses a key on the dashboard.</summary>
[MessagePackObject]
public sealed record KeyTrigger([property: Key(0)] string Key) : Trigger;
