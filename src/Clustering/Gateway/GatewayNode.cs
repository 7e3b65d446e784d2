using Akka.Actor;
using SwarmActors.Clustering.Leases;
using SwarmActors.Clustering.Transport;
using SwarmActors.Core.Viewing;
using SwarmActors.Recording.Journal;
using SwarmActors.Scenarios.Clusters;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Clustering.Gateway;

/// <summary>The gateway's node, for as long as a command has it open. Disposing of it sends the workers back to waiting.</summary>
public sealed class GatewayNode : IWorkers, IAsyncDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan ProbeEvery = TimeSpan.FromSeconds(1);

    // A node that accepts connections has joined within this long, unless something is wrong.
    private static readonly TimeSpan JoinsWithin = TimeSpan.FromSeconds(5);

    private readonly NodeIdentity _nodeIdentity;
    private readonly GatewayNodeState _state;
    private readonly ClusterMembership _member;

    /// <exception cref="BadInputException">The gateway's address cannot be listened on.</exception>
    /// <param name="dashboard">What dashboard nodes are to show.</param>
    public GatewayNode(NodeIdentity nodeIdentity, IStudio? dashboard = null)
    {
        _nodeIdentity = nodeIdentity;
        _state = new GatewayNodeState(nodeIdentity.Say);
        _member = new ClusterMembership(nodeIdentity, nodeIdentity.Cluster.Gateway, network =>
            Props.Create<GatewayNodeActor>(nodeIdentity, network, _state, dashboard)
        );
    }

    public string OwnName => _nodeIdentity.Cluster.Gateway.Name;

    public bool TakesAShare => _nodeIdentity.Cluster.Gateway.Has(Roles.Agents);

    /// <summary>With each worker so far, as the gateway sees it.</summary>
    public IReadOnlyDictionary<string, Traffic> Traffic => _state.Traffic.ToDictionary();

    public IEnumerable<(string Name, bool IsUp)> Nodes =>
        _nodeIdentity.Cluster.Nodes.Select(node => (node.Name, node.Name == OwnName || _state.Members.Contains(node.Name)));

    public void Attach(IActorRef neighbourhood) => _state.Attach(neighbourhood);

    public void Send(Worker worker, ILeaseMessage message) =>
        _member.Endpoint.Tell(new GatewayNodeActor.SendToWorker(worker, message), ActorRefs.NoSender);

    public void Show(ActiveRun trial) => _state.Trial = trial;

    /// <summary>Waits until the workers have joined, and meanwhile says what keeps each. An optional one need not be up.</summary>
    /// <exception cref="BadInputException">One was refused, or has not come in the time that the cluster file gives.</exception>
    public async Task AwaitWorkersAsync(CancellationToken stop)
    {
        var start = _nodeIdentity.Time.GetTimestamp();
        var causes = new Dictionary<NodeSpec, string>();
        var probedAt = -ProbeEvery;
        for (; Missing() is [_, ..] missing; await Task.Delay(PollInterval, stop))
        {
            var waited = _nodeIdentity.Time.GetElapsedTime(start);
            if (waited - probedAt >= ProbeEvery)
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
            var cause = await ConnectionProbe.FaultAsync(_nodeIdentity, node, stop)
                ?? (waited >= JoinsWithin && !causes.ContainsKey(node) ? ConnectionProbe.NoAnswer : null);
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

    /// <summary>Waits while the recorder nodes catch up with the finished file, and gives each with whether it did.</summary>
    public async Task<ImmutableArray<(string Node, bool IsWhole)>> FinishCopiesAsync()
    {
        var recorders = _nodeIdentity
            .Cluster.Workers.Where(node =>
                node.Has(Roles.Recorder) && (!node.IsOptional || _state.Traffic.ContainsKey(node.Name))
            )
            .Select(node => node.Name)
            .ToList();
        if (recorders is [] || _state.Trial is not { File: { } file } trial)
            return [];

        var events = JournalRows.Count(file);
        var copied = 0L;
        var movedAt = _nodeIdentity.Time.GetTimestamp();
        while (
            recorders.Exists(node => _state.Members.Contains(node) && !IsWhole(node))
            && _nodeIdentity.Time.GetElapsedTime(movedAt) < JoinsWithin
        )
        {
            await Task.Delay(PollInterval);
            if (trial.Copies.Values.Sum() is var now && now != copied)
            {
                copied = now;
                movedAt = _nodeIdentity.Time.GetTimestamp();
            }
        }

        return [.. recorders.Select(node => (node, IsWhole(node)))];

        bool IsWhole(string node) => trial.Copies.GetValueOrDefault(node) == events;
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAny(_member.Endpoint.Ask(new GatewayNodeActor.DismissWorkers(), ProbeEvery));
        await _member.DisposeAsync();
    }

    private BadInputException Failure(List<NodeSpec> nodes, Func<NodeSpec, string> what) =>
        new([.. nodes.Select(node => new Problem(new Location(_nodeIdentity.Cluster.Path), $"{node} {what(node)}."))]);
}
