using SwarmActors.Agents.Hosting;
using SwarmActors.Clustering.Wire;
using SwarmActors.Scenarios.Clusters;

namespace SwarmActors.Clustering.Gateway;

/// <summary>
/// The workers that have knocked at the gateway, and which of them can be given work. A worker's term ends whenever a
/// message to or from it may have been lost, so that nobody goes on waiting for the answer.
/// </summary>
internal sealed class Roll(ClusterSpec cluster, Build build)
{
    private static long _terms;

    private readonly SortedDictionary<string, Caller> _callers = new(StringComparer.Ordinal);

    public IEnumerable<Caller> Callers => _callers.Values;

    public Caller? this[string name] => _callers.GetValueOrDefault(name);

    /// <summary>Why a worker may not join, and the remedy; null if it may.</summary>
    public string? Refusal(Knock knock, NodeAddress from) =>
        cluster.Workers.FirstOrDefault(node => node.Name == knock.Name) switch
        {
            var node when knock.Build.FaultFor(build, node?.Has(Roles.Agents) == true) is { } fault => fault,
            { } node when (node.Address, node.Roles) == (from, knock.Roles) => null,
            _ => "the gateway's cluster file gives it another name, address or roles. Copy one file to every PC",
        };

    public Caller Admit(Knock knock)
    {
        if (this[knock.Name] is not { } caller || caller.Knock.Uid != knock.Uid)
            _callers[knock.Name] = caller = new Caller(cluster.Nodes.First(node => node.Name == knock.Name), knock);

        caller.Knock = knock;
        caller.Courier.Expect(knock.Sent);
        return caller;
    }

    /// <param name="isReachable">Whether Akka.Cluster has it as a member, and hears its heartbeat.</param>
    public ImmutableArray<Worker> Call(Func<Caller, bool> isReachable)
    {
        foreach (var caller in Callers)
        {
            var losses = caller.Knock.Losses + caller.Courier.Losses;
            caller.Term =
                !isReachable(caller) ? null
                : caller.Term is { } term && term.Losses == losses ? term
                : (Interlocked.Increment(ref _terms), losses);
        }

        return
        [
            .. from caller in Callers
            where caller.Term is not null && caller.Node.Has(Roles.Agents)
            select new Worker(caller.Node.Name, caller.Term!.Value.Number, caller.Knock.IsLeaving),
        ];
    }
}

/// <summary>One start of one worker's actor system.</summary>
internal sealed class Caller(NodeSpec node, Knock knock)
{
    public NodeSpec Node => node;

    /// <summary>Its newest.</summary>
    public Knock Knock { get; set; } = knock;

    public Courier Courier { get; } = new();

    /// <summary>Null while it is no reachable member.</summary>
    public (long Number, int Losses)? Term { get; set; }
}
