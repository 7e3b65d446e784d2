using MessagePack;

namespace SwarmActors.Core.Setup;

/// <summary>A simulated car's own sensors, which stop it without the host: a bump switch all round, and range sensors ahead and behind.</summary>
/// <param name="Range">Metres from the car's rim that they can measure; 0 for no range sensors.</param>
/// <param name="StopWithin">Metres within which it does not drive towards what they find.</param>
[MessagePackObject]
public sealed record CarSensors(
    [property: Key(0)] bool HasBumper,
    [property: Key(1)] double Range,
    [property: Key(2)] double StopWithin
)
{
    /// <summary>Seconds for which the motors stay off after the bump switch is free again.</summary>
    internal const double BumpHold = 0.25;

    internal static CarSensors None { get; } = new(HasBumper: false, Range: 0, StopWithin: 0);
}
