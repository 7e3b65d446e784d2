using SwarmActors.Core.Maths;

namespace SwarmActors.Scenarios.Stress;

/// <summary>Draws for a scenario's text, so numbers come rounded.</summary>
internal sealed class RoundedRandom(long seed, int stream)
{
    private SeededRandom _random = SeededRandom.For(seed, stream, RandomPurpose.Stress);

    public double Between(double low, double high, int decimals = 2) => Math.Round(_random.Between(low, high), decimals) + 0.0;

    /// <summary>Both ends included.</summary>
    public int Count(int least, int most) => (int)_random.Between(least, most + 1);

    public bool Chance(double probability) => _random.Between(0, 1) < probability;

    public T Pick<T>(params IReadOnlyList<T> choices) => choices[Count(0, choices.Count - 1)];
}
