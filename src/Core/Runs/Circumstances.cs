using MessagePack;
using SwarmActors.Core.Acts;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Faults;

namespace SwarmActors.Core.Runs;

/// <summary>
/// A tick's inputs from outside the scenario: stops, missed deadlines, restarts and acts. The journal stores them, and imposing
/// them on a new run of the same scenario reproduces the old one exactly.
/// </summary>
/// <param name="Stop">Every car is being braked, and the run ends when they stand.</param>
[MessagePackObject]
public sealed record Circumstances([property: Key(0)] bool Stop, [property: Key(1)] ImmutableArray<Disruption> Disruptions)
{
    public static Circumstances Normal { get; } = new(Stop: false, []);

    /// <summary>What people did just before this tick.</summary>
    [Key(2)]
    public ImmutableArray<Act> Acts
    {
        get => field.IsDefault ? [] : field;
        init;
    }

    /// <summary>Whether the dashboard's emergency stop is latched. In a lab, the readings say that instead.</summary>
    [Key(3)]
    public bool IsHalted { get; init; }

    /// <summary>In an episode: the controller's command, which holds for the step that leads to this tick.</summary>
    [Key(4)]
    public ChairCommand? ControllerCommand { get; init; }

    /// <summary>Whether the run was interrupted and resumed just before this tick, so that an unknown time has passed.</summary>
    [IgnoreMember]
    public bool IsResumed => Disruptions.Any(disruption => disruption.Kind == DisruptionKind.Resumed);

    /// <summary>Whether one of the <see cref="Parts"/> missed this tick, so that no car may be driven.</summary>
    [IgnoreMember]
    public bool IsHeld => Disruptions.Any(disruption => disruption is { IsOfAPart: true, Kind: DisruptionKind.Missed });

    /// <summary>
    /// Whether that part is the gateway or the neighbourhood. Then not even a brake is sent, and the cars time out.
    /// </summary>
    [IgnoreMember]
    public bool IsSilent =>
        Disruptions.Any(disruption => disruption is { Body: Parts.Gateway or Parts.Neighbourhood, Kind: DisruptionKind.Missed });
}

/// <summary>One event that disturbed an actor in a tick, such as a miss, a restart or a move to another node.</summary>
/// <param name="Body">A body, or one of the <see cref="Parts"/>.</param>
/// <param name="Cause">
/// For a restart, what crashed the actor. <see cref="DisruptionKind"/> gives its meaning for the other kinds.
/// </param>
[MessagePackObject]
public readonly record struct Disruption(
    [property: Key(0)] int Body,
    [property: Key(1)] DisruptionKind Kind,
    [property: Key(2)] string? Cause = null
)
{
    [IgnoreMember]
    public bool IsOfAPart => Body < 0;
}

public enum DisruptionKind
{
    /// <summary>The body's actor gave no answer in this tick. A car is braked, and keeps the progress it had.</summary>
    Missed = 0,

    /// <summary>The body's newest announcement did not reach its neighbours in this tick.</summary>
    Unheard = 1,

    /// <summary>The body's actor crashed, and its supervisor restarted it.</summary>
    Restarted = 2,

    /// <summary>The plan that the car had asked for was not ready for this tick.</summary>
    PlanLate = 3,

    /// <summary>The car has crashed too often. From now on it stands, and is an obstacle.</summary>
    Parked = 4,

    /// <summary>
    /// The car's actor lives on the node that the cause names, from this tick on. It starts from the car's progress.
    /// </summary>
    Moved = 5,

    /// <summary>The node that hosted the car has lost it. The cause says which node, and why.</summary>
    Orphaned = 6,

    /// <summary>The gateway's process died before this tick, and another resumed the run. The cause says when.</summary>
    Resumed = 7,

    /// <summary>
    /// The car was only late. It has computed the first tick that it missed, and keeps its state. After any other miss its
    /// behaviour starts afresh.
    /// </summary>
    Recovered = 8,
}
