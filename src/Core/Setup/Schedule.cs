using MessagePack;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Cues;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Setup;

/// <summary>One car's share of the scenario's timeline, in ticks.</summary>
/// <param name="Enters">The car is put on the floor then, or as soon afterwards as its start is clear.</param>
/// <param name="Switches">In order of time.</param>
/// <param name="SetsOff">The tick until which the car stays at its start; 0 if the timeline has no <c>go</c> for it.</param>
[MessagePackObject]
public sealed record Schedule(
    [property: Key(0)] int Enters,
    [property: Key(1)] int? Leaves,
    [property: Key(2)] ImmutableArray<BehaviourSwitch> Switches,
    [property: Key(3)] ImmutableArray<HeldControl> Controls,
    [property: Key(4)] int SetsOff = 0
)
{
    /// <summary>The value of <see cref="Enters"/> for a spare car, and of <see cref="StoppedUntil"/> for a stop with no end.</summary>
    public const int Never = int.MaxValue;

    /// <summary>The value of <see cref="Enters"/> or <see cref="SetsOff"/> while the car's cue has not been triggered.</summary>
    public const int Pending = Never - 1;

    public static Schedule Empty { get; } = new(0, null, [], []);

    /// <summary>The cues that have not been triggered yet.</summary>
    [Key(5)]
    public ImmutableArray<Cue> Cues
    {
        get => field.IsDefault ? [] : field;
        init;
    }

    /// <summary>The tick at which the car's latest stop ends; 0 if it has had none.</summary>
    [Key(6)]
    public int StoppedUntil { get; init; }

    /// <summary>The latest cut across the wheelchair's way that it was told to make.</summary>
    [Key(7)]
    public CutAcrossStimulus? Cut { get; init; }

    /// <summary>Whether the car is put on the floor or taken off it during the run.</summary>
    [IgnoreMember]
    public bool ComesOrGoes => Enters > 0 || Leaves is not null || Cues.Any(cue => cue.Change.Kind == ChangeKind.Leave);

    /// <summary>The ticks at which something happens to the car, in no order.</summary>
    internal IEnumerable<int> Ticks =>
        [Enters, Leaves ?? 0, SetsOff, .. Switches.Select(change => change.Tick), .. Controls.Select(held => held.From)];

    public Schedule With(Change change, int tick) =>
        change switch
        {
            { Kind: ChangeKind.Enter } => this with { Enters = tick },
            { Kind: ChangeKind.Leave } => this with { Leaves = Math.Min(Leaves ?? tick, tick) },
            { Kind: ChangeKind.SetOff } => this with { SetsOff = Math.Clamp(tick, 1, SetsOff == 0 ? Pending : SetsOff) },
            { Behaviour: { } behaviour } => this with
            {
                Switches = Switches.Insert(Switches.Count(earlier => earlier.Tick <= tick), new(tick, behaviour)),
            },
            { Control: var held } => this with
            {
                Controls = Controls.Add(held with { From = tick, Until = (int)Math.Min(int.MaxValue, (long)tick + held.Until) }),
            },
        };

    public Schedule With(Cue cue) =>
        this with
        {
            Cues = Cues.Add(cue),
            SetsOff = cue.Change.Kind == ChangeKind.SetOff && SetsOff == 0 ? Pending : SetsOff,
        };

    /// <summary>The schedule once the wheelchair has come to a spot.</summary>
    public Schedule After(Spot spot, int tick) => After(cue => cue.Entry is null && cue.Spot == spot, tick);

    /// <summary>The schedule once some of its cues have been triggered.</summary>
    internal Schedule After(Func<Cue, bool> isTriggered, int tick) =>
        Cues.Where(isTriggered)
            .Aggregate(this, (schedule, cue) =>
                schedule.With(cue.Change, tick + cue.Delay) with
                {
                    Cues = schedule.Cues.Remove(cue),
                }
            );

    /// <summary>Whether the timeline has the car on the floor at this tick.</summary>
    public bool IsOnAt(int tick) => tick >= Enters && !(tick >= Leaves);

    /// <summary>The controls that are held at a tick, and what they have added up to since an earlier one.</summary>
    public Controls ControlsAt(int tick, int since, TickRate rate)
    {
        var sum = default(Controls);
        foreach (var (from, until, move, rotate, expand, _) in Controls)
        {
            var seconds = rate.SecondsIn(Math.Max(0, Math.Min(tick, until) - Math.Max(from, since)));
            sum = sum with { Rotated = sum.Rotated + rotate * seconds, Expanded = sum.Expanded + expand * seconds };
            if (from <= tick && tick < until)
                sum = sum with { Move = sum.Move + move, Rotate = sum.Rotate + rotate, Expand = sum.Expand + expand };
        }

        return sum;
    }
}

/// <summary>A change of a car's behaviour at a tick.</summary>
[MessagePackObject]
public readonly record struct BehaviourSwitch([property: Key(0)] int Tick, [property: Key(1)] BehaviourSpec Behaviour)
{
    /// <summary>If this only tunes the behaviour before it: for how many ticks that had been going.</summary>
    [Key(2)]
    public int Earlier { get; init; }

    /// <summary>The tick from which a formation's rotation and expansion add up.</summary>
    [IgnoreMember]
    public int Began => Tick - Earlier;
}

/// <summary>
/// A formation control that is applied over a range of ticks. Its speeds are m/s: along a direction, anticlockwise about the
/// group's centroid, and away from it.
/// </summary>
[MessagePackObject]
public readonly record struct HeldControl(
    [property: Key(0)] int From,
    [property: Key(1)] int Until,
    [property: Key(2)] Vec2 Move,
    [property: Key(3)] double Rotate,
    [property: Key(4)] double Expand,
    [property: Key(5)] bool IsByHand = false
);
