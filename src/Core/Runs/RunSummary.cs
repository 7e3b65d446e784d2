using MessagePack;

namespace SwarmActors.Core.Runs;

/// <summary>How a run went.</summary>
/// <param name="Reason">Why it failed, if it did.</param>
[MessagePackObject]
public sealed record RunSummary(
    [property: Key(0)] Outcome Outcome,
    [property: Key(1)] string? Reason,
    [property: Key(2)] Tally Tally,
    [property: Key(3)] Timing Timing
)
{
    /// <summary>Where someone ended the run early.</summary>
    [Key(4)]
    public StopSource EndedBy { get; init; }
}

/// <summary>Why a run ended.</summary>
public enum Outcome
{
    Arrived = 0,
    Duration = 1,
    Stopped = 2,
    Failed = 3,

    /// <summary>The wheelchair touched something. Only an episode ends so.</summary>
    Collision = 4,
}

/// <summary>A run's totals so far. They follow from its frames, so verification recomputes them.</summary>
/// <param name="Ticks">Steps taken, which is the number of the newest frame.</param>
/// <param name="Contacts">Contacts that were a car's fault.</param>
/// <param name="Bumps">Times that the wheelchair, a moving obstacle or the arm ran into a car.</param>
/// <param name="LeastCarGap">Metres; null if no two cars came within 2 m.</param>
/// <param name="Interventions">Commands that the guard changed.</param>
/// <param name="Digest">A hash of every exact state and command.</param>
/// <param name="GoalsPassed">Goals that were reached and left for another.</param>
/// <param name="NoPath">Plans that found no path.</param>
/// <param name="TroubledTicks">
/// Ticks in which a tracked body could not be trusted, or a device or one of the run's parts was lost.
/// </param>
/// <param name="DisarmedTicks">Ticks in which the emergency stop was latched.</param>
/// <param name="Strikes">Times that one of the scenario's faults struck one target in one tick.</param>
[MessagePackObject]
public readonly record struct Tally(
    [property: Key(0)] int Ticks,
    [property: Key(1)] int Arrived,
    [property: Key(2)] int Contacts,
    [property: Key(3)] int Bumps,
    [property: Key(4)] double? LeastCarGap,
    [property: Key(5)] double? LeastChairGap,
    [property: Key(6)] long Interventions,
    [property: Key(7)] int Restarts,
    [property: Key(8)] ulong Digest,
    [property: Key(9)] long GoalsPassed,
    [property: Key(10)] int NoPath,
    [property: Key(11)] int TroubledTicks = 0,
    [property: Key(12)] int DisarmedTicks = 0,
    [property: Key(13)] int Parked = 0,
    [property: Key(14)] long Strikes = 0,
    [property: Key(15)] int BumpReports = 0,
    [property: Key(16)] int Resumes = 0,
    [property: Key(17)] int Acts = 0
)
{
    /// <summary>Ticks of a lab run in which no command was sent, because the PC had fallen behind the tracker's clock.</summary>
    [Key(18)]
    public int LostTicks { get; init; }

    /// <summary>Commands that onboard cars reported.</summary>
    [Key(19)]
    public int Choices { get; init; }

    /// <summary>Those of them that a car worked out itself, and did not have to clamp.</summary>
    [Key(20)]
    public int OwnChoices { get; init; }
}

/// <summary>A run's wall-clock measurements so far. Latency is from poses in to guarded commands out.</summary>
/// <param name="MissedDeadlines">Beats of the real-time clock at which the next tick could not begin.</param>
[MessagePackObject]
public readonly record struct Timing(
    [property: Key(0)] double LoopSeconds,
    [property: Key(1)] int MissedDeadlines,
    [property: Key(2)] TimeSpan MedianLatency,
    [property: Key(3)] TimeSpan P99Latency,
    [property: Key(4)] TimeSpan MaxLatency
)
{
    /// <summary>When the poses of tick 0 were read, by the computer's clock. A file of format 1 does not have it.</summary>
    [Key(5)]
    public DateTimeOffset? FirstTickAt { get; init; }
}
