using System.Reflection;

namespace SwarmActors.Scenarios;

/// <summary>The files of <c>config/scenarios</c> and <c>config/benchmark</c>, which are compiled in so that the tool works anywhere.</summary>
public static class BuiltInScenarios
{
    private const string BenchmarkPrefix = "benchmark/";

    private static readonly Assembly ResourceAssembly = typeof(BuiltInScenarios).Assembly;

    /// <summary>The examples. The benchmark's scenes are not among them, since they need a controller.</summary>
    public static ImmutableArray<string> Names { get; } =
    [.. ResourceAssembly.GetManifestResourceNames().Where(name => !name.Contains('/')).Order(StringComparer.Ordinal)];

    /// <summary>The examples, and the benchmark's scenes.</summary>
    internal static IEnumerable<string> AllNames =>
        ResourceAssembly
            .GetManifestResourceNames()
            .Select(name => name.Replace(BenchmarkPrefix, ""))
            .Where(name => !name.Contains('/'))
            .Order(StringComparer.Ordinal);

    /// <summary>An example, or one of the benchmark's scenes.</summary>
    public static ScenarioSource? Find(string name) =>
        ReadResource(Names.Contains(name) ? name : BenchmarkPrefix + name) is { } text
            ? new ScenarioSource($"{name}.yaml", text)
            : null;

    /// <summary>What each example shows.</summary>
    public static IEnumerable<(string Name, string Summary)> Summaries() => Names.Select(name => (name, SummaryOf(name)));

    /// <summary>The comment on its first line.</summary>
    public static string SummaryOf(string name) => Find(name)!.Text.Split('\n')[0].TrimStart('#').Trim();

    internal static string? ReadResource(string name)
    {
        using var reader = ResourceAssembly.GetManifestResourceStream(name) is { } stream ? new StreamReader(stream) : null;
        return reader?.ReadToEnd();
    }
}
