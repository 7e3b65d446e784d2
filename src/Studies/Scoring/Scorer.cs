using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Geometry;
using SwarmActors.Studies.Sweeps;

namespace SwarmActors.Studies.Scoring;

/// <summary>Puts a car in the place of each recorded person in turn, while everyone else replays.</summary>
public sealed class Scorer(IReadOnlyList<Walker> walkers)
{
    private int _done;

    public int Pedestrians => walkers.Count;

    public Likeness Real { get; } = Likeness.MeanOf([.. walkers.Select(Likeness.OfTheRecording)]);

    public Likeness Straight { get; } = Likeness.MeanOf([.. walkers.Select(Likeness.OfAStraightLine)]);

    /// <summary>How many people have been simulated so far, in all calls.</summary>
    public int Done => _done;

    public async Task<Likeness> ScoreAsync(Bench bench, BehaviourSpec behaviour, CancellationToken stop)
    {
        var each = new Likeness[walkers.Count];
        await Bench.SideBySideAsync(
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

                each[walker.Index] = Likeness.Of(walker.Item, path);
                Interlocked.Increment(ref _done);
            },
            stop
        );
        return Likeness.MeanOf(each);
    }
}
