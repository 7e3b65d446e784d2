namespace SwarmActors.Tests.Behaviours;

internal static class StudyScenes
{
    public static readonly string[] Names = ["three-ways", "three-ways-wheelchair", "head-on", "tangential"];

    /// <summary>A scene with no guard and no delay: as published, then from 20 sets of starts moved by up to 0.1 m.</summary>
    public static IEnumerable<Scenario> ExactAndJittered(string name, params string[] overrides) =>
        Enumerable
            .Range(0, 21)
            .Select(seed =>
                TestEngine.Load(
                    name,
                    ["guard=false", "defaults.delay=0", $"seed={seed}", $"defaults.jitter={(seed == 0 ? 0 : 0.1)}", .. overrides]
                )
            );
}
