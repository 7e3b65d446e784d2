using MessagePack;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Setup;

/// <summary>One car's share of the scenario's timeline, in ticks.</summary>
/// <param name="Enters">The car is put on the floor then, or as soon afterwards as its start is clear.</param>
/// <param name="Switches">In order of time.</param>
[MessagePackObject]
public sealed record Schedule(
    [property: Key(0)] int Enters,
    [property: Key(1)] int? Leaves,
    [property: Key(2)] ImmutableArray<BehaviourSwitch> Switches,
    [property: Key(3)] ImmutableArray<HeldControl> Controls
)
{
    /// <summary>When a spare car enters.</summary>
    public const int Never = int.MaxValue;

    public static Schedule Empty { get; } = new(0, null, [], []);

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

[MessagePackObject]
public readonly record struct BehaviourSwitch([property: Key(0)] int Tick, [property: Key(1)] BehaviourSpec Behaviour);

/// <summary>Speeds in m/s: along a direction, anticlockwise about the group's centroid, and away from it.</summary>
[MessagePackObject]
public readonly record struct HeldControl(
    [property: Key(0)] int From,
    [property: Key(1)] int Until,
    [property: Key(2)] Vec2 Move,
    [property: Key(3)] double Rotate,
    [property: Key(4)] double Expand,
    [property: Key(5)] bool IsByHand = false
);
