using MathNet.Numerics.LinearAlgebra;

namespace SwarmActors.Studies.Statistics;

/// <summary>One unit's value in one combination of the factors' levels.</summary>
internal sealed record Observation(string Unit, ImmutableArray<string> Levels, double Value);

/// <summary>
/// The analysis of variance of crossed factors, each within or between units, with sums of squares of type III. Each effect is a
/// pair of contrast matrices on the table of means: one over the groups of units, and one over each unit's cells.
/// </summary>
internal sealed class FactorialAnova
{
    // A smaller error, relative to the squared means, is what arithmetic leaves of zero.
    private const double NoError = 1e-20;

    private readonly ImmutableArray<Factor> _factors;
    private readonly ImmutableArray<Factor> _between;
    private readonly ImmutableArray<Factor> _within;

    // A row for each group, and a column for each cell.
    private readonly Matrix<double> _means;

    // A row for each unit, less its group's means.
    private readonly Matrix<double> _residuals;
    private readonly Matrix<double> _inverseSizes;

    private FactorialAnova(ImmutableArray<Factor> factors, ImmutableArray<Factor> within, List<Matrix<double>> groups)
    {
        _factors = factors;
        _within = within;
        _between = factors.RemoveRange(within);
        _means = Matrix<double>.Build.DenseOfRowVectors(groups.Select(group => group.ColumnSums() / group.RowCount));
        _residuals = Matrix<double>.Build.DenseOfRowVectors(
            groups.SelectMany((group, index) => group.EnumerateRows().Select(unit => unit - _means.Row(index)))
        );
        _inverseSizes = Matrix<double>.Build.DenseOfDiagonalArray([.. groups.Select(group => 1.0 / group.RowCount)]);
    }

    /// <summary>
    /// Every main effect and interaction, and the trends of each factor with three or more numeric levels. A factor is within if any
    /// unit has two of its levels, and a unit that lacks a cell is left out. It is empty if the factors are not crossed.
    /// </summary>
    public static ImmutableArray<FTest> Of(ImmutableArray<string> names, IReadOnlyList<Observation> observations)
    {
        var units = observations.GroupBy(each => each.Unit).ToList();
        var factors = names
            .Select((name, index) => Factor.Of(name, observations.Select(each => each.Levels[index])))
            .Where(factor => factor.Levels.Length > 1)
            .ToImmutableArray();
        var within = factors.RemoveAll(factor =>
            units.TrueForAll(unit => unit.DistinctBy(each => LevelOf(each, factor)).Count() == 1)
        );
        var between = factors.RemoveRange(within);
        var groups = units
            .Where(unit => unit.Count() == CellsOf(within))
            .GroupBy(
                unit => IndexOf(unit.First(), between),
                unit => unit.OrderBy(each => IndexOf(each, within)).Select(each => each.Value)
            )
            .OrderBy(group => group.Key)
            .Select(Matrix<double>.Build.DenseOfRows)
            .ToList();
        return groups.Count == CellsOf(between) && groups.Sum(group => group.RowCount) > groups.Count
            ? [.. new FactorialAnova(factors, within, groups).Tests().OfType<FTest>()]
            : [];

        int LevelOf(Observation each, Factor factor) => factor.Levels.IndexOf(each.Levels[names.IndexOf(factor.Name)]);
        long IndexOf(Observation each, ImmutableArray<Factor> of) =>
            of.Aggregate(0L, (index, factor) => index * factor.Levels.Length + LevelOf(each, factor));
        static double CellsOf(ImmutableArray<Factor> of) => of.Aggregate(1.0, (cells, factor) => cells * factor.Levels.Length);
    }

    private IEnumerable<FTest?> Tests()
    {
        var subsets = Enumerable
            .Range(1, (1 << _factors.Length) - 1)
            .Select(bits => _factors.Where((_, index) => (bits >> index & 1) == 1).ToImmutableArray());
        foreach (var effect in subsets.OrderBy(subset => subset.Length))
            yield return Test(effect.Length == 1 ? EffectKind.Main : EffectKind.Interaction, effect, factor => factor.Contrasts);

        foreach (var numeric in _factors.Where(factor => factor.Values?.Length > 2))
        {
            yield return Test(EffectKind.LinearTrend, [numeric], factor => factor.Slope);
            yield return Test(EffectKind.QuadraticTrend, [numeric], factor => factor.Contrasts.Row(1).ToRowMatrix());
        }
    }

    /// <returns>Null if the effect does not vary between units, so that there is no error to test it against.</returns>
    private FTest? Test(EffectKind kind, ImmutableArray<Factor> effect, Func<Factor, Matrix<double>> contrastsOf)
    {
        var overGroups = Product(_between);
        var overCells = Product(_within).Transpose();
        var estimates = overGroups * _means * overCells;
        var hypothesis = estimates.TransposeThisAndMultiply(
            (overGroups * _inverseSizes).TransposeAndMultiply(overGroups).Solve(estimates)
        );
        var deviations = _residuals * overCells;
        var error = deviations.TransposeThisAndMultiply(deviations);
        if (error.Trace() <= NoError * Math.Max(1, Math.Pow(_means.FrobeniusNorm(), 2)))
            return null;

        var df1 = overGroups.RowCount * overCells.ColumnCount;
        var df2 = (_residuals.RowCount - _means.RowCount) * overCells.ColumnCount;
        var epsilon = error.Trace() * error.Trace() / (overCells.ColumnCount * (error * error).Trace());
        return new FTest(
            kind,
            [.. effect.Select(factor => factor.Name)],
            _residuals.RowCount,
            hypothesis.Trace() / df1 / (error.Trace() / df2),
            df1,
            df2,
            epsilon
        )
        {
            Slope = kind == EffectKind.LinearTrend ? estimates[0, 0] : null,
        };

        Matrix<double> Product(ImmutableArray<Factor> factors) =>
            factors.Aggregate(Matrix<double>.Build.DenseIdentity(1), (product, factor) =>
                product.KroneckerProduct(effect.Contains(factor) ? contrastsOf(factor) : factor.Averaging)
            );
    }
}
