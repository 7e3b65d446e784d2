using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace SwarmActors.Studies.Statistics;

/// <summary>An effect size with its 95% interval, which is found by inverting the noncentral t or F distribution.</summary>
internal readonly record struct EffectSize(double Value, double Low, double High)
{
    private const double Tail = 0.025;

    /// <summary>Cohen's d.</summary>
    /// <param name="count">The pairs; for two samples, n₁n₂ / (n₁ + n₂).</param>
    public static EffectSize OfDifference(double d, double count, double freedom)
    {
        var t = Math.Abs(d) * Math.Sqrt(count);
        var (low, high) = (Bound(1 - Tail), Bound(Tail));
        return d < 0 ? new(d, -high, -low) : new(d, low, high);

        double Bound(double share) => Solve(shift => NoncentralT(t, freedom, shift) - share, from: -10) / Math.Sqrt(count);
    }

    /// <summary>Partial η².</summary>
    public static EffectSize Of(FTest test)
    {
        return new(test.PartialEtaSquared, Bound(1 - Tail), Bound(Tail));

        // A repeated measure that is not spherical holds less information, as its corrected degrees of freedom say.
        double Bound(double share)
        {
            var (df1, df2) = (test.Df1 * test.Epsilon, test.Df2 * test.Epsilon);
            var noncentrality = Solve(
                value => PoissonMixture(value / 2, 0, df1 / 2, df2 / 2, df1 * test.F / (df1 * test.F + df2)) - share,
                from: 0
            );
            return noncentrality / (noncentrality + df1 + df2 + 1);
        }
    }

    /// <summary>The root of a falling function, or the start if it is negative there already.</summary>
    private static double Solve(Func<double, double> falling, double from)
    {
        if (falling(from) <= 0)
            return from;

        var to = 10.0;
        while (falling(to) > 0 && to < 1e30)
            to *= 4;
        return Brent.TryFindRoot(falling, from, to, accuracy: 1e-11, maxIterations: 200, out var root) || double.IsFinite(root)
            ? root
            : to;
    }

    // The distribution function, for a t that is not negative.
    private static double NoncentralT(double t, double freedom, double shift)
    {
        var x = t * t / (t * t + freedom);
        var mean = shift * shift / 2;
        return Normal.CDF(0, 1, -shift)
            + (PoissonMixture(mean, 0, 0.5, freedom / 2, x) + Math.Sign(shift) * PoissonMixture(mean, 0.5, 0.5, freedom / 2, x))
                / 2;
    }

    /// <summary>The sum, over j = offset, offset + 1 and so on, of Poisson's weight for j times the incomplete beta function at a + j.</summary>
    private static double PoissonMixture(double mean, double offset, double a, double b, double x)
    {
        if (mean == 0)
            return offset == 0 ? SpecialFunctions.BetaRegularized(a, b, x) : 0;

        // The terms change slowly over a wide distribution, so every few stand for their neighbours.
        var spread = Math.Sqrt(mean);
        var stride = Math.Max(1, Math.Floor(spread / 10));
        var sum = 0.0;
        for (var j = Math.Max(0, Math.Floor(mean - 10 * spread)) + offset; j < mean + 10 * spread + 30; j += stride)
        {
            sum +=
                Math.Exp(j * Math.Log(mean) - mean - SpecialFunctions.GammaLn(j + 1))
                * SpecialFunctions.BetaRegularized(a + j, b, x);
        }

        return sum * stride;
    }
}
