using SwarmActors.Core.Runs;
using SwarmActors.Core.Scripts;
using SwarmActors.Core.Setup;
using SwarmActors.Recording.Playback;
using SwarmActors.Recording.Verdicts;
using SwarmActors.Supervisors.Verification;

namespace SwarmActors.Trials.Reports;

/// <summary>The result of a run or a replay, before it is formatted as text or JSON.</summary>
/// <param name="Scenario">The scenario at the end, with every act applied.</param>
/// <param name="File">Null if the run was not recorded.</param>
public sealed record RunReport(
    Scenario Scenario,
    RunSummary Summary,
    bool RealTime,
    string? File,
    DriveDeviation? Deviation,
    bool CutShort = false,
    bool WasVerified = false,
    Divergence? Divergence = null
)
{
    /// <summary>Violations of the safety promise; null if the run was not checked for them.</summary>
    public IReadOnlyList<Violation>? Violations { get; init; }

    /// <inheritdoc cref="SafetyInvariantChecker.ShutInCars"/>
    public IReadOnlyList<string> ShutInCars { get; init; } = [];

    public required Homes Homes { get; init; }

    public required ImmutableArray<Meeting> Meetings { get; init; }

    public required ImmutableArray<CueResult> Cues { get; init; }

    public required Verdict Verdict { get; init; }

    public required TickClockCheck TimeAxis { get; init; }

    /// <summary>Each recorder node, and whether it has all of the file.</summary>
    public ImmutableArray<(string Node, bool IsWhole)> Copies { get; init; } = [];

    /// <summary>Where the log of a failed run was written.</summary>
    public string? LogFile { get; init; }

    /// <summary>The recorded drives to the start marks.</summary>
    public ImmutableArray<string> MarksFiles { get; init; } = [];

    public ImmutableArray<string> Warnings { get; init; } = [];

    /// <summary>Whether part of the run is still in SQLite's log beside the file. A warning says so.</summary>
    public bool IsFileUnfinished { get; init; }

    public bool HasFailed =>
        Summary.Outcome == Outcome.Failed || IsFileUnfinished || Summary.Tally.Contacts > 0 || Violations?.Count > 0;

    public double Seconds => Scenario.Rate.SecondsIn(Summary.Tally.Ticks);

    public IEnumerable<string> RealBodies => Scenario.RealBodies.Select(body => body.Name);

    public string Digest => $"{Summary.Tally.Digest:x16}";
}
