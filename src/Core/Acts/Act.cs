using MessagePack;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Acts;

/// <summary>
/// Something that a person, or the rider by coming to a place, does to a run while it goes on. The journal keeps each with its tick, and
/// <see cref="Edits"/> turns it into a change of the scenario, so a replay gives the same result.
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
public abstract record Act
{
    /// <summary>False for what the run notices by itself.</summary>
    [IgnoreMember]
    public bool IsByAPerson => this is not ChairCame;
}

/// <summary>Takes the simulated wheelchair off its script. It brakes unless this is renewed.</summary>
[MessagePackObject]
public sealed record DriveChair([property: Key(0)] Vec2 Velocity) : Act;

/// <summary>Takes a mark or a moving obstacle off its script, and sends it to a place.</summary>
[MessagePackObject]
public sealed record LeadBody([property: Key(0)] int Body, [property: Key(1)] Vec2 To) : Act;

/// <param name="Car">Null for every car.</param>
[MessagePackObject]
public sealed record SwitchBehaviour([property: Key(0)] int? Car, [property: Key(1)] BehaviourSpec Behaviour) : Act;

/// <param name="Car">Null for every car that has the parameter.</param>
/// <param name="Model">The behaviour that the parameter belongs to; null for the preferred speed.</param>
[MessagePackObject]
public sealed record Tune(
    [property: Key(0)] int? Car,
    [property: Key(1)] string? Model,
    [property: Key(2)] string Key,
    [property: Key(3)] double Value
) : Act;

/// <summary>Holds the formation controls, in m/s. They let go unless this is renewed.</summary>
[MessagePackObject]
public sealed record HoldControl([property: Key(0)] Vec2 Move, [property: Key(1)] double Rotate, [property: Key(2)] double Expand)
    : Act;

/// <param name="Index">Which of its goals. A car that roams or has none gets this as its only one.</param>
[MessagePackObject]
public sealed record MoveGoal([property: Key(0)] int Car, [property: Key(1)] int Index, [property: Key(2)] Vec2 To) : Act;

/// <param name="Index">Among the fixed obstacles.</param>
[MessagePackObject]
public sealed record MoveObstacle([property: Key(0)] int Index, [property: Key(1)] Vec2 To) : Act;

/// <summary>Puts the next spare car on the floor, as soon as the place is clear.</summary>
/// <param name="Like">The car whose behaviour and speed it gets, and with which it roams if that does.</param>
[MessagePackObject]
public sealed record AddCar([property: Key(0)] Vec2 At, [property: Key(1)] int Like) : Act;

[MessagePackObject]
public sealed record RemoveCar([property: Key(0)] int Car) : Act;

/// <param name="Target">The name of a body or a part; null for all that it can strike.</param>
[MessagePackObject]
public sealed record InjectFault(
    [property: Key(0)] FaultKind Kind,
    [property: Key(1)] string? Target,
    [property: Key(2)] double Seconds
) : Act;

/// <summary>From now on the run ends only when it is stopped, or after a day.</summary>
[MessagePackObject]
public sealed record RunOn : Act;

/// <summary>The wheelchair has come to a spot that cues wait for. The run notices this itself; nobody can ask for it.</summary>
[MessagePackObject]
public sealed record ChairCame([property: Key(0)] Spot Spot) : Act;
