using MessagePack;
using SwarmActors.Agents.Bodies;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Clustering.Leases;

/// <summary>A message that crosses between nodes, as MessagePack with explicit keys. No other can leave its process.</summary>
public interface IWireMessage;

/// <summary>Between a neighbourhood and a node that hosts its cars. One of an epoch that is over is ignored.</summary>
public interface ILeaseMessage : IWireMessage
{
    long Epoch { get; }
}

/// <summary>Begins an epoch, and so ends the one before. The node answers <see cref="LeaseAccepted"/>.</summary>
/// <param name="Behaviours">The catalogue's names. Their order gives each team its number.</param>
[MessagePackObject]
public sealed record OfferLease(
    [property: Key(0)] long Epoch,
    [property: Key(1)] Scenario Scenario,
    [property: Key(2)] ImmutableArray<string> Behaviours
) : ILeaseMessage;

[MessagePackObject]
public sealed record LeaseAccepted([property: Key(0)] long Epoch) : ILeaseMessage;

/// <summary>The node cannot host these cars, and would do no better if it were asked again.</summary>
[MessagePackObject]
public sealed record LeaseDeclined([property: Key(0)] long Epoch, [property: Key(1)] string Cause) : ILeaseMessage;

[MessagePackObject]
public sealed record EndLease([property: Key(0)] long Epoch) : ILeaseMessage;

/// <summary>All that one node gets in one tick.</summary>
/// <param name="Board">What is heard of every body; empty if no car is asked.</param>
/// <param name="ToCrash">For an injected fault: the cars that are to crash.</param>
/// <param name="Released">The cars that live elsewhere from now on.</param>
[MessagePackObject]
public sealed record RequestBatch(
    [property: Key(0)] long Epoch,
    [property: Key(1)] int Tick,
    [property: Key(2)] ImmutableArray<Heard> Board,
    [property: Key(3)] ImmutableArray<int> Parked,
    [property: Key(4)] ImmutableArray<CarRequest> Asked,
    [property: Key(5)] ImmutableArray<int> ToCrash,
    [property: Key(6)] ImmutableArray<int> Released,
    [property: Key(7)] ScenarioChanges? Revision = null
) : ILeaseMessage
{
    /// <summary>False in lockstep.</summary>
    [Key(8)]
    public bool HasDeadline { get; init; }
}

/// <summary>What people have changed since a node was last told.</summary>
[MessagePackObject]
public sealed record ScenarioChanges(
    [property: Key(0)] IReadOnlyDictionary<int, CarSpec> Cars,
    [property: Key(1)] ImmutableArray<ObstacleSpec> Obstacles
)
{
    /// <summary>Null if nothing has changed that a car goes by.</summary>
    public static ScenarioChanges? Between(Scenario before, Scenario now) =>
        (before.Cars, before.Obstacles) == (now.Cars, now.Obstacles)
            ? null
            : new(
                now.Cars.Index().Where(car => !ReferenceEquals(car.Item, before.Cars[car.Index])).ToDictionary(),
                now.Obstacles
            );

    public Scenario Of(Scenario scenario) =>
        scenario with
        {
            Cars = [.. scenario.Cars.Select((car, id) => Cars.GetValueOrDefault(id, car))],
            Obstacles = Obstacles,
        };
}

/// <summary>A <see cref="Perceive"/> without the board, which all the cars of a node share.</summary>
/// <param name="Near">The bodies that may be in range; null if they are those of the question before.</param>
[MessagePackObject]
public readonly record struct CarRequest(
    [property: Key(0)] int Car,
    [property: Key(1)] int Tick,
    [property: Key(2)] BodyState Self,
    [property: Key(3)] ImmutableArray<int>? Near,
    [property: Key(4)] CarProgress? Resume,
    [property: Key(5)] ImmutableArray<Vec2>? Plan,
    [property: Key(6)] Vec2? Garbage,
    [property: Key(7)] bool Explains = false,
    [property: Key(8)] bool Remembers = false,
    [property: Key(9)] int LostTicks = 0
);

/// <summary>What one node says in one tick. If some of its cars are slow, their answers follow in another.</summary>
[MessagePackObject]
public sealed record ReplyBatch(
    [property: Key(0)] long Epoch,
    [property: Key(1)] ImmutableArray<CarReply> Given,
    [property: Key(2)] ImmutableArray<NoAnswer> NoAnswers,
    [property: Key(3)] ImmutableArray<Crashed> Crashes
) : ILeaseMessage;

/// <summary>An <see cref="Answered"/> without what the scenario says of the car.</summary>
/// <param name="Position">The announced one, as is the velocity.</param>
/// <param name="Progress">Null if it has not changed.</param>
[MessagePackObject]
public readonly record struct CarReply(
    [property: Key(0)] int Car,
    [property: Key(1)] int Tick,
    [property: Key(2)] Vec2 Position,
    [property: Key(3)] Vec2 Velocity,
    [property: Key(4)] int Team,
    [property: Key(5)] Vec2 Command,
    [property: Key(6)] CarProgress? Progress,
    [property: Key(7)] Insight? Insight = null
);
