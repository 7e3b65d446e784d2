using MessagePack;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Cars;

/// <summary>The forces behind one car's decision in one tick, for display on the dashboard.</summary>
/// <param name="Forces">They add up to the intent.</param>
/// <param name="Heard">The ids of the bodies in its range whose announcements it has.</param>
[MessagePackObject]
public sealed record Insight(
    [property: Key(0)] int Car,
    [property: Key(1)] IntentKind Kind,
    [property: Key(2)] ImmutableArray<Force> Forces,
    [property: Key(3)] ImmutableArray<int> Heard
);

/// <summary>One named term of a behaviour's intent.</summary>
/// <param name="Source">The body that it comes from, if one does.</param>
[MessagePackObject]
public readonly record struct Force(
    [property: Key(0)] string Name,
    [property: Key(1)] Vec2 Value,
    [property: Key(2)] int? Source
);
