using SwarmActors.Scenarios;

namespace SwarmActors.Episodes.Benchmarking;

/// <summary>One scene of the benchmark.</summary>
/// <param name="Name">That of its file in <c>config/benchmark</c>.</param>
/// <param name="Step">Seconds for which each command holds.</param>
internal sealed record SuiteScene(string Name, double Step, int Episodes)
{
    public EpisodePlan PlanFor(long seed)
    {
        var source = BuiltInScenarios.Find(Name)!;
        return EpisodePlan.Of(source.Load(seed: $"{seed}").Scenario, Step, $"{source.Text}\n# --seed {seed}");
    }
}

/// <summary>
/// The benchmark's scenes and seeds. Results of one version can be compared, so a change to a scene, or to a model that it uses, needs a
/// new version. A test pins their digests.
/// </summary>
internal static class Suite
{
    public const int Version = 1;

    /// <summary>Each scene's episodes have this seed and the ones after it. Train on lower ones.</summary>
    public const long FirstSeed = 1_000_000_001;

    public static ImmutableArray<SuiteScene> Scenes { get; } =
    [
        new("circle-crossing-v1", Step: 0.25, Episodes: 500),
        new("circle-crossing-seen-v1", Step: 0.25, Episodes: 500),
        new("corridor-v1", Step: 0.1, Episodes: 100),
        new("cross-flow-v1", Step: 0.1, Episodes: 100),
        new("door-v1", Step: 0.1, Episodes: 100),
        new("hall-v1", Step: 0.1, Episodes: 100),
        new("unaware-crowd-v1", Step: 0.1, Episodes: 100),
    ];
}
