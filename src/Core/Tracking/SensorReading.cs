using MessagePack;

namespace SwarmActors.Core.Tracking;

/// <summary>What a car's own sensors found.</summary>
/// <param name="IsBumped">Whether its bump switch has just been pressed.</param>
/// <param name="Ahead">Metres from its rim, up to the sensor's range; null if it has no range sensors.</param>
[MessagePackObject]
public readonly record struct SensorReading(
    [property: Key(0)] int Car,
    [property: Key(1)] bool IsBumped,
    [property: Key(2)] double? Ahead,
    [property: Key(3)] double? Behind
);
