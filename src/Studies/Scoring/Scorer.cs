using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Geometry;
using SwarmActors.Studies.Sweeps;

namespace SwarmActors.Studies.Scoring;

/// <summary>Puts a car in the place of each recorded person in turn, while everyone else replays.</summary>
public sealed class Scorer(IReadOnlyList<ScoredPedestrian> walkers)
{
    private int _done;

    public int Pedestrians => walkers.Count;

    public PathScore Real { get; } = PathScore.MeanOf([.. walkers.Select(PathScore.OfTheRecording)]);

    public PathScore Straight { get; } = PathScore.MeanOf([.. walkers.Select(PathScore.OfAStraightLine)]);

    /// <summary>How many people have been simulated so far, in all calls.</summary>
    public int Done => _done;

    public async Task<PathScore> ScoreAsync(BatchRunner bench, BehaviourSpec behaviour, CancellationToken stop)
    {
        var each = new PathScore[walkers.Count];
        await BatchRunner.SideBySideAsync(
            walkers.Index(),
            async (walker, cancel) =>
            {
                var path = new List<Vec2>();
                var summary = await bench.RunAsync(
                    walker.Item.SceneWith(behaviour),
                    frame => path.Add(frame.States[0].Position),
                    cancel
                );
                if (summary.Reason is not null || summary.Tally.Restarts > 0)
                {
                    throw new StudyException(
                        $"{behaviour.Model} failed in the place of person {walker.Item.Id}: {summary.Reason ?? "it crashed"}."
                    );
                }

                each[walker.Index] = PathScore.Of(walker.Item, path);
                Interlocked.Increment(ref _done);
            },
            stop
        );
        return PathScore.MeanOf(each);
    }
}
