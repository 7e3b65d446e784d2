using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SwarmActors.Core.Maths;

/// <summary>
/// Elementary functions that give the same bits on every machine. <see cref="Math"/> calls the platform's C library,
/// whose last digit differs between Windows and Linux; these use only operations that IEEE 754 rounds exactly.
/// </summary>
public static class PortableMath
{
    // Each constant is split in two, so that a whole multiple of the first part is exact.
    private const double Ln2Head = 0.693359375;
    private const double Ln2Tail = -2.1219444005469057e-4;
    private const double QuarterTurnHead = 1.5707963705062866;
    private const double QuarterTurnTail = -4.3711390001862426e-8;

    // 1.5 × 2⁵². Adding it rounds a number to a whole one, and leaves that in the sum's lowest bits.
    private const double WholeNumbersOnly = 6755399441055744;

    private const int RecentAngleBits = 10;

    // 2⁶⁴ over the golden ratio.
    private const ulong HashMultiplier = 0x9E3779B97F4A7C15;

    [ThreadStatic]
    private static (ulong Bits, double Sin, double Cos)[]? _recentAngles;

    /// <summary>e to the power <paramref name="x"/>. It saturates beyond ±700, so it is never infinite.</summary>
    public static double Exp(double x) => Exp(Vector256.Create(x))[0];

    /// <summary>Four at a time, with the same bits whether or not the processor has vector instructions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Exp(Vector256<double> x)
    {
        x = Vector256.ClampNative(x, Each(-700), Each(700));
        var shifted = x * 1.4426950408889634 + Each(WholeNumbersOnly);
        var doublings = shifted - Each(WholeNumbersOnly);
        var r = x - doublings * Ln2Head - doublings * Ln2Tail;

        // The Taylor series to r¹³, in three groups that the processor can work on side by side.
        var r2 = r * r;
        var r4 = r2 * r2;
        var low = Each(1.0 / 2) + r * (1.0 / 6) + r2 * (Each(1.0 / 24) + r * (1.0 / 120));
        var middle = Each(1.0 / 720) + r * (1.0 / 5040) + r2 * (Each(1.0 / 40320) + r * (1.0 / 362880));
        var high = Each(1.0 / 3628800) + r * (1.0 / 39916800) + r2 * (Each(1.0 / 479001600) + r * (1.0 / 6227020800));
        var series = Each(1) + (r + r2 * (low + r4 * (middle + r4 * high)));
        return series * ((shifted.AsInt64() + Vector256.Create(1023L)) << 52).AsDouble();

        static Vector256<double> Each(double value) => Vector256.Create(value);
    }

    /// <remarks>The series is a chain of eight divisions, and the guard's roll-outs repeat the same few angles. So recent results are kept.</remarks>
    public static (double Sin, double Cos) SinCos(double angle)
    {
        if (angle == 0)
            return (angle + 0.0, 1);

        var bits = BitConverter.DoubleToUInt64Bits(angle);
        var recent = _recentAngles ??= new (ulong, double, double)[1 << RecentAngleBits];
        ref var entry = ref recent[bits * HashMultiplier >> (64 - RecentAngleBits)];
        if (entry.Bits != bits)
        {
            (entry.Sin, entry.Cos) = SinCosSeries(angle);
            entry.Bits = bits;
        }

        return (entry.Sin, entry.Cos);
    }

    private static (double Sin, double Cos) SinCosSeries(double angle)
    {
        var quarters = Math.Round(angle * (2 / Math.PI));
        var r = angle - quarters * QuarterTurnHead - quarters * QuarterTurnTail;
        double sin = 1,
            cos = 1;
        for (var n = 16; n >= 2; n -= 2)
        {
            sin = 1 - sin * r * r / (n * (n + 1));
            cos = 1 - cos * r * r / (n * (n - 1));
        }

        sin *= r;
        return ((long)quarters & 3) switch
        {
            0 => (sin, cos),
            1 => (cos, -sin),
            2 => (-sin, -cos),
            _ => (-cos, sin),
        };
    }

    /// <summary>The angle of (x, y) in (−π, π], and 0 for the origin.</summary>
    public static double Atan2(double y, double x)
    {
        double across = Math.Abs(x),
            up = Math.Abs(y);
        if (across == 0 && up == 0)
            return 0;

        var angle = up <= across ? AtanOfFraction(up / across) : Math.PI / 2 - AtanOfFraction(across / up);
        if (x < 0)
            angle = Math.PI - angle;
        return y < 0 ? -angle : angle;
    }

    /// <summary>The same direction in (−π, π].</summary>
    public static double Wrap(double angle) => angle - Math.Tau * Math.Ceiling((angle - Math.PI) / Math.Tau);

    private static double AtanOfFraction(double t)
    {
        // Halving the angle twice brings t under 0.2, where twelve terms of the series reach the last digit.
        t /= 1 + Math.Sqrt(1 + t * t);
        t /= 1 + Math.Sqrt(1 + t * t);
        var series = 0.0;
        for (var n = 23; n >= 1; n -= 2)
            series = 1.0 / n - t * t * series;
        return 4 * t * series;
    }
}
