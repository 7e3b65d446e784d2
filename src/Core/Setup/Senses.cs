using MessagePack;

namespace SwarmActors.Core.Setup;

/// <summary>What a car's behaviour may know of the other moving bodies. The guard knows all, whatever this says.</summary>
/// <param name="Range">Metres of gap.</param>
/// <param name="FieldOfView">Radians, centred on the way that it drives, or on its heading while it stands.</param>
/// <param name="Nearest">How many bodies it heeds at most.</param>
/// <param name="IsOccluded">Whether walls, obstacles and other bodies hide what is behind them.</param>
/// <param name="Noise">The standard deviation of each coordinate of a position, in metres.</param>
/// <param name="Delay">Seconds.</param>
/// <param name="IsInformed">Whether it knows the leader and its own goals.</param>
[MessagePackObject]
public sealed record Senses(
    [property: Key(0)] double Range,
    [property: Key(1)] double FieldOfView,
    [property: Key(2)] int Nearest,
    [property: Key(3)] bool IsOccluded,
    [property: Key(4)] double Noise,
    [property: Key(5)] double Delay,
    [property: Key(6)] bool IsInformed
)
{
    internal static Senses Perfect { get; } =
        new(double.PositiveInfinity, Math.Tau, int.MaxValue, IsOccluded: false, Noise: 0, Delay: 0, IsInformed: true);
}
