using SwarmActors.Clustering.Leases;
using SwarmActors.Clustering.Wire;
using SwarmActors.Scenarios.Clusters;

namespace SwarmActors.Clustering.Gateway;

/// <summary>
/// The workers that have asked to join the gateway, and which of them can be given work. A term is a period of unbroken contact
/// with a worker. It ends whenever a message to or from the worker may have been lost, so that nothing keeps waiting for the
/// reply.
/// </summary>
internal sealed class WorkerRegistry(ClusterSpec cluster, BuildInfo build)
{
    private static long _lastTerm;

    private readonly SortedDictionary<string, RegisteredWorker> _workers = new(StringComparer.Ordinal);

    public IEnumerable<RegisteredWorker> Workers => _workers.Values;

    public RegisteredWorker? this[string name] => _workers.GetValueOrDefault(name);

    /// <summary>Why a worker may not join, and the remedy; null if it may.</summary>
    public string? RefusalReason(JoinRequest joinRequest, NodeAddress from) =>
        cluster.Workers.FirstOrDefault(node => node.Name == joinRequest.Name) switch
        {
            var node when joinRequest.Build.MismatchWith(build, node?.Has(NodeRoles.Agents) == true) is { } fault => fault,
            { } node when (node.Address, node.Roles) == (from, joinRequest.Roles) => null,
            _ => "the gateway's cluster file gives it another name, address or roles. Copy one file to every PC",
        };

    public RegisteredWorker Admit(JoinRequest joinRequest)
    {
        if (this[joinRequest.Name] is not { } worker || worker.JoinRequest.Uid != joinRequest.Uid)
        {
            _workers[joinRequest.Name] = worker = new RegisteredWorker(
                cluster.Nodes.First(node => node.Name == joinRequest.Name),
                joinRequest
            );
        }

        worker.JoinRequest = joinRequest;
        worker.MessageChunker.CheckSequence(joinRequest.Sent);
        return worker;
    }

    /// <param name="isReachable">Whether the worker is a member of the Akka cluster and its heartbeats arrive.</param>
    public ImmutableArray<Worker> Refresh(Func<RegisteredWorker, bool> isReachable)
    {
        foreach (var worker in Workers)
        {
            var losses = worker.JoinRequest.Losses + worker.MessageChunker.Losses;
            worker.Term =
                !isReachable(worker) ? null
                : worker.Term is { } term && term.Losses == losses ? term
                : (Interlocked.Increment(ref _lastTerm), losses);
        }

        return
        [
            .. from worker in Workers
            where worker.Term is not null && worker.Node.Has(NodeRoles.Agents)
            select new Worker(worker.Node.Name, worker.Term!.Value.Number, worker.JoinRequest.IsLeaving),
        ];
    }
}

/// <summary>One incarnation of a worker's actor system.</summary>
internal sealed class RegisteredWorker(NodeSpec node, JoinRequest joinRequest)
{
    public NodeSpec Node => node;

    /// <summary>The worker's latest join request.</summary>
    public JoinRequest JoinRequest { get; set; } = joinRequest;

    public MessageChunker MessageChunker { get; } = new();

    /// <summary>
    /// The current term, and the count of lost messages at its start. Null while the worker is not a reachable member.
    /// </summary>
    public (long Number, int Losses)? Term { get; set; }
}
