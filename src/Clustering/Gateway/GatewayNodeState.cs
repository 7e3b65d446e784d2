using System.Collections.Concurrent;
using Akka.Actor;
using SwarmActors.Clustering.Leases;

namespace SwarmActors.Clustering.Gateway;

/// <summary>Bytes of MessagePack, before Akka's envelope and TLS.</summary>
public readonly record struct TrafficCounts(long Sent, long Received);

/// <summary>
/// The state that <see cref="GatewayNode"/> shares with <see cref="GatewayNodeActor"/>. It survives a restart of the remote
/// actor system, and is thread-safe.
/// </summary>
internal sealed class GatewayNodeState(Action<string> print)
{
    private const int MaxRefusals = 100;

    private readonly Lock _lock = new();
    private ImmutableArray<Worker> _workers = [];
    private volatile IActorRef _neighbourhood = ActorRefs.Nobody;

    public ActiveRun? Trial { get; set; }

    public bool IsClosing { get; set; }

    /// <summary>The names of the workers that are reachable members, whatever their roles.</summary>
    public ImmutableArray<string> Members { get; private set; } = [];

    /// <summary>By node, why it was last refused.</summary>
    public ConcurrentDictionary<string, string> Refusals { get; } = [];

    public ConcurrentDictionary<string, TrafficCounts> Traffic { get; } = [];

    public void Attach(IActorRef neighbourhood)
    {
        lock (_lock)
        {
            _neighbourhood = neighbourhood;
            neighbourhood.Tell(new WorkersChanged(_workers), ActorRefs.NoSender);
        }
    }

    public void Publish(ImmutableArray<Worker> workers, ImmutableArray<string> members)
    {
        lock (_lock)
        {
            if (!workers.SequenceEqual(_workers))
                _neighbourhood.Tell(new WorkersChanged(_workers = workers), ActorRefs.NoSender);

            foreach (var name in members.Except(Members))
            {
                Refusals.TryRemove(name, out _);
                print($"{name} has joined");
            }

            foreach (var name in IsClosing ? [] : Members.Except(members))
                print($"{name} is out of the cluster");

            Members = members;
        }
    }

    public void Deliver(ILeaseMessage message) => _neighbourhood.Tell(message, ActorRefs.NoSender);

    public void RecordRefusal(string node, string reason)
    {
        if (Refusals.Count < MaxRefusals && Refusals.GetValueOrDefault(node) != reason)
            print($"{node} was refused: {Refusals[node] = reason}.");
    }

    public void CountTraffic(string node, int sent, int received) =>
        Traffic[node] = Traffic.GetValueOrDefault(node) is var sum
            ? new TrafficCounts(sum.Sent + sent, sum.Received + received)
            : default;
}
