using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace SwarmActors.Studies.Reports;

/// <summary>A mean, with Student's 95% confidence interval.</summary>
/// <param name="Margin">Half the interval; null for a single value.</param>
public sealed record MeanEstimate(int Count, double Mean, double? Margin)
{
    public bool ExcludesZero => Math.Abs(Mean) > Margin + 1e-9;

    public static MeanEstimate? Of(IReadOnlyCollection<double> values) =>
        values.Count == 0
            ? null
            : new(
                values.Count,
                values.Mean(),
                values.Count < 2 ? null : MarginOf(values.Variance() / values.Count, values.Count - 1)
            );

    /// <summary>By how much the second mean exceeds the first, for independent samples, after Welch.</summary>
    public static MeanEstimate? Between(IReadOnlyCollection<double> first, IReadOnlyCollection<double> second)
    {
        if (first.Count == 0 || second.Count == 0)
            return null;

        var a = first.Variance() / first.Count;
        var b = second.Variance() / second.Count;
        var degreesOfFreedom = (a + b) * (a + b) / (a * a / (first.Count - 1) + b * b / (second.Count - 1));
        return new(
            first.Count + second.Count,
            second.Mean() - first.Mean(),
            Math.Min(first.Count, second.Count) < 2 ? null : MarginOf(a + b, degreesOfFreedom)
        );
    }

    private static double MarginOf(double variance, double degreesOfFreedom) =>
        variance > 1e-24 ? StudentT.InvCDF(0, 1, degreesOfFreedom, 0.975) * Math.Sqrt(variance) : 0;
}
