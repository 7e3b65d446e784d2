using Microsoft.Extensions.Logging;

namespace SwarmActors.Trials;

/// <summary>The operator's choices that hold for every trial of a <see cref="TrialSequence"/>.</summary>
public sealed record TrialSettings
{
    /// <summary>Whether real cars may move without the operator being asked.</summary>
    public bool HasArmFlag { get; init; }

    /// <summary>Whether faults may be injected into a run that has real hardware.</summary>
    public bool AllowsFaultsInLab { get; init; }

    /// <summary>The path that the operator chose for the first trial, if any. Later trials are numbered after it.</summary>
    public string? FirstPath { get; init; }

    /// <summary>The lowest level of the run's log that is shown to the operator.</summary>
    public LogLevel LogLevel { get; init; } = LogLevel.None;
}
