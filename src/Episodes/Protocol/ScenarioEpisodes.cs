using SwarmActors.Core.Setup;
using SwarmActors.Trials.Files;

namespace SwarmActors.Episodes.Protocol;

/// <summary>Episodes of one scenario, without end. A reset that gives no seed gets the one after the last.</summary>
/// <param name="load">Reads the scenario with a seed.</param>
/// <param name="folder">Where each is recorded; null to record none.</param>
internal sealed class ScenarioEpisodes(EpisodePlan first, Func<long, Scenario> load, string? folder) : IEpisodeSource
{
    private long _nextSeed = first.Scenario.Seed;

    public EpisodePlan First => first;

    public bool IsStrict => false;

    /// <summary>The episode that ended last.</summary>
    public Episode? Last { get; private set; }

    public EpisodePlan Next(long? seed)
    {
        var scenario = load(seed ?? _nextSeed);
        _nextSeed = unchecked(scenario.Seed + 1);
        return EpisodePlan.Of(scenario, first.Step, $"{first.Source}\n# --seed {scenario.Seed}") with
        {
            Path = folder is null ? null : Path.Combine(folder, $"{OutputFile.SafeName(scenario.Name)}-seed{scenario.Seed}.db"),
        };
    }

    public void OnEnded(Episode episode) => Last = episode;
}
