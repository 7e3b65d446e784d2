using MessagePack;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Planning;

namespace SwarmActors.Core.Cars;

/// <summary>What a car must remember to carry on after a restart.</summary>
/// <param name="Goal">Where it is going; null if nowhere.</param>
/// <param name="GoalsPassed">How many goals it has reached and left behind.</param>
/// <param name="GivesUpAt">The tick at which it drops this goal, if it roams.</param>
/// <param name="Arrived">Whether it is at its last goal now. A parked car that gives way has to arrive again.</param>
/// <param name="Request">The plan that it is waiting for, if any.</param>
/// <param name="Distance">If it roams: metres to its goal when <paramref name="GivesUpAt"/> was set.</param>
/// <param name="HasMet">Whether it has passed the point of its encounter.</param>
[MessagePackObject]
public sealed record CarProgress(
    [property: Key(0)] Vec2? Goal,
    [property: Key(1)] int GoalsPassed,
    [property: Key(2)] int GivesUpAt,
    [property: Key(3)] bool Arrived,
    [property: Key(4)] SeededRandom Random,
    [property: Key(5)] Route? Route = null,
    [property: Key(6)] PlanRequest? Request = null,
    [property: Key(7)] double Distance = 0,
    [property: Key(8)] bool HasMet = false
)
{
    /// <summary>The car's <see cref="Setup.CarSpec.GoalChanges"/> for which <see cref="GoalsPassed"/> counts.</summary>
    [Key(9)]
    public int GoalChanges { get; init; }

    /// <summary>Its latest cut across the wheelchair's way, if it has made one.</summary>
    [Key(10)]
    public CutProgress? Cut { get; init; }

    /// <summary>Null while its behaviour has nothing to remember.</summary>
    [Key(11)]
    public BehaviourMemory? Memory { get; init; }
}

/// <summary>A cut across the wheelchair's way. Its directions are unit vectors, and are fixed when it begins.</summary>
/// <param name="Since">The tick in which it was due.</param>
[MessagePackObject]
public sealed record CutProgress(
    [property: Key(0)] int Since,
    [property: Key(1)] Vec2 Forwards,
    [property: Key(2)] Vec2 Across,
    [property: Key(3)] bool IsOver
);
