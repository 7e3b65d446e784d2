namespace SwarmActors.Tests.Support;

internal static class Expect
{
    /// <summary>A published reference value: within 1e-8, absolute or relative, whichever is larger.</summary>
    public static void Reference(double expected, double actual) =>
        Assert.Equal(expected, actual, 1e-8 * Math.Max(1, Math.Abs(expected)));

    public static void Reference(double x, double y, Vec2 actual)
    {
        Reference(x, actual.X);
        Reference(y, actual.Y);
    }

    public static void Near(Vec2 expected, Vec2 actual, double within) =>
        Assert.True(
            (expected - actual).Length <= within,
            $"{actual} is {(expected - actual).Length} from {expected}, more than {within}"
        );

    public static void AtLeast(double least, double? actual) => Assert.True(actual >= least, $"{actual} is under {least}");

    public static void AtMost(double most, double? actual) => Assert.True(actual <= most, $"{actual} is over {most}");
}
