using SwarmActors.Core.Behaviours;
using SwarmActors.Studies.Sweeps;

namespace SwarmActors.Studies.Scoring;

/// <summary>
/// Scores a behaviour against recorded people. A car replaces each of them in turn, while everyone else replays.
/// </summary>
public sealed class PedestrianScorer(IReadOnlyList<ScoredPedestrian> pedestrians)
{
    private int _done;

    public int Pedestrians => pedestrians.Count;

    public PathScore Real { get; } = PathScore.MeanOf([.. pedestrians.Select(PathScore.OfTheRecording)]);

    public PathScore Straight { get; } = PathScore.MeanOf([.. pedestrians.Select(PathScore.OfAStraightLine)]);

    /// <summary>How many people have been simulated so far, in all calls.</summary>
    public int Done => _done;

    public PathScore Score(ForceBaseline baseline) =>
        PathScore.MeanOf([.. pedestrians.AsParallel().AsOrdered().Select(one => PathScore.Of(one, baseline.PathOf(one)))]);

    public async Task<PathScore> ScoreAsync(BatchRunner runner, BehaviourSpec behaviour, CancellationToken stop)
    {
        var each = new PathScore[pedestrians.Count];
        await runner.ForEachParallelAsync(
            pedestrians.Index(),
            async (pedestrian, cancel) =>
            {
                var path = await runner.RunAsync(new PathJob(pedestrian.Item.SceneWith(behaviour)), cancel);
                each[pedestrian.Index] = PathScore.Of(pedestrian.Item, path);
                Interlocked.Increment(ref _done);
            },
            stop
        );
        return PathScore.MeanOf(each);
    }
}
