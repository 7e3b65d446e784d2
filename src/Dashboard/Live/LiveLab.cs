using SwarmActors.Core.Bodies;
using SwarmActors.Core.Labs;

namespace SwarmActors.Dashboard.Live;

/// <summary>The steps of a trial in a lab, in their order.</summary>
public enum LabPhase
{
    Checking,

    /// <summary>For the operator to arm the cars, which then drive to their start marks.</summary>
    Waiting,
    Driving,

    /// <summary>The trial starts, or a resumed one goes on, when the operator arms the cars.</summary>
    AtMarks,
    Starting,
    Running,
    Finished,

    /// <summary>No trial was run.</summary>
    Failed,
}

/// <summary>What a lab's devices report now.</summary>
/// <param name="Phase">That in which it was taken.</param>
/// <param name="Findings">The checks; none until the tracker has been sampled for long enough.</param>
/// <param name="States">By name, of the bodies that are seen.</param>
/// <param name="Volts">By name, of the cars that answer.</param>
public sealed record LabReading(
    LabPhase Phase,
    ImmutableArray<Finding> Findings,
    ImmutableDictionary<string, BodyState> States,
    ImmutableDictionary<string, double> Volts
);

/// <summary>The state of a lab, which the trial's preparation writes and the pages read. Any thread may use it.</summary>
/// <param name="run">Its cars start on their marks.</param>
public sealed class LiveLab(LabRun run)
{
    private volatile LabReading _reading = new(LabPhase.Checking, [], [], []);
    private volatile LabPhase _phase;
    private volatile string? _failure;

    public LabPhase Phase
    {
        get => _phase;
        set => _phase = value;
    }

    public LabReading Reading
    {
        get => _reading;
        set => _reading = value;
    }

    /// <summary>Why no trial was run, in the phase <see cref="LabPhase.Failed"/>.</summary>
    public string? Failure
    {
        get => _failure;
        set => _failure = value;
    }

    /// <summary>Whether the trial goes on from where it was cut short, so that the marks do not count.</summary>
    public bool IsResuming { get; set; }

    /// <summary>The trial that is under way or comes next.</summary>
    public LabRun Run { get; set; } = run;

    /// <summary>Why the cars may not be armed before or after a trial; null if they may.</summary>
    internal string? ArmingRefusal =>
        Phase switch
        {
            LabPhase.Finished or LabPhase.Failed => "The trial is over. Begin the next one first.",
            _ when Reading.Findings.FirstOrDefault(finding => finding.IsFault) is { } fault => $"A check fails: {fault.Text}",
            LabPhase.Waiting or LabPhase.AtMarks => null,
            _ => "The lab is not ready to be armed yet.",
        };
}
