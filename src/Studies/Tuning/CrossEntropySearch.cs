using SwarmActors.Core.Maths;

namespace SwarmActors.Studies.Tuning;

/// <summary>A parameter, where it starts, and how far it may go.</summary>
public sealed record TunedParameter(string Key, double Start, double Low, double High);

/// <summary>
/// The cross-entropy method: it draws a few settings about a mean, and moves the mean and the spread towards the best of
/// them. It needs no gradient, which a crowd does not have. The draws are seeded, so a search can be repeated.
/// </summary>
public sealed class CrossEntropySearch(ImmutableArray<TunedParameter> dials)
{
    private const int Generation = 10;
    private const int Elite = 3;

    // The first spread, as a share of each range, and the share of its variance that a generation keeps.
    private const double FirstSpread = 0.3;
    private const double Kept = 0.6;

    private readonly List<(ImmutableArray<double> Values, double Cost)> _tried = [];

    public int Tries => _tried.Count;

    /// <summary>Which of them, from 0, was the <see cref="Best"/>.</summary>
    public int BestTry { get; private set; }

    /// <summary>The first of the cheapest so far, so the start unless something beats it or it is out of bounds.</summary>
    public (ImmutableArray<double> Values, double Cost) Best { get; private set; } =
        ([.. dials.Select(tunedParameter => tunedParameter.Start)], double.PositiveInfinity);

    /// <param name="tries">How often the cost is worked out, the start included.</param>
    public async Task RunAsync(Func<ImmutableArray<double>, Task<double>> cost, int tries)
    {
        var random = SeededRandom.For(seed: 1, body: 0, RandomPurpose.Tuning);
        var bells = dials
            .Select(tunedParameter =>
                (
                    Mean: Math.Clamp(tunedParameter.Start, tunedParameter.Low, tunedParameter.High),
                    Spread: FirstSpread * (tunedParameter.High - tunedParameter.Low)
                )
            )
            .ToList();
        while (Tries < tries)
        {
            ImmutableArray<double> values =
                Tries == 0
                    ? Best.Values
                    :
                    [
                        .. dials.Zip(bells, (tunedParameter, bell) =>
                            Tidy(bell.Mean + bell.Spread * random.Normal(), tunedParameter)
                        ),
                    ];
            _tried.Add((values, await cost(values)));
            var isAllowed = dials.Zip(values).All(each => each.Second >= each.First.Low && each.Second <= each.First.High);
            (Best, BestTry) = isAllowed && _tried[^1].Cost < Best.Cost ? (_tried[^1], Tries - 1) : (Best, BestTry);
            if (Tries % Generation != 0)
                continue;

            var elite = _tried.OrderBy(each => each.Cost).Take(Elite).ToList();
            bells =
            [
                .. bells.Select(
                    (bell, i) =>
                        (
                            elite.Average(each => each.Values[i]),
                            Math.Sqrt(
                                Kept * bell.Spread * bell.Spread
                                    + (1 - Kept)
                                        * elite.Average(each => (each.Values[i] - bell.Mean) * (each.Values[i] - bell.Mean))
                            )
                        )
                ),
            ];
        }
    }

    // What is tried is what will be written, so it is rounded first: to about a thousandth of the range.
    private static double Tidy(double value, TunedParameter tunedParameter) =>
        Math.Clamp(
            Math.Round(
                value,
                Math.Clamp(3 - (int)Math.Ceiling(Math.Log10(Math.Max(tunedParameter.High - tunedParameter.Low, 1e-9))), 0, 12)
            ),
            tunedParameter.Low,
            tunedParameter.High
        );
}
