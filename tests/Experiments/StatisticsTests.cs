using MathNet.Numerics.Distributions;
using SwarmActors.Studies.Statistics;

namespace SwarmActors.Tests.Experiments;

/// <summary>The Python package's tests compare the same statistics with SciPy's.</summary>
[Trait("Tier", "Slow")]
public class StatisticsTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private const int Draws = 10_000;

    [Fact]
    public void Small_cases_have_their_hand_worked_values()
    {
        // One of the 2⁵ ways to give signs is as extreme on each side, and one of the 20 ways to split six.
        Assert.Equal(2 / 32.0, RankTest.SignedRank([1, 2, 2, 4, 5, 0])!.P, 1e-15);
        Assert.Equal(2 / 20.0, RankTest.RankSum([1, 2, 3], [4, 5, 6])!.P, 1e-15);

        // Four units agree in 6 of the 6⁴ arrangements.
        Assert.Equal(1 / 216.0, RankTest.Friedman([.. Enumerable.Repeat<double[]>([1, 2, 3], 4)])!.P, 1e-15);
        Assert.Equal([0.06, null, 0.03, 0.06], Holm.Correct([0.04, null, 0.01, 0.03]));
        Assert.Null(
            RankTest.Friedman([
                [1, 1, 1],
                [2, 2, 2],
            ])
        );
    }

    [Fact]
    public void A_huge_effect_has_the_interval_that_the_spread_of_its_deviation_gives()
    {
        var size = EffectSize.OfDifference(-5000, count: 12, freedom: 11);

        Assert.Equal(-5000 * Math.Sqrt(ChiSquared.InvCDF(11, 0.975) / 11), size.Low, 0.5);
        Assert.Equal(-5000 * Math.Sqrt(ChiSquared.InvCDF(11, 0.025) / 11), size.High, 0.5);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Without_an_effect_no_test_rejects_more_than_its_level(bool isLikert)
    {
        var random = new Random(isLikert ? 2 : 1);
        var rejections = Enumerable
            .Range(0, Draws)
            .SelectMany(_ => TestsOf(Draw()))
            .Where(test => test.P < 0.05)
            .CountBy(test => test.Name)
            .ToList();

        output.WriteLine(string.Join(", ", rejections));
        Assert.Equal(12, rejections.Count);
        Assert.All(rejections, test => Assert.InRange(test.Value, 0.02 * Draws, 0.057 * Draws));

        // Twelve participants with a level of their own, in four conditions.
        double[][] Draw() =>
            [
                .. from own in Normal.Samples(random, 4, 1).Take(12).ToList()
                select Normal
                    .Samples(random, own, 1)
                    .Take(4)
                    .Select(value => isLikert ? Math.Clamp(Math.Round(value), 1, 7) : value)
                    .ToArray(),
            ];
    }

    private static IEnumerable<(string Name, double? P)> TestsOf(double[][] units)
    {
        double[] changes = [.. units.Select(unit => unit[1] - unit[0])];
        double[] firsts = [.. units.Select(unit => unit[0])];
        yield return ("paired t", MeanEstimate.Of(changes)?.P);
        yield return ("Wilcoxon", RankTest.SignedRank(changes)?.P);
        yield return ("Friedman of 3", RankTest.Friedman([.. units.Select(unit => unit[..3])])?.P);
        yield return ("Friedman of 4", RankTest.Friedman(units)?.P);
        yield return ("Welch", MeanEstimate.Between(firsts[..6], firsts[6..])?.P);
        yield return ("Mann–Whitney", RankTest.RankSum(firsts[..6], firsts[6..])?.P);
        yield return ("Kruskal–Wallis", RankTest.KruskalWallis([.. firsts.Chunk(4)])?.P);
        var effects = FactorialAnova.Of(
            ["between", "within"],
            [
                .. from unit in units.Index()
                from cell in unit.Item.Index()
                select new Observation($"{unit.Index}", [$"{unit.Index % 2}", $"{cell.Index}"], cell.Item),
            ]
        );
        foreach (var effect in effects)
            yield return (effect.Term, effect.P);
    }
}
