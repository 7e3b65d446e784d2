using Akka.Actor;
using SwarmActors.Agents.Hosting;
using SwarmActors.Clustering.Transport;
using SwarmActors.Core.Viewing;
using SwarmActors.Recording.Journal;
using SwarmActors.Scenarios.Clusters;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Clustering.Gateway;

/// <summary>The gateway's node, for as long as a command has it open. Disposing of it sends the workers back to waiting.</summary>
public sealed class Hub : IWorkers, IAsyncDisposable
{
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan ProbeEvery = TimeSpan.FromSeconds(1);

    // A node that accepts connections has joined within this long, unless something is wrong.
    private static readonly TimeSpan JoinsWithin = TimeSpan.FromSeconds(5);

    private readonly Site _site;
    private readonly Noticeboard _board;
    private readonly Member _member;

    /// <exception cref="BadInputException">The gateway's address cannot be listened on.</exception>
    /// <param name="studio">What dashboard nodes are to show.</param>
    public Hub(Site site, IStudio? studio = null)
    {
        _site = site;
        _board = new Noticeboard(site.Say);
        _member = new Member(site, site.Cluster.Gateway, network => Props.Create<HubActor>(site, network, _board, studio));
    }

    public string OwnName => _site.Cluster.Gateway.Name;

    public bool TakesAShare => _site.Cluster.Gateway.Has(Roles.Agents);

    /// <summary>With each worker so far, as the gateway sees it.</summary>
    public IReadOnlyDictionary<string, Traffic> Traffic => _board.Traffic.ToDictionary();

    public IEnumerable<(string Name, bool IsUp)> Nodes =>
        _site.Cluster.Nodes.Select(node => (node.Name, node.Name == OwnName || _board.Members.Contains(node.Name)));

    public void Attach(IActorRef neighbourhood) => _board.Attach(neighbourhood);

    public void Send(Worker worker, ILeaseMessage message) =>
        _member.Door.Tell(new HubActor.Post(worker, message), ActorRefs.NoSender);

    public void Show(Trial trial) => _board.Trial = trial;

    /// <summary>Waits until the workers have joined, and meanwhile says what keeps each. An optional one need not be up.</summary>
    /// <exception cref="BadInputException">One was refused, or has not come in the time that the cluster file gives.</exception>
    public async Task GatherAsync(CancellationToken stop)
    {
        var start = _site.Time.GetTimestamp();
        var causes = new Dictionary<NodeSpec, string>();
        var probedAt = -ProbeEvery;
        for (; Missing() is [_, ..] missing; await Task.Delay(Glance, stop))
        {
            var waited = _site.Time.GetElapsedTime(start);
            if (waited - probedAt >= ProbeEvery)
            {
                probedAt = waited;
                await Task.WhenAll(missing.Select(node => ExplainAsync(node, waited)));
            }

            var refused = Missing().FindAll(node => _board.Refusals.ContainsKey(node.Name));
            if (refused is [_, ..])
                throw Failure(refused, node => $"was refused: {_board.Refusals.GetValueOrDefault(node.Name)}");

            if (waited >= _site.Cluster.Wait && Missing() is [_, ..] late)
            {
                throw Failure(late, node =>
                    $"has not joined in {_site.Cluster.Wait.TotalSeconds} s: {causes.GetValueOrDefault(node, Probe.Mute)}. To run without it, give it `optional: true`"
                );
            }
        }

        List<NodeSpec> Missing() =>
            [
                .. _site.Cluster.Workers.Where(node =>
                    !_board.Members.Contains(node.Name)
                    && !(node.IsOptional && (causes.ContainsKey(node) || _board.Refusals.ContainsKey(node.Name)))
                ),
            ];

        async Task ExplainAsync(NodeSpec node, TimeSpan waited)
        {
            var cause = await Probe.FaultAsync(_site, node, stop)
                ?? (waited >= JoinsWithin && !causes.ContainsKey(node) ? Probe.Mute : null);
            lock (causes)
            {
                if (cause is not null && causes.GetValueOrDefault(node) != cause)
                    _site.Say($"{(node.IsOptional ? "going on without" : "waiting for")} {node}: {causes[node] = cause}.");
            }
        }
    }

    /// <summary>Waits while the recorder nodes catch up with the finished file, and gives each with whether it did.</summary>
    public async Task<ImmutableArray<(string Node, bool IsWhole)>> FinishCopiesAsync()
    {
        var recorders = _site
            .Cluster.Workers.Where(node =>
                node.Has(Roles.Recorder) && (!node.IsOptional || _board.Traffic.ContainsKey(node.Name))
            )
            .Select(node => node.Name)
            .ToList();
        if (recorders is [] || _board.Trial is not { File: { } file } trial)
            return [];

        var events = JournalRows.Count(file);
        var copied = 0L;
        var movedAt = _site.Time.GetTimestamp();
        while (
            recorders.Exists(node => _board.Members.Contains(node) && !IsWhole(node))
            && _site.Time.GetElapsedTime(movedAt) < JoinsWithin
        )
        {
            await Task.Delay(Glance);
            if (trial.Copies.Values.Sum() is var now && now != copied)
            {
                copied = now;
                movedAt = _site.Time.GetTimestamp();
            }
        }

        return [.. recorders.Select(node => (node, IsWhole(node)))];

        bool IsWhole(string node) => trial.Copies.GetValueOrDefault(node) == events;
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAny(_member.Door.Ask(new HubActor.Adjourn(), ProbeEvery));
        await _member.DisposeAsync();
    }

    private BadInputException Failure(List<NodeSpec> nodes, Func<NodeSpec, string> what) =>
        new([.. nodes.Select(node => new Problem(new Location(_site.Cluster.Path), $"{node} {what(node)}."))]);
}
