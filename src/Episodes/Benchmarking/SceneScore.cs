using SwarmActors.Core.Runs;
using SwarmActors.Studies.Statistics;

namespace SwarmActors.Episodes.Benchmarking;

/// <summary>A share or a mean, with its 95% confidence interval.</summary>
/// <param name="Low">Null for the mean of one value. So is the other end.</param>
internal sealed record Estimate(double Value, double? Low, double? High)
{
    // The normal distribution's 97.5th percentile.
    private const double Z = 1.959963984540054;

    /// <summary>Wilson's interval, which holds near 0 and 1 too.</summary>
    public static Estimate OfShare(int count, int total)
    {
        var centre = (count + Z * Z / 2) / (total + Z * Z);
        var margin = Z * Math.Sqrt((double)count * (total - count) / total + Z * Z / 4) / (total + Z * Z);
        return new Estimate((double)count / total, Math.Max(0, centre - margin), Math.Min(1, centre + margin));
    }

    /// <summary>Student's interval; null without a value.</summary>
    public static Estimate? OfMean(IEnumerable<double?> values) =>
        MeanEstimate.Of([.. values.OfType<double>()]) is { Mean: var mean, Margin: var margin }
            ? new(mean, mean - margin, mean + margin)
            : null;
}

/// <summary>One figure of the benchmark.</summary>
/// <param name="Key">In JSON. Scripts depend on these.</param>
internal sealed record BenchmarkFigure(string Key, string Label, Func<IReadOnlyList<EpisodeScore>, Estimate?> Of)
{
    public static ImmutableArray<BenchmarkFigure> All { get; } =
    [
        Share("success", "Success", episode => episode.Outcome == Outcome.Arrived),
        Share("collision", "Collision", episode => episode.Outcome == Outcome.Collision),
        Share("fault_chair", "By the chair", episode => episode.Fault == CollisionFault.Chair),
        Share("fault_crowd", "By the crowd", episode => episode.Fault == CollisionFault.Crowd),
        Share("fault_both", "By both", episode => episode.Fault == CollisionFault.Both),
        Share("timeout", "Time up", episode => episode.Outcome == Outcome.Duration),
        OfSuccesses("time", "Time, s", episode => episode.Seconds),
        OfSuccesses("least_gap", "Least gap, m", episode => episode.LeastGap),
        OfSuccesses("intimate_share", "Share under 0.45 m", episode => episode.IntimateShare),
        OfSuccesses("mean_jerk", "Jerk, m/s³", episode => episode.Jerk),
    ];

    private static BenchmarkFigure Share(string key, string label, Func<EpisodeScore, bool> holds) =>
        new(key, label, episodes => Estimate.OfShare(episodes.Count(holds), episodes.Count));

    private static BenchmarkFigure OfSuccesses(string key, string label, Func<EpisodeScore, double?> value) =>
        new(key, label, episodes => Estimate.OfMean(episodes.Where(episode => episode.Outcome == Outcome.Arrived).Select(value)));
}

/// <summary>One controller's complete episodes in one scene.</summary>
internal sealed record SceneScore(string Scene, string Controller, ImmutableArray<EpisodeScore> Episodes)
{
    public Estimate? this[string key] => BenchmarkFigure.All.First(figure => figure.Key == key).Of(Episodes);

    /// <summary>In the order in which the scenes and the controllers first come.</summary>
    public static ImmutableArray<SceneScore> AllIn(IEnumerable<EpisodeScore> episodes) =>
        [
            .. from episode in episodes
            where episode.IsComplete
            group episode by episode.Scene into scene
            from controller in scene.GroupBy(episode => episode.Controller)
            select new SceneScore(scene.Key, controller.Key, [.. controller]),
        ];
}
