using SwarmActors.Core.Maths;

namespace SwarmActors.Studies.Tuning;

/// <summary>A parameter to tune, with its starting value and its bounds.</summary>
public sealed record TunedParameter(string Key, double Start, double Low, double High);

/// <summary>
/// The cross-entropy method: it draws a few settings about a mean, and moves the mean and the spread towards the best of
/// them. It needs no gradient, which a crowd does not have. The draws are seeded, so a search can be repeated.
/// </summary>
public sealed class CrossEntropySearch(ImmutableArray<TunedParameter> parameters)
{
    private const int GenerationSize = 10;
    private const int EliteCount = 3;

    // The first spread, as a share of each range, and the share of its variance that a generation keeps.
    private const double InitialSpread = 0.3;
    private const double VarianceKept = 0.6;

    private readonly List<(ImmutableArray<double> Values, double Cost)> _tried = [];

    /// <summary>How many tries may be under way together. It does not change the result.</summary>
    public int AtOnce { get; init; } = 1;

    public int Tries => _tried.Count;

    /// <summary>The index of the try, from 0, that gave <see cref="Best"/>.</summary>
    public int BestTry { get; private set; }

    /// <summary>
    /// The cheapest values so far that are within bounds. Of equally cheap ones it is the earliest, so the start wins a tie.
    /// </summary>
    public (ImmutableArray<double> Values, double Cost) Best { get; private set; } =
        ([.. parameters.Select(parameter => parameter.Start)], double.PositiveInfinity);

    /// <param name="tries">How often the cost is worked out, the start included.</param>
    public async Task RunAsync(Func<ImmutableArray<double>, Task<double>> cost, int tries)
    {
        var random = SeededRandom.For(seed: 1, body: 0, RandomPurpose.Tuning);
        var distributions = parameters
            .Select(parameter =>
                (
                    Mean: Math.Clamp(parameter.Start, parameter.Low, parameter.High),
                    Spread: InitialSpread * (parameter.High - parameter.Low)
                )
            )
            .ToList();
        while (Tries < tries)
        {
            // The start is tried alone, since a cost may be relative to it. The draws of a generation do not depend on each other.
            var count = Tries == 0 ? 1 : Math.Min(GenerationSize - Tries % GenerationSize, tries - Tries);
            List<ImmutableArray<double>> generation = [];
            while (generation.Count < count)
            {
                generation.Add(
                    Tries == 0
                        ? Best.Values
                        :
                        [
                            .. parameters.Zip(distributions, (parameter, normal) =>
                                RoundAndClamp(normal.Mean + normal.Spread * random.Normal(), parameter)
                            ),
                        ]
                );
            }

            foreach (var together in generation.Chunk(AtOnce))
            {
                foreach (var (values, found) in together.Zip(await Task.WhenAll(together.Select(cost))))
                    Keep(values, found);
            }

            if (Tries % GenerationSize != 0)
                continue;

            var elite = _tried.OrderBy(each => each.Cost).Take(EliteCount).ToList();
            distributions =
            [
                .. distributions.Select(
                    (normal, i) =>
                        (
                            elite.Average(each => each.Values[i]),
                            Math.Sqrt(
                                VarianceKept * normal.Spread * normal.Spread
                                    + (1 - VarianceKept)
                                        * elite.Average(each => (each.Values[i] - normal.Mean) * (each.Values[i] - normal.Mean))
                            )
                        )
                ),
            ];
        }
    }

    private void Keep(ImmutableArray<double> values, double cost)
    {
        _tried.Add((values, cost));
        var isInBounds = parameters.Zip(values).All(each => each.Second >= each.First.Low && each.Second <= each.First.High);
        if (isInBounds && cost < Best.Cost)
        {
            Best = _tried[^1];
            BestTry = Tries - 1;
        }
    }

    // Values are rounded to about a thousandth of the range before they are tried, so that the result that is written out is
    // exactly what was evaluated.
    private static double RoundAndClamp(double value, TunedParameter parameter) =>
        Math.Clamp(
            Math.Round(
                value,
                Math.Clamp(3 - (int)Math.Ceiling(Math.Log10(Math.Max(parameter.High - parameter.Low, 1e-9))), 0, 12)
            ),
            parameter.Low,
            parameter.High
        );
}
