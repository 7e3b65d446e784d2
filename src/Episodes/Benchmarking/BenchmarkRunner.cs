using System.Collections.Concurrent;
using SwarmActors.Core.Runs;
using SwarmActors.Episodes.Protocol;
using SwarmActors.Studies.Sweeps;

namespace SwarmActors.Episodes.Benchmarking;

/// <summary>Runs controllers over the benchmark's episodes, and keeps their scores, also if it is interrupted.</summary>
/// <param name="folder">Under which the failures are recorded; null to record none.</param>
internal sealed class BenchmarkRunner(EpisodeHost host, ImmutableArray<(SuiteScene Scene, long Seed)> cases, string? folder)
{
    public const string FailuresFolder = "failures";

    private readonly ConcurrentDictionary<(int Controller, int Case), EpisodeScore> _scores = [];
    private int _controllers;

    public ImmutableArray<(SuiteScene Scene, long Seed)> Cases => cases;

    /// <summary>Whether the failures of an earlier benchmark in the folder are replaced.</summary>
    public bool MayReplace { get; init; }

    public int Finished => _scores.Count;

    /// <summary>By controller, and then in the order of the cases.</summary>
    public ImmutableArray<EpisodeScore> Scores => [.. _scores.ToArray().OrderBy(score => score.Key).Select(score => score.Value)];

    /// <summary>Runs a built-in controller, on all cores or on a cluster. A failure that is to be recorded is driven again here.</summary>
    public Task RunAsync(BatchRunner runner, string controller, bool recordsFailures, CancellationToken stop)
    {
        var number = _controllers++;
        return runner.ForEachParallelAsync(
            cases.Index(),
            async (each, cancel) =>
            {
                var job = new EpisodeJob(controller, each.Item.Scene.Name, each.Item.Seed);
                var score = _scores[(number, each.Index)] = await runner.RunAsync(job, cancel);
                if (!recordsFailures || folder is null || score.Outcome == Outcome.Arrived)
                    return;

                var (again, path) = await EpisodeHost.OnOwnThread(() =>
                    job.Drive(host, PathOf(score, folder), MayReplace, cancel)
                );
                _scores[(number, each.Index)] =
                    again == score
                        ? score with
                        {
                            Replay = $"{FailuresFolder}/{Path.GetFileName(path)}",
                        }
                        : throw new StudyException($"{path} does not hold the episode: it came out differently.");
            },
            stop
        );
    }

    /// <summary>The episodes for a controller that speaks the protocol, in order.</summary>
    public IEpisodeSource SourceFor(string controller) => new Source(this, _controllers++, controller);

    private static string PathOf(EpisodeScore score, string folder) =>
        Path.Combine(folder, FailuresFolder, $"{score.Scene}-seed{score.Seed}.db");

    private EpisodePlan PlanOf(int index) => cases[index].Scene.PlanFor(cases[index].Seed);

    private void Keep(int controller, int index, string name, Episode episode)
    {
        var score = EpisodeScore.Of(name, episode);
        _scores[(controller, index)] = score;
        if (folder is not null && score.Outcome != Outcome.Arrived)
            _scores[(controller, index)] = score with { Replay = Record(episode, PathOf(score, folder)) };
    }

    /// <summary>Runs an episode again from its commands, into a file. That is much cheaper than recording every one.</summary>
    private string Record(Episode episode, string path)
    {
        using var again = host.Begin(episode.Plan with { Path = path, MayReplace = MayReplace });
        foreach (var command in episode.Commands.TakeWhile(_ => again.Result is null))
            again.Step(command);

        var first = episode.Result!.Summary;
        var second = again.End(first.EndedBy, first.Reason).Summary;
        return (second.Tally.Digest, second.Reason) == (first.Tally.Digest, first.Reason)
            ? $"{FailuresFolder}/{Path.GetFileName(again.Plan.Path)}"
            : throw new StudyException($"{path} does not hold the episode: {second.Reason ?? "it came out differently"}.");
    }

    private sealed class Source(BenchmarkRunner runner, int controller, string name) : IEpisodeSource
    {
        private int _index = -1;

        public EpisodePlan First => runner.PlanOf(0);

        public bool IsStrict => true;

        public EpisodePlan? Next(long? seed) => ++_index < runner.Cases.Length ? runner.PlanOf(_index) : null;

        public void OnEnded(Episode episode) => runner.Keep(controller, _index, name, episode);
    }
}
