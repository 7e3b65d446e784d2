using SwarmActors.Clustering.Leases;
using SwarmActors.Clustering.Wire;
using SwarmActors.Scenarios.Clusters;

namespace SwarmActors.Clustering.Gateway;

/// <summary>
/// The workers that have asked to join the gateway, and which of them can be given work. A worker's term ends whenever a
/// message to or from it may have been lost, so that nobody goes on waiting for the answer.
/// </summary>
internal sealed class WorkerRegistry(ClusterSpec cluster, BuildInfo build)
{
    private static long _terms;

    private readonly SortedDictionary<string, RegisteredWorker> _workers = new(StringComparer.Ordinal);

    public IEnumerable<RegisteredWorker> Workers => _workers.Values;

    public RegisteredWorker? this[string name] => _workers.GetValueOrDefault(name);

    /// <summary>Why a worker may not join, and the remedy; null if it may.</summary>
    public string? Refusal(JoinRequest joinRequest, NodeAddress from) =>
        cluster.Workers.FirstOrDefault(node => node.Name == joinRequest.Name) switch
        {
            var node when joinRequest.Build.FaultFor(build, node?.Has(Roles.Agents) == true) is { } fault => fault,
            { } node when (node.Address, node.Roles) == (from, joinRequest.Roles) => null,
            _ => "the gateway's cluster file gives it another name, address or roles. Copy one file to every PC",
        };

    public RegisteredWorker Admit(JoinRequest joinRequest)
    {
        if (this[joinRequest.Name] is not { } registeredWorker || registeredWorker.JoinRequest.Uid != joinRequest.Uid)
        {
            _workers[joinRequest.Name] = registeredWorker = new RegisteredWorker(
                cluster.Nodes.First(node => node.Name == joinRequest.Name),
                joinRequest
            );
        }

        registeredWorker.JoinRequest = joinRequest;
        registeredWorker.MessageChunker.Expect(joinRequest.Sent);
        return registeredWorker;
    }

    /// <param name="isReachable">Whether Akka.Cluster has it as a member, and hears its heartbeat.</param>
    public ImmutableArray<Worker> Refresh(Func<RegisteredWorker, bool> isReachable)
    {
        foreach (var registeredWorker in Workers)
        {
            var losses = registeredWorker.JoinRequest.Losses + registeredWorker.MessageChunker.Losses;
            registeredWorker.Term =
                !isReachable(registeredWorker) ? null
                : registeredWorker.Term is { } term && term.Losses == losses ? term
                : (Interlocked.Increment(ref _terms), losses);
        }

        return
        [
            .. from caller in Workers
            where caller.Term is not null && caller.Node.Has(Roles.Agents)
            select new Worker(caller.Node.Name, caller.Term!.Value.Number, caller.JoinRequest.IsLeaving),
        ];
    }
}

/// <summary>One start of one worker's actor system.</summary>
internal sealed class RegisteredWorker(NodeSpec node, JoinRequest joinRequest)
{
    public NodeSpec Node => node;

    /// <summary>Its newest.</summary>
    public JoinRequest JoinRequest { get; set; } = joinRequest;

    public MessageChunker MessageChunker { get; } = new();

    /// <summary>Null while it is no reachable member.</summary>
    public (long Number, int Losses)? Term { get; set; }
}
