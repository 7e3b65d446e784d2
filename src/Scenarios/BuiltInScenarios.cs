using System.Reflection;

namespace SwarmActors.Scenarios;

/// <summary>The files of <c>config/scenarios</c>, which are compiled in so that the tool works anywhere.</summary>
public static class BuiltInScenarios
{
    private static readonly Assembly ResourceAssembly = typeof(BuiltInScenarios).Assembly;

    public static ImmutableArray<string> Names { get; } =
    [.. ResourceAssembly.GetManifestResourceNames().Order(StringComparer.Ordinal)];

    public static ScenarioSource? Find(string name) => Names.Contains(name) ? Read(name) : null;

    /// <summary>What each one shows, from the comment on its first line.</summary>
    public static IEnumerable<(string Name, string Summary)> Summaries() =>
        Names.Select(name => (name, Read(name).Text.Split('\n')[0].TrimStart('#').Trim()));

    private static ScenarioSource Read(string name)
    {
        using var reader = new StreamReader(
            ResourceAssembly.GetManifestResourceStream(name) ?? throw new FileNotFoundException(name)
        );
        return new ScenarioSource($"{name}.yaml", reader.ReadToEnd());
    }
}
