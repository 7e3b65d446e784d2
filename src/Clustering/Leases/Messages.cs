using MessagePack;
using SwarmActors.Agents.Bodies;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Clustering.Leases;

/// <summary>
/// A message between nodes, serialized as MessagePack with explicit keys. No other message can leave its process.
/// </summary>
public interface IWireMessage;

/// <summary>A message between the neighbourhood and a node that hosts its cars. It is ignored if its epoch has ended.</summary>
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

/// <summary>The node has the scenario, and is ready for requests.</summary>
[MessagePackObject]
public sealed record LeaseAccepted([property: Key(0)] long Epoch) : ILeaseMessage;

/// <summary>The node cannot host these cars, and a retry would fail too.</summary>
[MessagePackObject]
public sealed record LeaseDeclined([property: Key(0)] long Epoch, [property: Key(1)] string Cause) : ILeaseMessage;

/// <summary>Ends the epoch. The node stops its cars' actors.</summary>
[MessagePackObject]
public sealed record EndLease([property: Key(0)] long Epoch) : ILeaseMessage;

/// <summary>All the requests for one node in one tick.</summary>
/// <param name="Announcements">Empty if there are no requests.</param>
/// <param name="Parked">The cars that have become obstacles.</param>
/// <param name="ToCrash">For an injected fault: the cars that are to crash.</param>
/// <param name="Released">The cars that another node hosts from now on.</param>
[MessagePackObject]
public sealed record RequestBatch(
    [property: Key(0)] long Epoch,
    [property: Key(1)] int Tick,
    [property: Key(2)] BoardExcerpt Announcements,
    [property: Key(3)] ImmutableArray<int> Parked,
    [property: Key(4)] ImmutableArray<CarRequest> Requests,
    [property: Key(5)] ImmutableArray<int> ToCrash,
    [property: Key(6)] ImmutableArray<int> Released,
    [property: Key(7)] ScenarioChanges? Revision = null
) : ILeaseMessage
{
    /// <summary>False in lockstep.</summary>
    [Key(8)]
    public bool HasDeadline { get; init; }
}

/// <summary>The edits to the scenario since it was last sent to a node.</summary>
[MessagePackObject]
public sealed record ScenarioChanges(
    [property: Key(0)] IReadOnlyDictionary<int, CarSpec> Cars,
    [property: Key(1)] ImmutableArray<ObstacleSpec> Obstacles
)
{
    /// <summary>Null if nothing that the cars use has changed.</summary>
    public static ScenarioChanges? Between(Scenario before, Scenario now) =>
        (before.Cars, before.Obstacles) == (now.Cars, now.Obstacles)
            ? null
            : new(
                now.Cars.Index().Where(car => !ReferenceEquals(car.Item, before.Cars[car.Index])).ToDictionary(),
                now.Obstacles
            );

    public Scenario ApplyTo(Scenario scenario) =>
        scenario with
        {
            Cars = [.. scenario.Cars.Select((car, id) => Cars.GetValueOrDefault(id, car))],
            Obstacles = Obstacles,
        };
}

/// <summary>A <see cref="TickRequest"/> without the announcements, which all the cars of a node share.</summary>
/// <param name="Near">The bodies that may be in range; null if unchanged since the previous request.</param>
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

/// <summary>One node's replies for one tick. The replies of slow cars follow in another batch.</summary>
[MessagePackObject]
public sealed record ReplyBatch(
    [property: Key(0)] long Epoch,
    [property: Key(1)] ImmutableArray<CarReply> Replies,
    [property: Key(2)] ImmutableArray<NoAnswer> NoAnswers,
    [property: Key(3)] ImmutableArray<BodyCrashed> Crashes
) : ILeaseMessage;

/// <summary>An <see cref="BodyAnswered"/> without the fields that can be derived from the scenario.</summary>
/// <param name="Position">The position that the car announces. The velocity is also the announced one.</param>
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
