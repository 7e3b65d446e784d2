using MathNet.Numerics;

namespace SwarmActors.Studies.Statistics;

public enum EffectKind
{
    Main,
    Interaction,
    LinearTrend,
    QuadraticTrend,
}

/// <summary>The F test of one effect.</summary>
/// <param name="Count">The units that it rests on.</param>
/// <param name="Epsilon">Greenhouse and Geisser's estimate of sphericity. It is 1 where that cannot be violated.</param>
public sealed record FTest(EffectKind Kind, ImmutableArray<string> Factors, int Count, double F, int Df1, int Df2, double Epsilon)
{
    /// <summary>For a linear trend: the change of the metric for one unit of the factor.</summary>
    public double? Slope { get; init; }

    public double UncorrectedP => UpperTail(F, Df1, Df2);

    /// <summary>With both degrees of freedom multiplied by <see cref="Epsilon"/>.</summary>
    public double P => UpperTail(F, Df1 * Epsilon, Df2 * Epsilon);

    public double PartialEtaSquared => F * Df1 / (F * Df1 + Df2);

    public string Term =>
        string.Join(" × ", Factors)
        + Kind switch
        {
            EffectKind.LinearTrend => ", linear",
            EffectKind.QuadraticTrend => ", quadratic",
            _ => "",
        };

    // One minus the distribution function would lose the digits of a small p.
    internal static double UpperTail(double f, double df1, double df2) =>
        SpecialFunctions.BetaRegularized(df2 / 2, df1 / 2, df2 / (df2 + df1 * f));
}
