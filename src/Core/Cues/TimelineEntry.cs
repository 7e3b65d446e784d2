using MessagePack;

namespace SwarmActors.Core.Cues;

/// <summary>One entry of a scenario's timeline, which is called a cue. Cars go by name, since a lab may leave some out.</summary>
/// <param name="Action">Its key in a scenario, such as "stop".</param>
/// <param name="Trigger">Null for an entry at a fixed time.</param>
/// <param name="Delay">Ticks from the trigger, or else from the start, until it is due.</param>
/// <param name="Stimulus">Null for an action that is kept in the cars' schedules.</param>
[MessagePackObject]
public sealed record TimelineEntry(
    [property: Key(0)] string Name,
    [property: Key(1)] string Action,
    [property: Key(2)] ImmutableArray<string> Cars,
    [property: Key(3)] Trigger? Trigger,
    [property: Key(4)] int Delay,
    [property: Key(5)] Stimulus? Stimulus
)
{
    /// <summary>Whether the scenario gave it its name.</summary>
    [Key(6)]
    public bool IsNamed { get; init; }

    /// <summary>Null until its trigger has fired.</summary>
    [Key(7)]
    public int? TriggeredAt { get; init; }

    /// <summary>Whether it tells or watches only a crowd that has no cars.</summary>
    internal bool IsVoid =>
        Cars.IsEmpty
        || Trigger is LineTrigger { Cars: [] } or DistanceTrigger { Cars: [] } or TimeToCollisionTrigger { Cars: [] };

    /// <summary>The tick in which its cars are told; null while it waits for its trigger.</summary>
    internal int? DueAt => (Trigger is null ? 0 : TriggeredAt) + Delay;
}
