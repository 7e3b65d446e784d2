using MessagePack;

namespace SwarmActors.Core.Tracking;

/// <summary>A tracking fault: why a tracked body's state cannot be trusted in this tick.</summary>
/// <param name="Other">For a swap, the body that it was taken for.</param>
[MessagePackObject]
public readonly record struct Trouble(
    [property: Key(0)] int Body,
    [property: Key(1)] TroubleKind Kind,
    [property: Key(2)] int? Other = null
)
{
    [IgnoreMember]
    public bool IsUnseen =>
        Kind
            is TroubleKind.Hidden
                or TroubleKind.Frozen
                or TroubleKind.Flipped
                or TroubleKind.Jumped
                or TroubleKind.Swapped
                or TroubleKind.Stale;

    /// <summary>Whether every car must brake. A car that is only unseen or slowed does not stop the others.</summary>
    /// <param name="cars">How many the run has.</param>
    internal bool StopsAll(int cars) => !IsWarning && (Body >= cars || !IsUnseen);

    /// <summary>Whether the run goes on, with the guard more cautious.</summary>
    internal bool IsWarning => Kind is TroubleKind.WeakBrakes or TroubleKind.UnknownHeading or TroubleKind.Unnamed;

    public string Describe(Func<int, string> nameOf) =>
        $"{nameOf(Body)} "
        + Kind switch
        {
            TroubleKind.Hidden => "is not seen",
            TroubleKind.Frozen => "is not seen: the tracker keeps repeating one pose for it",
            TroubleKind.Flipped => "is not seen: its pose has flipped",
            TroubleKind.Jumped => "is not seen: its pose has jumped further than it can move",
            TroubleKind.Swapped => $"is not seen: the tracker has swapped it with {nameOf(Other ?? Body)}",
            TroubleKind.Stale => "is not seen: its poses arrive too late, by the tracker's rate and clock",
            TroubleKind.Lurching => "changed its velocity faster than its max_accel",
            TroubleKind.Late => "gets its commands later than the guard allows for",
            TroubleKind.WeakBrakes =>
                $"brakes worse than the guard allows for, so it is slowed to {BrakingWatch.SlowedSpeed} m/s",
            TroubleKind.UnknownHeading =>
                "may not face the way that is tracked, so the cars keep clear of all that it can sweep. Check its markers and heading_deg",
            TroubleKind.Unnamed => "is on the floor, and the lab file does not name it. The cars keep clear of it",
            TroubleKind.TooManyUnnamed =>
                $"is one of more than {UnnamedTrack.Slots} subjects on the floor that the lab file does not name, so the cars stand",
            TroubleKind.UnsafeBrakes => "brakes too badly to be driven",
            TroubleKind.OutsideLimits => "reports a command outside the guard's limits",
            _ => "does not move as it is told",
        };
}

public enum TroubleKind
{
    Hidden = 0,
    Frozen = 1,
    Flipped = 2,
    Jumped = 3,
    Swapped = 4,

    /// <summary>Good poses arrive, but too late to drive on.</summary>
    Stale = 5,
    Lurching = 6,

    /// <summary>A car is faster than its commands allow, or is going another way.</summary>
    Runaway = 7,

    /// <summary>A real car answers, and does not move when it is told to.</summary>
    Stuck = 8,
    Late = 9,

    /// <summary>A car has once braked worse than its calibration allows. It drives slowly for the rest of the run.</summary>
    WeakBrakes = 10,

    /// <summary>It has done so again though it was slowed, or by a long way.</summary>
    UnsafeBrakes = 11,

    /// <summary>The wheelchair's pose has flipped and stayed so, or it has moved sideways. This lasts for the rest of the run.</summary>
    UnknownHeading = 12,

    /// <summary>The tracker sees a subject on the floor that the lab file does not name.</summary>
    Unnamed = 13,

    /// <summary>There are more such subjects than a run can follow. It is reported for the first of them.</summary>
    TooManyUnnamed = 14,

    /// <summary>An onboard car reports a command that the guard did not permit.</summary>
    OutsideLimits = 15,
}

/// <summary>The uncertainty of a tracked body's estimated state. The guard adds it to its margins.</summary>
/// <param name="Metres">For a car that is not seen, this covers everywhere that it can have come to rest.</param>
/// <param name="Speed">m/s by which its velocity may have changed since it was measured.</param>
/// <param name="Noise">m/s by which that measurement may be off.</param>
/// <param name="Age">Seconds since its heading was measured.</param>
[MessagePackObject]
public readonly record struct Doubt(
    [property: Key(0)] int Body,
    [property: Key(1)] double Metres,
    [property: Key(2)] double Speed,
    [property: Key(3)] double Noise,
    [property: Key(4)] double Age
);
