using MessagePack;
using SwarmActors.Core.Maths;

namespace SwarmActors.Core.Setup;

/// <summary>A car stands still once in each period, at a random moment. That follows from the seed alone, so a restart does not change it.</summary>
/// <param name="Every">The period, in seconds.</param>
/// <param name="For">Seconds of each pause; less than the period.</param>
[MessagePackObject]
public sealed record Pauses([property: Key(0)] double Every, [property: Key(1)] double For)
{
    /// <param name="walker">Cars that give the same number pause together.</param>
    internal bool IsPaused(long seed, int walker, double seconds)
    {
        var period = (int)(seconds / Every);
        var begins = period * Every + SeededRandom.For(seed, walker, RandomPurpose.Pauses, period).Between(0, Every - For);
        return seconds >= begins && seconds < begins + For;
    }
}
