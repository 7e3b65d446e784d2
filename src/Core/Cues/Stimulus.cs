using MessagePack;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Cues;

/// <summary>What a cue tells its cars to do.</summary>
[Union(0, typeof(StopStimulus))]
[Union(1, typeof(ResumeStimulus))]
[Union(2, typeof(SpeedStimulus))]
[Union(3, typeof(GoalsStimulus))]
[Union(4, typeof(CutAcrossStimulus))]
public abstract record Stimulus
{
    /// <summary>Seconds for which one without an end of its own counts as under way.</summary>
    internal const double OnsetSeconds = 2;
}

/// <summary>Brake as hard as the car can, and stand.</summary>
/// <param name="Ticks">Null to stand until another stimulus ends it.</param>
[MessagePackObject]
public sealed record StopStimulus([property: Key(0)] int? Ticks) : Stimulus;

/// <summary>End a stop.</summary>
[MessagePackObject]
public sealed record ResumeStimulus : Stimulus;

/// <summary>Prefer this speed, in m/s.</summary>
[MessagePackObject]
public sealed record SpeedStimulus([property: Key(0)] double Speed) : Stimulus;

/// <summary>Drop the goals so far, and visit these.</summary>
[MessagePackObject]
public sealed record GoalsStimulus([property: Key(0)] ImmutableArray<Vec2> Goals) : Stimulus;

/// <summary>Cross the wheelchair's way.</summary>
/// <param name="Ahead">Metres of gap to the chair's front as the car crosses its middle line.</param>
/// <param name="Speed">m/s; null for the car's own.</param>
[MessagePackObject]
public sealed record CutAcrossStimulus([property: Key(0)] double Ahead, [property: Key(1)] double? Speed) : Stimulus
{
    /// <summary>In a car's schedule: the tick in which it was due.</summary>
    [Key(2)]
    public int Since { get; init; }
}
