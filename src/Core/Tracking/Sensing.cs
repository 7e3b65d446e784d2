using MessagePack;

namespace SwarmActors.Core.Tracking;

/// <summary>Which bodies are known only through a tracker, and that tracker's error and latency.</summary>
/// <param name="Error">Metres by which a sighting may be off.</param>
/// <param name="Latency">Seconds from a frame's capture until it arrives.</param>
/// <param name="StaleAfter">Seconds from the capture of its last good pose until a body counts as not seen.</param>
/// <param name="IsSimulated">False in a lab, where these bodies are real.</param>
[MessagePackObject]
public sealed record Sensing(
    [property: Key(0)] ImmutableArray<int> Bodies,
    [property: Key(1)] double Error,
    [property: Key(2)] double Latency,
    [property: Key(3)] double StaleAfter,
    [property: Key(4)] bool IsSimulated = false
)
{
    /// <summary>Seconds over which a velocity is measured. Shorter is noisier, and longer lags more.</summary>
    public const double Window = 0.05;

    /// <summary>Seconds by which an estimated velocity usually trails the true one.</summary>
    [IgnoreMember]
    public double Lag => Latency + Window / 2;

    /// <summary>
    /// The <see cref="StaleAfter"/> that makes a car brake as soon after its last good pose as after its last command: within its
    /// time-out plus 50 ms.
    /// </summary>
    /// <param name="delay">Seconds that a brake takes to reach it.</param>
    public static double StaleLimit(double delay, double timeout) => Math.Clamp(timeout + 0.05 - delay, 0.05, 0.1);
}
