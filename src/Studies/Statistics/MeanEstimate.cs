using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace SwarmActors.Studies.Statistics;

/// <summary>A mean or a difference of means, with Student's 95% confidence interval and t test.</summary>
/// <param name="Sd">Of the values, or pooled for two samples; null if there are too few.</param>
/// <param name="Error">The standard error.</param>
public sealed record MeanEstimate(int Count, double Mean, double? Sd, double? Error, double? DegreesOfFreedom)
{
    // Metrics are rounded to millionths, so a difference of up to two of those may be only rounding.
    private const double Rounding = 2.5e-6;

    // A smaller standard error is what arithmetic leaves of zero.
    private const double NoError = 1e-12;

    /// <summary>Half the interval; null for a single value.</summary>
    public double? Margin => Error > NoError ? StudentT.InvCDF(0, 1, DegreesOfFreedom!.Value, 0.975) * Error : Error * 0;

    public bool ExcludesZero => Math.Abs(Mean) > Margin && Math.Abs(Mean) > Rounding;

    /// <summary>Null if the values do not vary.</summary>
    public double? T => Error > NoError ? Mean / Error : null;

    /// <summary>Two-sided, against a mean of zero.</summary>
    public double? P => T is { } t ? FTest.UpperTail(t * t, 1, DegreesOfFreedom!.Value) : null;

    /// <summary>Cohen's d for two samples, and d_z for the differences of pairs.</summary>
    public double? EffectSize => T is null ? null : Mean / Sd;

    public static MeanEstimate? Of(IReadOnlyCollection<double> values) =>
        values.Count switch
        {
            0 => null,
            1 => new(1, values.First(), null, null, null),
            var count => new(count, values.Mean(), values.StandardDeviation(), Math.Sqrt(values.Variance() / count), count - 1),
        };

    /// <summary>By how much the second mean exceeds the first, for independent samples, after Welch.</summary>
    public static MeanEstimate? Between(IReadOnlyCollection<double> first, IReadOnlyCollection<double> second)
    {
        var count = first.Count + second.Count;
        if (Math.Min(first.Count, second.Count) is < 2 and var fewest)
            return fewest == 0 ? null : new(count, second.Mean() - first.Mean(), null, null, null);

        var a = first.Variance() / first.Count;
        var b = second.Variance() / second.Count;
        return new(
            count,
            second.Mean() - first.Mean(),
            Math.Sqrt(((first.Count - 1) * first.Variance() + (second.Count - 1) * second.Variance()) / (count - 2)),
            Math.Sqrt(a + b),
            (a + b) * (a + b) / (a * a / (first.Count - 1) + b * b / (second.Count - 1))
        );
    }
}
