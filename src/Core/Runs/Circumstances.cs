using MessagePack;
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

    /// <summary>Whether one of the run's parts is not doing its job, so that no car is to be driven.</summary>
    [IgnoreMember]
    public bool IsHeld => Disruptions.Any(noted => noted is { IsOfAPart: true, Kind: DisruptionKind.Missed });

    /// <summary>Whether that part is the gateway or the neighbourhood. Then not even a brake is sent, and the cars time out.</summary>
    [IgnoreMember]
    public bool IsSilent =>
        Disruptions.Any(noted => noted is { Body: Parts.Gateway or Parts.Neighbourhood, Kind: DisruptionKind.Missed });
}

/// <param name="Body">A body, or one of the <see cref="Parts"/>.</param>
/// <param name="Cause">For a restart, what crashed the actor.</param>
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
}
