using MessagePack;
using SwarmActors.Core.Runs;

namespace SwarmActors.Episodes.Benchmarking;

/// <summary>What the benchmark keeps of one episode.</summary>
/// <param name="Seconds">To the end of the step in which it ended, as CrowdNav counts.</param>
/// <param name="LeastGap">Metres to the nearest of the crowd.</param>
/// <param name="IntimateShare">The share of the time with one of them under 0.45 m.</param>
/// <param name="Jerk">The mean, in m/s³.</param>
[MessagePackObject]
public sealed record EpisodeScore(
    [property: Key(0)] string Controller,
    [property: Key(1)] string Scene,
    [property: Key(2)] long Seed,
    [property: Key(3)] Outcome Outcome,
    [property: Key(4)] CollisionFault? Fault,
    [property: Key(5)] double Seconds,
    [property: Key(6)] double? LeastGap,
    [property: Key(7)] double? IntimateShare,
    [property: Key(8)] double? Jerk,
    [property: Key(9)] string Digest
)
{
    /// <summary>Its run file, from the results' folder, if it was recorded.</summary>
    [IgnoreMember]
    public string? Replay { get; init; }

    /// <summary>Whether the controller drove it to its end. One that was cut off is in no figure.</summary>
    [IgnoreMember]
    public bool IsComplete => Outcome is Outcome.Arrived or Outcome.Collision or Outcome.Duration;

    [IgnoreMember]
    public string OutcomeName => $"{Outcome}".ToLowerInvariant();

    internal static EpisodeScore Of(string controller, Episode episode)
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
