using MessagePack;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Setup;

/// <summary>One car of a scenario: its vehicle, start, goals and behaviour.</summary>
/// <param name="Speed">The speed that the car prefers, in m/s.</param>
/// <param name="Behaviour">The one that it starts with.</param>
/// <param name="Goals">Visited in order. Empty for a car that roams or has nowhere to go.</param>
/// <param name="Roams">Where the car draws a new goal from on each arrival, if it does.</param>
/// <param name="ArriveWithin">Metres from a goal at which it counts as reached.</param>
/// <param name="Planner">Null to head straight for each goal.</param>
/// <param name="Group">Cars with the same group and behaviour are each other's peers, in one formation or flock.</param>
[MessagePackObject]
public sealed record CarSpec(
    [property: Key(0)] string Name,
    [property: Key(1)] double Radius,
    [property: Key(2)] Vehicle Vehicle,
    [property: Key(3)] BodyState Start,
    [property: Key(4)] double Speed,
    [property: Key(5)] BehaviourSpec Behaviour,
    [property: Key(6)] ImmutableArray<Vec2> Goals,
    [property: Key(7)] Region? Roams,
    [property: Key(8)] double ArriveWithin,
    [property: Key(9)] PlannerSpec? Planner,
    [property: Key(10)] int Group,
    [property: Key(11)] Schedule Schedule,
    [property: Key(12)] Encounter? Encounter = null,
    [property: Key(13)] Party? Party = null
)
{
    internal const int LatestModelRevision = 4;

    /// <summary>Null if the simulator is to move it exactly as its <see cref="Vehicle"/> says.</summary>
    [Key(14)]
    public MotorSpec? Motors { get; init; }

    /// <summary>
    /// Which corrections of the car's controller apply, so that a run from before one of them still verifies. docs/compatibility.md lists them.
    /// </summary>
    [Key(15)]
    public int ModelRevision { get; init; }

    /// <summary>How often a cue has replaced its goals.</summary>
    [Key(16)]
    public int GoalChanges { get; init; }

    /// <summary>Whether it goes from its last goal to its first again, without end.</summary>
    [Key(17)]
    public bool Loops { get; init; }

    /// <summary>Null if its behaviour knows all that is announced.</summary>
    [Key(18)]
    public Senses? Senses { get; init; }

    /// <summary>Whether, as a real car, it works out its own command within the guard's limits.</summary>
    [Key(19)]
    public bool IsOnboard { get; init; }

    /// <summary>Null if the simulator and the virtual lab are to give it none.</summary>
    [Key(20)]
    public CarSensors? Sensors { get; init; }

    /// <summary>Null if it never stops of its own accord.</summary>
    [Key(21)]
    public Pauses? Pauses { get; init; }

    /// <summary>Whether it asks for no more than it expects the guard to permit; null to leave that to its behaviour's model.</summary>
    [Key(22)]
    public bool? LimitsApproach { get; init; }

    /// <summary>Whether a run that lasts until all have arrived waits for this car.</summary>
    [IgnoreMember]
    public bool HasLastGoal =>
        !Goals.IsEmpty && !Loops && Senses?.IsInformed != false && Schedule is { Leaves: null, StoppedUntil: not Schedule.Never };

    /// <summary>The highest speed in m/s that it uses to catch up or to avoid something.</summary>
    [IgnoreMember]
    public double TopSpeed => Math.Min(Vehicle.MaxSpeed, Math.Max(1, 2 * Speed));

    [IgnoreMember]
    public bool IsSpare => Schedule.Enters == Schedule.Never;

    [IgnoreMember]
    public IEnumerable<BehaviourSpec> Behaviours =>
        [
            Behaviour,
            .. Schedule.Switches.Select(change => change.Behaviour),
            .. Schedule.Cues.Select(cue => cue.Change.Behaviour).OfType<BehaviourSpec>(),
        ];

    /// <summary>The behaviour in force at a tick, and since when.</summary>
    public BehaviourSwitch BehaviourAt(int tick)
    {
        var latest = new BehaviourSwitch(0, Behaviour);
        foreach (var change in Schedule.Switches)
            latest = change.Tick <= tick ? change : latest;
        return latest;
    }

    /// <summary>The place in <see cref="Goals"/> of the one that it heads for after passing so many.</summary>
    internal int GoalAfter(int passed) => Loops ? passed % Goals.Length : Math.Min(passed, Goals.Length - 1);
}

/// <summary>
/// A car's membership of a group of pedestrians that roam together. All draw the same goals, and each adds its own offset.
/// </summary>
/// <param name="First">The id of the car whose draws they share.</param>
/// <param name="Offset">From the group's centre.</param>
/// <param name="Reach">The longest offset among them.</param>
[MessagePackObject]
public sealed record Party([property: Key(0)] int First, [property: Key(1)] Vec2 Offset, [property: Key(2)] double Reach);
