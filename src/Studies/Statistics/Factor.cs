using MathNet.Numerics.LinearAlgebra;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Studies.Statistics;

/// <summary>A factor and its levels: in ascending order if all are numbers, and otherwise as they first appear.</summary>
/// <param name="Values">The levels as numbers; null unless all are different numbers.</param>
internal sealed record Factor(string Name, ImmutableArray<string> Levels, ImmutableArray<double>? Values)
{
    /// <summary>One row, which takes the mean over the levels.</summary>
    public Matrix<double> Averaging => Matrix<double>.Build.Dense(1, Levels.Length, 1.0 / Levels.Length);

    /// <summary>Orthonormal rows that sum to zero: the linear contrast, the quadratic one, and so on.</summary>
    public Matrix<double> Contrasts
    {
        get
        {
            var places = Values ?? [.. Enumerable.Range(0, Levels.Length).Select(level => (double)level)];
            var powers = Matrix<double>.Build.Dense(Levels.Length, Levels.Length, (level, power) =>
                Math.Pow((2 * places[level] - places[0] - places[^1]) / (places[^1] - places[0]), power)
            );
            return powers.QR().Q.Transpose().RemoveRow(0);
        }
    }

    /// <summary>One row, which gives the slope of the least-squares line through the levels' means. The levels must be numbers.</summary>
    public Matrix<double> Slope
    {
        get
        {
            var values = Vector<double>.Build.DenseOfEnumerable(Values!.Value);
            var centred = values - values.Average();
            return (centred / centred.DotProduct(centred)).ToRowMatrix();
        }
    }

    public static Factor Of(string name, IEnumerable<string> given)
    {
        var levels = given.Distinct().Select(text => (Text: text, Number: NumberParser.Lone(text))).ToList();
        if (levels.Exists(level => level.Number is null) || levels.DistinctBy(level => level.Number).Count() < levels.Count)
            return new Factor(name, [.. levels.Select(level => level.Text)], Values: null);

        levels = [.. levels.OrderBy(level => level.Number)];
        return new Factor(name, [.. levels.Select(level => level.Text)], [.. levels.Select(level => level.Number!.Value)]);
    }
}
