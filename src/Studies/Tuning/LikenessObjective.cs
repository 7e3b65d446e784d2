using SwarmActors.Core.Behaviours;
using SwarmActors.Studies.Scoring;
using SwarmActors.Studies.Sweeps;

namespace SwarmActors.Studies.Tuning;

/// <summary>
/// A cost for differing from recorded people, with equal weight for each clip. It is the ADE as a ratio to the straight line's.
/// That alone would reward avoiding nobody, so a share of close passes that differs from the real one costs too.
/// </summary>
public sealed class LikenessObjective(
    BatchRunner runner,
    Func<string[], BehaviourSpec> behaviour,
    IReadOnlyList<PedestrianScorer> clips
) : IObjective
{
    // The cost of missing the real share p of close passes by one standard deviation, √(p·(1 − p)).
    private const double CloseWeight = 0.5;

    public async Task<ObjectiveResult> EvaluateAsync(string[] settings, CancellationToken cancel)
    {
        var spec = behaviour(settings);
        var scores = new List<PathScore>();
        var cost = 0.0;
        foreach (var clip in clips)
        {
            scores.Add(await clip.ScoreAsync(runner, spec, cancel));
            var real = clip.Real.CloseShare;
            cost +=
                scores[^1].Ade / Math.Max(clip.Straight.Ade, 0.01)
                + CloseWeight * Math.Abs(scores[^1].CloseShare - real) / Math.Sqrt(real * (1 - real) + 0.01);
        }

        var mean = PathScore.MeanOf(scores);
        return new ObjectiveResult(
            cost / clips.Count,
            $"ADE {mean.Ade:0.0000} m, close passes {mean.CloseShare:0.0%} for a real {clips.Average(clip => clip.Real.CloseShare):0.0%}"
        );
    }
}
