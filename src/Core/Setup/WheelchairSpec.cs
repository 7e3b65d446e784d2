using MessagePack;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Setup;

/// <param name="MaxAccel">m/s². The simulated chair keeps to it, and the guard counts on it.</param>
/// <param name="Path">Waypoints after the start, driven at <paramref name="Speed"/>.</param>
/// <param name="Drive">A recorded drive from t = 0, as it was measured. If there is one, it replaces the path.</param>
[MessagePackObject]
public sealed record WheelchairSpec(
    [property: Key(0)] double Radius,
    [property: Key(1)] double MaxAccel,
    [property: Key(2)] Vec2 Start,
    [property: Key(3)] double Heading,
    [property: Key(4)] ImmutableArray<Vec2> Path,
    [property: Key(5)] double Speed,
    [property: Key(6)] ImmutableArray<TimedPoint> Drive)
{
    public const string Name = "wheelchair";
}

[MessagePackObject]
public readonly record struct TimedPoint([property: Key(0)] double Time, [property: Key(1)] Vec2 Position);
