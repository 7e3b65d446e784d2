using MessagePack;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Acts;

/// <summary>
/// An event that changes a running scenario: an operator's action on the dashboard, or a cue of the timeline.
/// The journal stores each with its tick, and <see cref="Edits"/> applies it to the scenario, so a replay gives the same result.
/// </summary>
[Union(0, typeof(DriveChair))]
[Union(1, typeof(LeadBody))]
[Union(2, typeof(SwitchBehaviour))]
[Union(3, typeof(Tune))]
[Union(4, typeof(HoldControl))]
[Union(5, typeof(MoveGoal))]
[Union(6, typeof(MoveObstacle))]
[Union(7, typeof(AddCar))]
[Union(8, typeof(RemoveCar))]
[Union(9, typeof(InjectFault))]
[Union(10, typeof(RunOn))]
[Union(11, typeof(ChairCame))]
[Union(12, typeof(CueTriggered))]
[Union(13, typeof(StimulusDue))]
[Union(14, typeof(PressKey))]
public abstract record Act
{
    /// <summary>False for an event that the run detects by itself.</summary>
    [IgnoreMember]
    public bool IsByAPerson => this is not (ChairCame or CueTriggered or StimulusDue);
}

/// <summary>Drives the simulated wheelchair at a velocity instead of by its script. It brakes unless this is repeated.</summary>
[MessagePackObject]
public sealed record DriveChair([property: Key(0)] Vec2 Velocity) : Act;

/// <summary>Sends a mark or a moving obstacle to a position, instead of along its script.</summary>
[MessagePackObject]
public sealed record LeadBody([property: Key(0)] int Body, [property: Key(1)] Vec2 To) : Act;

/// <summary>Replaces a car's behaviour.</summary>
/// <param name="Car">Null for every car.</param>
[MessagePackObject]
public sealed record SwitchBehaviour([property: Key(0)] int? Car, [property: Key(1)] BehaviourSpec Behaviour) : Act;

/// <summary>Sets a car's preferred speed, or one numeric parameter of its behaviour.</summary>
/// <param name="Car">Null for every car that has the parameter.</param>
/// <param name="Model">The behaviour that the parameter belongs to; null for the preferred speed.</param>
[MessagePackObject]
public sealed record Tune(
    [property: Key(0)] int? Car,
    [property: Key(1)] string? Model,
    [property: Key(2)] string Key,
    [property: Key(3)] double Value
) : Act;

/// <summary>Applies the formation controls, in m/s. They are released unless this is repeated.</summary>
[MessagePackObject]
public sealed record HoldControl([property: Key(0)] Vec2 Move, [property: Key(1)] double Rotate, [property: Key(2)] double Expand)
    : Act;

/// <summary>Moves one of a car's goals.</summary>
/// <param name="Index">Which of its goals. A car that roams or has none gets this as its only one.</param>
[MessagePackObject]
public sealed record MoveGoal([property: Key(0)] int Car, [property: Key(1)] int Index, [property: Key(2)] Vec2 To) : Act;

/// <summary>Moves a fixed obstacle.</summary>
/// <param name="Index">Its index among the fixed obstacles.</param>
[MessagePackObject]
public sealed record MoveObstacle([property: Key(0)] int Index, [property: Key(1)] Vec2 To) : Act;

/// <summary>Puts the next spare car on the floor, as soon as the place is clear.</summary>
/// <param name="Like">The car whose behaviour, speed and roaming region are copied.</param>
[MessagePackObject]
public sealed record AddCar([property: Key(0)] Vec2 At, [property: Key(1)] int Like) : Act;

/// <summary>Takes a car off the floor.</summary>
[MessagePackObject]
public sealed record RemoveCar([property: Key(0)] int Car) : Act;

/// <summary>Injects a fault for a number of seconds.</summary>
/// <param name="Target">The name of a body or one of the <see cref="Parts"/>; null for every possible target.</param>
[MessagePackObject]
public sealed record InjectFault(
    [property: Key(0)] FaultKind Kind,
    [property: Key(1)] string? Target,
    [property: Key(2)] double Seconds
) : Act;

/// <summary>Removes the run's end condition: it now ends only when it is stopped, or after a day.</summary>
[MessagePackObject]
public sealed record RunOn : Act;

/// <summary>
/// The wheelchair has reached a spot that triggers cues of format 1. The run detects this; an operator cannot request it.
/// </summary>
[MessagePackObject]
public sealed record ChairCame([property: Key(0)] Spot Spot) : Act;

/// <summary>The trigger of an entry of the timeline has fired.</summary>
[MessagePackObject]
public sealed record CueTriggered([property: Key(0)] int Entry) : Act;

/// <summary>The stimulus of an entry of the timeline is due.</summary>
[MessagePackObject]
public sealed record StimulusDue([property: Key(0)] int Entry) : Act;

/// <summary>Fires the cues that wait for this key.</summary>
[MessagePackObject]
public sealed record PressKey([property: Key(0)] string Key) : Act;
