using MessagePack;
using SwarmActors.Core.Acts;
using SwarmActors.Core.Faults;

namespace SwarmActors.Core.Runs;

/// <summary>
/// All that the scenario does not decide about a tick: what people and timing did to it. The journal keeps these, and
/// imposing them on a new run of the same scenario reproduces the old one exactly.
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

    /// <summary>Whether time has passed before this tick that the run knows nothing of.</summary>
    [IgnoreMember]
    public bool IsResumed => Disruptions.Any(noted => noted.Kind == DisruptionKind.Resumed);

    /// <summary>Whether one of the run's parts is not doing its job, so that no car is to be driven.</summary>
    [IgnoreMember]
    public bool IsHeld => Disruptions.Any(noted => noted is { IsOfAPart: true, Kind: DisruptionKind.Missed });

    /// <summary>Whether that part is the gateway or the neighbourhood. Then not even a brake is sent, and the cars time out.</summary>
    [IgnoreMember]
    public bool IsSilent =>
        Disruptions.Any(noted => noted is { Body: Parts.Gateway or Parts.Neighbourhood, Kind: DisruptionKind.Missed });
}

/// <param name="Body">A body, or one of the <see cref="Parts"/>.</param>
/// <param name="Cause">For a restart, what crashed the actor. Other kinds say what they keep here.</param>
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

    /// <summary>The car's actor lives on the node that the cause names, from this tick on. It starts from the car's progress.</summary>
    Moved = 5,

    /// <summary>The node that hosted the car has lost it. The cause says which node, and why.</summary>
    Orphaned = 6,

    /// <summary>Of the gateway: its process was lost before this tick, and another carried on. The cause says when.</summary>
    Resumed = 7,

    /// <summary>
    /// The car had only been late. It thought the first tick that it missed through, and carries on with all that it remembers.
    /// After any other miss its behaviour starts afresh.
    /// </summary>
    Recovered = 8,
}
