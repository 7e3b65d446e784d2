using MessagePack;

namespace SwarmActors.Core.Maths;

/// <summary>The SplitMix64 generator. Its whole state is one number, so a copy carries on where the original stood.</summary>
[MessagePackObject]
public record struct SeededRandom([property: Key(0)] ulong State)
{
    /// <summary>A generator for one body and one purpose, so that no draw depends on what another body drew.</summary>
    public static SeededRandom For(long seed, int body, RandomPurpose purpose, int tick = 0)
    {
        var fromSeed = new SeededRandom((ulong)seed);
        var fromBody = new SeededRandom(fromSeed.NextBits() ^ ((ulong)purpose << 32 | (uint)body));
        return new SeededRandom(fromBody.NextBits() + (ulong)tick);
    }

    /// <summary>A uniform draw from <paramref name="low"/> up to <paramref name="high"/>.</summary>
    public double Between(double low, double high) => low + (high - low) * ((NextBits() >> 11) / (double)(1UL << 53));

    /// <summary>Nearly normal, with mean 0 and deviation 1: the sum of twelve uniform draws, which needs no logarithm.</summary>
    public double Normal()
    {
        var sum = 0.0;
        for (var draw = 0; draw < 12; draw++)
            sum += Between(-0.5, 0.5);
        return sum;
    }

    private ulong NextBits()
    {
        var bits = State += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}

/// <summary>What a random generator is used for. Each purpose has its own sequence.</summary>
public enum RandomPurpose
{
    Start = 0,
    Goals = 1,
    Behaviour = 2,
    Roadmap = 3,
    Plans = 4,
    World = 5,
    Faults = 6,
    Strikes = 7,
    Tracker = 8,
    Stress = 9,
    Speed = 10,
    Tuning = 11,
    Motors = 12,
    Rider = 13,
    Lidar = 14,
    Senses = 15,
    Variety = 16,
    Pauses = 17,
}
