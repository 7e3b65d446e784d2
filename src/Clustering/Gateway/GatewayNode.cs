using Akka.Actor;
using SwarmActors.Clustering.Leases;
using SwarmActors.Clustering.Transport;
using SwarmActors.Core.Viewing;
using SwarmActors.Recording.Journal;
using SwarmActors.Scenarios.Clusters;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Clustering.Gateway;

/// <summary>
/// The gateway's cluster node, which lives as long as the command that opened it. Disposing of it dismisses the workers, which
/// then wait for the next run.
/// </summary>
public sealed class GatewayNode : IWorkers, IAsyncDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan ProbeInterval = TimeSpan.FromSeconds(1);

    // A healthy node that accepts connections joins within this time.
    private static readonly TimeSpan JoinTimeout = TimeSpan.FromSeconds(5);

    private readonly NodeIdentity _nodeIdentity;
    private readonly GatewayNodeState _state;
    private readonly RemoteSystemRestarter _membership;

    /// <exception cref="BadInputException">The gateway's address cannot be listened on.</exception>
    /// <param name="dashboard">The dashboard that dashboard nodes relay to their pages.</param>
    public GatewayNode(NodeIdentity nodeIdentity, IStudio? dashboard = null)
    {
        _nodeIdentity = nodeIdentity;
        _state = new GatewayNodeState(nodeIdentity.Say);
        _membership = new RemoteSystemRestarter(nodeIdentity, nodeIdentity.Cluster.Gateway, network =>
            Props.Create<GatewayNodeActor>(nodeIdentity, network, _state, dashboard)
        );
    }

    public string OwnName => _nodeIdentity.Cluster.Gateway.Name;

    public bool GatewayHostsCars => _nodeIdentity.Cluster.Gateway.Has(NodeRoles.Agents);

    /// <summary>The bytes exchanged with each worker so far, counted at the gateway.</summary>
    public IReadOnlyDictionary<string, TrafficCounts> Traffic => _state.Traffic.ToDictionary();

    public IEnumerable<(string Name, bool IsUp)> Nodes =>
        _nodeIdentity.Cluster.Nodes.Select(node => (node.Name, node.Name == OwnName || _state.Members.Contains(node.Name)));

    public void Attach(IActorRef neighbourhood) => _state.Attach(neighbourhood);

    public void Send(Worker worker, ILeaseMessage message) =>
        _membership.Endpoint.Tell(new GatewayNodeActor.SendToWorker(worker, message), ActorRefs.NoSender);

    public void SetActiveRun(ActiveRun trial) => _state.Trial = trial;

    /// <summary>
    /// Waits until the workers have joined, and meanwhile prints why each is missing. An optional worker need not be up.
    /// </summary>
    /// <exception cref="BadInputException">A worker was refused, or did not join within the cluster file's wait.</exception>
    public async Task AwaitWorkersAsync(CancellationToken stop)
    {
        var start = _nodeIdentity.Time.GetTimestamp();
        var causes = new Dictionary<NodeSpec, string>();
        var probedAt = -ProbeInterval;
        for (; Missing() is [_, ..] missing; await Task.Delay(PollInterval, stop))
        {
            var waited = _nodeIdentity.Time.GetElapsedTime(start);
            if (waited - probedAt >= ProbeInterval)
            {
                probedAt = waited;
                await Task.WhenAll(missing.Select(node => ExplainAsync(node, waited)));
            }

            var refused = Missing().FindAll(node => _state.Refusals.ContainsKey(node.Name));
            if (refused is [_, ..])
                throw Failure(refused, node => $"was refused: {_state.Refusals.GetValueOrDefault(node.Name)}");

            if (waited >= _nodeIdentity.Cluster.Wait && Missing() is [_, ..] late)
            {
                throw Failure(late, node =>
                    $"has not joined in {_nodeIdentity.Cluster.Wait.TotalSeconds} s: {causes.GetValueOrDefault(node, ConnectionProbe.NoAnswer)}. To run without it, give it `optional: true`"
                );
            }
        }

        List<NodeSpec> Missing() =>
            [
                .. _nodeIdentity.Cluster.Workers.Where(node =>
                    !_state.Members.Contains(node.Name)
                    && !(node.IsOptional && (causes.ContainsKey(node) || _state.Refusals.ContainsKey(node.Name)))
                ),
            ];

        async Task ExplainAsync(NodeSpec node, TimeSpan waited)
        {
            var cause = await ConnectionProbe.DiagnoseAsync(_nodeIdentity, node, stop)
                ?? (waited >= JoinTimeout && !causes.ContainsKey(node) ? ConnectionProbe.NoAnswer : null);
            lock (causes)
            {
                if (cause is not null && causes.GetValueOrDefault(node) != cause)
                {
                    _nodeIdentity.Say(
                        $"{(node.IsOptional ? "going on without" : "waiting for")} {node}: {causes[node] = cause}."
                    );
                }
            }
        }
    }

    /// <summary>
    /// Waits for the recorder nodes to finish copying the run file. Returns each node and whether its copy is complete.
    /// </summary>
    public async Task<ImmutableArray<(string Node, bool IsWhole)>> FinishCopiesAsync()
    {
        var recorders = _nodeIdentity
            .Cluster.Workers.Where(node =>
                node.Has(NodeRoles.Recorder) && (!node.IsOptional || _state.Traffic.ContainsKey(node.Name))
            )
            .Select(node => node.Name)
            .ToList();
        if (recorders is [] || _state.Trial is not { File: { } file } trial)
            return [];

        var events = JournalRows.Count(file);
        var copied = 0L;
        var progressedAt = _nodeIdentity.Time.GetTimestamp();
        while (
            recorders.Exists(node => _state.Members.Contains(node) && !IsWhole(node))
            && _nodeIdentity.Time.GetElapsedTime(progressedAt) < JoinTimeout
        )
        {
            await Task.Delay(PollInterval);
            if (trial.Copies.Values.Sum() is var total && total != copied)
            {
                copied = total;
                progressedAt = _nodeIdentity.Time.GetTimestamp();
            }
        }

        return [.. recorders.Select(node => (node, IsWhole(node)))];

        bool IsWhole(string node) => trial.Copies.GetValueOrDefault(node) == events;
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAny(_membership.Endpoint.Ask(new GatewayNodeActor.DismissWorkers(), ProbeInterval));
        await _membership.DisposeAsync();
    }

    private BadInputException Failure(List<NodeSpec> nodes, Func<NodeSpec, string> describe) =>
        new([.. nodes.Select(node => new Problem(new SourceLocation(_nodeIdentity.Cluster.Path), $"{node} {describe(node)}."))]);
}
