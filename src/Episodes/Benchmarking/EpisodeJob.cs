using MessagePack;
using SwarmActors.Core.Behaviours;
using SwarmActors.Studies.Jobs;
using SwarmActors.Studies.Sweeps;

namespace SwarmActors.Episodes.Benchmarking;

/// <summary>One episode of the benchmark's suite, with a built-in controller.</summary>
[MessagePackObject]
public sealed record EpisodeJob(
    [property: Key(0)] string Controller,
    [property: Key(1)] string Scene,
    [property: Key(2)] long Seed
) : IJob<EpisodeScore>
{
    public Task<EpisodeScore> RunAsync(BatchRunner runner, CancellationToken cancel) =>
        EpisodeHost.OnOwnThread(() =>
            Drive(new EpisodeHost(runner.Engine, BehaviourCatalogue.BuiltIn), path: null, mayReplace: false, cancel).Score
        );

    /// <summary>Blocks until the episode is over.</summary>
    /// <param name="path">Where to record it; null for nowhere.</param>
    internal (EpisodeScore Score, string? Path) Drive(EpisodeHost host, string? path, bool mayReplace, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        var plan = Suite.Scenes.Single(scene => scene.Name == Scene).PlanFor(Seed);
        using var episode = host.Begin(plan with { Path = path, MayReplace = mayReplace });
        var controller = Baselines.Named(Controller).Create(episode.Scenario);
        while (episode.Result is null)
            episode.Step(controller.Decide(episode.Observation));
        return (EpisodeScore.Of(Controller, episode), episode.Plan.Path);
    }
}
