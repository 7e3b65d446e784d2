using MessagePack;

namespace SwarmActors.Core.Setup;

/// <summary>Converts between ticks, which are all that logic knows of time, and seconds.</summary>
[MessagePackObject]
public readonly record struct TickRate([property: Key(0)] double PerSecond)
{
    // 0.07 × 100 is 7.000000000000001, and must still count as seven ticks.
    private const double Rounding = 1e-6;

    /// <summary>Seconds per tick.</summary>
    [IgnoreMember]
    public double Dt => 1 / PerSecond;

    public double SecondsIn(int ticks) => ticks / PerSecond;

    /// <summary>The fewest ticks that last at least this long.</summary>
    public int TicksToCover(double seconds) => (int)Math.Ceiling(seconds * PerSecond - Rounding);

    /// <summary>The most ticks that last at most this long, but at least one.</summary>
    public int TicksWithin(double seconds) => Math.Max(1, (int)Math.Floor(seconds * PerSecond + Rounding));
}
