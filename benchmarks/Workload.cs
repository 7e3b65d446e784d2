namespace SwarmActors.Benchmarks;

/// <summary>The benchmarks' standard scenario, and the checks of results against their targets.</summary>
internal static class Workload
{
    /// <summary>
    /// A square with a car for every two square metres, each roaming at 1 m/s with the usual behaviour, at 100 Hz.
    /// </summary>
    public static string Of(int cars, int ticks) =>
        $$"""
            duration: {{ticks / 100.0}}
            arena: {width: {{Math.Sqrt(2.0 * cars)}}, height: {{Math.Sqrt(2.0 * cars)}}}
            crowds: [{count: {{cars}}, goals: random, speed: 1}]
            """;

    public static double Median(this IEnumerable<double> values) =>
        values.Order().ToList() is var sorted ? sorted[sorted.Count / 2] : 0;

    /// <summary>Prints a figure beside its limit, and returns whether it is within the limit.</summary>
    public static bool AtMost(double limit, double value, string what) =>
        PrintResult(value <= limit, $"{what}: {value:0.###} (at most {limit})");

    public static bool AtLeast(double limit, double value, string what) =>
        PrintResult(value >= limit, $"{what}: {value:0.###} (at least {limit})");

    private static bool PrintResult(bool isMet, string line)
    {
        Console.WriteLine(isMet ? line : $"{line} MISSED");
        return isMet;
    }
}
