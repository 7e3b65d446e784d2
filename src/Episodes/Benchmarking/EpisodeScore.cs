using SwarmActors.Core.Runs;

namespace SwarmActors.Episodes.Benchmarking;

/// <summary>What the benchmark keeps of one episode.</summary>
/// <param name="Seconds">To the end of the step in which it ended, as CrowdNav counts.</param>
/// <param name="LeastGap">Metres to the nearest of the crowd.</param>
/// <param name="IntimateShare">The share of the time with one of them under 0.45 m.</param>
/// <param name="Jerk">The mean, in m/s³.</param>
internal sealed record EpisodeScore(
    string Controller,
    string Scene,
    long Seed,
    Outcome Outcome,
    CollisionFault? Fault,
    double Seconds,
    double? LeastGap,
    double? IntimateShare,
    double? Jerk,
    string Digest
)
{
    /// <summary>Its run file, from the results' folder, if it was recorded.</summary>
    public string? Replay { get; init; }

    /// <summary>Whether the controller drove it to its end. One that was cut off is in no figure.</summary>
    public bool IsComplete => Outcome is Outcome.Arrived or Outcome.Collision or Outcome.Duration;

    public string OutcomeName => $"{Outcome}".ToLowerInvariant();

    public static EpisodeScore Of(string controller, Episode episode)
    {
        var (summary, row, fault) = episode.Result!;
        return new EpisodeScore(
            controller,
            row.Scenario,
            row.Seed,
            summary.Outcome,
            fault,
            episode.Scenario.Rate.SecondsIn(episode.Commands.Count * episode.Plan.StepTicks),
            row["least_gap"],
            row["intimate_share"],
            row["mean_jerk"],
            row.Digest
        );
    }
}
