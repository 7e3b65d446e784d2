using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace SwarmActors.Studies.Statistics;

/// <summary>A two-sided test on ranks. Tied values share their mean rank. Each factory gives null if the values do not vary.</summary>
/// <param name="P">Exact, given the ties, where the sample is small enough to count every arrangement.</param>
/// <param name="ApproximateP">From the normal or χ² distribution, with no continuity correction.</param>
/// <param name="Size">The rank-biserial correlation, Kendall's W, or ε².</param>
internal sealed record RankTest(string Name, double Statistic, double P, double ApproximateP, double Size)
{
    private const int MaxExactCount = 60;

    /// <summary>Wilcoxon's, on the differences of pairs. Those that are zero are left out.</summary>
    public static RankTest? SignedRank(IEnumerable<double> differences)
    {
        var signed = differences.Select(Rounded).Where(value => value != 0).ToList();
        if (signed is [])
            return null;

        var ranks = RanksOf(signed.Select(Math.Abs));
        var total = ranks.Sum();
        var positive = ranks.Where((_, index) => signed[index] > 0).Sum();
        var lesser = Math.Min(positive, total - positive);
        var approximate = TwoSided((lesser - total / 2) / Math.Sqrt(ranks.Sum(rank => rank * rank) / 4));
        var exact =
            ranks.Length > MaxExactCount ? approximate : ShareAsFarOut(SubsetSums(ranks).Aggregate(Add), total / 2, positive);
        return new("Wilcoxon", lesser, exact, approximate, 2 * positive / total - 1);

        static double[] Add(double[] a, double[] b) => [.. a.Zip(b, (x, y) => x + y)];
    }

    /// <summary>Mann and Whitney's. The statistic is U of the second sample.</summary>
    public static RankTest? RankSum(IReadOnlyCollection<double> first, IReadOnlyCollection<double> second)
    {
        var ranks = RanksOf(second.Concat(first));
        if (first.Count == 0 || second.Count == 0 || ranks.Variance() == 0)
            return null;

        var sum = ranks[..second.Count].Sum();
        var expected = second.Count * ranks.Average();
        var pairs = (double)first.Count * second.Count;
        var approximate = TwoSided((sum - expected) / Math.Sqrt(pairs * ranks.Variance() / ranks.Length));
        var exact = ranks.Length > MaxExactCount ? approximate : ShareAsFarOut(SubsetSums(ranks)[second.Count], expected, sum);
        var u = sum - second.Count * (second.Count + 1) / 2.0;
        return new("Mann–Whitney", u, exact, approximate, 2 * u / pairs - 1);
    }

    /// <param name="units">Each with a value for every level.</param>
    public static RankTest? Friedman(IReadOnlyList<double[]> units)
    {
        var centred = units.Select(unit => Array.ConvertAll(RanksOf(unit), rank => rank - (unit.Length + 1) / 2.0)).ToList();
        var spread = centred.Sum(unit => unit.Sum(rank => rank * rank));
        if (spread == 0)
            return null;

        var levels = units[0].Length;
        var squares = Enumerable.Range(0, levels).Sum(level => Math.Pow(centred.Sum(unit => unit[level]), 2));
        var statistic = (levels - 1) * squares / spread;
        var approximate = ChiSquaredTail(statistic, levels - 1);

        // With three levels the approximation rejects too often: 5.8% for twelve units. With more it does not.
        var p = levels == 3 && units.Count <= MaxExactCount ? FriedmanTailOfThree(centred, squares) : approximate;
        return new("Friedman", statistic, p, approximate, statistic / (units.Count * (levels - 1)));
    }

    public static RankTest? KruskalWallis(IReadOnlyList<double[]> groups)
    {
        var ranks = RanksOf(groups.SelectMany(group => group));
        if (!(ranks.Variance() > 0))
            return null;

        var mean = ranks.Average();
        var statistic =
            groups
                .SelectMany((group, index) => group.Select(_ => index))
                .Zip(ranks)
                .GroupBy(each => each.First, each => each.Second)
                .Sum(group => group.Count() * Math.Pow(group.Average() - mean, 2)) / ranks.Variance();
        var p = ChiSquaredTail(statistic, groups.Count - 1);
        return new("Kruskal–Wallis", statistic, p, p, statistic / (ranks.Length - 1));
    }

    // Means that are equal on paper may differ in their last bits.
    private static double Rounded(double value) => Math.Round(value, 9);

    private static double[] RanksOf(IEnumerable<double> values) => values.Select(Rounded).Ranks(RankDefinition.Average);

    private static double TwoSided(double z) => 2 * Normal.CDF(0, 1, -Math.Abs(z));

    private static double ChiSquaredTail(double statistic, int freedom) =>
        SpecialFunctions.GammaUpperRegularized(freedom / 2.0, statistic / 2);

    /// <summary>By their size and by twice their sum, how many subsets the ranks have.</summary>
    private static double[][] SubsetSums(double[] ranks)
    {
        var counts = Enumerable.Range(0, ranks.Length + 1).Select(_ => new double[(int)(2 * ranks.Sum()) + 1]).ToArray();
        counts[0][0] = 1;
        var reach = 0;
        foreach (var (index, rank) in ranks.Index())
        {
            for (var size = index; size >= 0; size--)
            {
                for (var sum = 0; sum <= reach; sum++)
                    counts[size + 1][sum + (int)(2 * rank)] += counts[size][sum];
            }

            reach += (int)(2 * rank);
        }

        return counts;
    }

    /// <summary>Twice the share of the sums that lie as far from the middle as this one does, on its side.</summary>
    private static double ShareAsFarOut(double[] counts, double middle, double sum) =>
        Math.Min(1, 2 * counts.Where((_, twice) => sum < middle ? twice <= 2 * sum : twice >= 2 * sum).Sum() / counts.Sum());

    // The three sums of centred ranks add up to zero, so two of them say all.
    private static double FriedmanTailOfThree(List<double[]> centred, double squares)
    {
        (int First, int Second)[] orders = [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)];
        Dictionary<(int A, int B), double> chances = new() { [(0, 0)] = 1 };
        foreach (var unit in centred)
        {
            Dictionary<(int A, int B), double> next = [];
            foreach (var ((a, b), chance) in chances)
            {
                foreach (var (first, second) in orders)
                {
                    var sums = (a + (int)(2 * unit[first]), b + (int)(2 * unit[second]));
                    next[sums] = next.GetValueOrDefault(sums) + chance / orders.Length;
                }
            }

            chances = next;
        }

        return Math.Min(
            1,
            chances
                .Where(each => each.Key is var (a, b) && a * a + b * b + (a + b) * (a + b) >= 4 * squares)
                .Sum(each => each.Value)
        );
    }
}
