using MessagePack;

namespace SwarmActors.Core.Faults;

/// <summary>A fault that a scenario injects.</summary>
/// <param name="Targets">The names of bodies or <see cref="Parts"/>; empty for every body that it can strike.</param>
/// <param name="Until">The first tick in which it is over.</param>
/// <param name="Probability">The chance that it affects one target in one tick.</param>
/// <param name="Amount">Seconds of delay, or metres of noise.</param>
[MessagePackObject]
public sealed record Fault(
    [property: Key(0)] FaultKind Kind,
    [property: Key(1)] ImmutableArray<string> Targets,
    [property: Key(2)] int From,
    [property: Key(3)] int Until,
    [property: Key(4)] double Probability = 1,
    [property: Key(5)] double Amount = 0
);

/// <summary>The largest pose error and radio delay that the guard allows for, whatever faults are injected.</summary>
/// <param name="PoseError">Metres.</param>
/// <param name="RadioDelay">Seconds beyond a car's own delay.</param>
[MessagePackObject]
public sealed record FaultBounds([property: Key(0)] double PoseError, [property: Key(1)] double RadioDelay)
{
    public static FaultBounds Usual { get; } = new(PoseError: 0.002, RadioDelay: 0.03);
}

public enum FaultKind
{
    PoseLoss = 0,
    PoseDelay = 1,
    PoseNoise = 2,
    PoseFreeze = 3,
    PoseFlip = 4,
    PoseSwap = 5,
    RadioLoss = 6,
    RadioDelay = 7,
    RadioCorrupt = 8,
    MessageLoss = 9,
    MessageDelay = 10,
    MessageDuplicate = 11,
    ActorCrash = 12,
    ActorStall = 13,
    BehaviourGarbage = 14,
    MotorFailure = 15,
    JournalFailure = 16,
    JournalSlow = 17,

    /// <summary>Not a fault, but injected like one: the emergency stop is pressed at the start and released at the end.</summary>
    EmergencyStop = 18,
}

public static class FaultKinds
{
    /// <summary>As scenarios spell it.</summary>
    public static string Name(this FaultKind kind) =>
        string.Concat(kind.ToString().Select((letter, at) => char.IsUpper(letter) && at > 0 ? $"-{letter}" : $"{letter}"))
            .ToLowerInvariant();

    public static bool IsOfPoses(this FaultKind kind) =>
        kind
            is FaultKind.PoseLoss
                or FaultKind.PoseDelay
                or FaultKind.PoseNoise
                or FaultKind.PoseFreeze
                or FaultKind.PoseFlip
                or FaultKind.PoseSwap;

    public static bool IsOfRadio(this FaultKind kind) =>
        kind is FaultKind.RadioLoss or FaultKind.RadioDelay or FaultKind.RadioCorrupt;

    public static bool IsADelay(this FaultKind kind) =>
        kind is FaultKind.PoseDelay or FaultKind.RadioDelay or FaultKind.MessageDelay or FaultKind.JournalSlow;

    /// <summary>
    /// Whether it acts on actors and their messages. Such a fault results only in a miss or a restart, which the journal records,
    /// so a replay imposes those and does not inject the fault again.
    /// </summary>
    public static bool IsOfActors(this FaultKind kind) =>
        kind
            is FaultKind.MessageLoss
                or FaultKind.MessageDelay
                or FaultKind.MessageDuplicate
                or FaultKind.ActorCrash
                or FaultKind.ActorStall
                or FaultKind.JournalFailure
                or FaultKind.JournalSlow;
}

/// <summary>The safety checks that a simulation can disable, to show that the checker detects their absence.</summary>
[Flags]
public enum Safeguards
{
    None = 0,
    TimeOut = 1,
    StaleCheck = 2,
}
