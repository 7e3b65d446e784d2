using Akka.Actor;
using Akka.Cluster;
using SwarmActors.Clustering.Leases;
using SwarmActors.Clustering.Transport;
using SwarmActors.Clustering.Wire;
using SwarmActors.Core.Viewing;
using SwarmActors.Recording.Journal;
using SwarmActors.Scenarios.Clusters;

namespace SwarmActors.Clustering.Gateway;

/// <summary>The gateway's endpoint. It founds the cluster, admits the workers, and carries all that goes to and from them.</summary>
internal sealed class GatewayNodeActor(
    NodeIdentity nodeIdentity,
    RemoteActorSystem network,
    GatewayNodeState board,
    IStudio? dashboard
) : UntypedActor, IWithTimers
{
    private static readonly TimeSpan RefreshEvery = TimeSpan.FromMilliseconds(200);

    private readonly Cluster _cluster = Cluster.Get(Context.System);
    private readonly WorkerRegistry _workerRegistry = new(nodeIdentity.Cluster, nodeIdentity.Build);
    private readonly RemoteViewers? _remoteViewers = dashboard is null ? null : new(dashboard);
    private readonly Dictionary<string, IActorRef> _endpoints = [];
    private readonly Dictionary<UniqueAddress, MemberStatus> _members = [];

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        _cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IMemberEvent));
        _cluster.Join(_cluster.SelfAddress);
        Timers.StartPeriodicTimer(nameof(RefreshWorkers), new RefreshWorkers(), RefreshEvery);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            // A dismissal is sent when a term has ended, and names its own epoch.
            case SendToWorker(var worker, var letter)
                when _workerRegistry[worker.Name] is { } registeredWorker
                    && (registeredWorker.Term?.Number == worker.Term || letter is EndLease):
                Send(registeredWorker, letter);
                break;
            case MessageChunk messageChunk
                when _workerRegistry.Workers.FirstOrDefault(each => _endpoints[each.Node.Name].Equals(Sender))
                    is { } registeredWorker:
                Take(registeredWorker, messageChunk);
                break;
            case Reply(var registeredWorker, var reply):
                Send(registeredWorker, reply);
                break;
            case JoinRequest joinRequest when Sender.Path.Address is { Host: { } host, Port: { } port }:
                Answer(joinRequest, new NodeAddress(host, port));
                break;
            case ClusterEvent.IMemberEvent { Member: var member }:
                Note(member);
                break;
            case RefreshWorkers:
                Publish();
                break;
            case StatusRequest:
                Sender.Tell(
                    new NodeStatus(
                        nodeIdentity.Cluster.Gateway.Name,
                        nodeIdentity.Build,
                        board.Trial is { } trial ? $"running {trial.Scenario}" : "getting a run ready",
                        board.Trial?.Homes.CarsOn(nodeIdentity.Cluster.Gateway.Name) ?? 0,
                        nodeIdentity.Cluster.Gateway.Roles
                    )
                );
                break;
            case DismissWorkers:
                board.IsClosing = true;
                foreach (var endpoint in _endpoints.Values)
                    endpoint.Tell(new MembershipEnded());

                Sender.Tell(message);
                break;
        }
    }

    // An endpoint that has crashed has lost count of its chunks, so the whole system starts afresh.
    protected override void PostStop()
    {
        board.Publish([], []);
        _remoteViewers?.KeepOnly([]);
        network.GiveUp();
    }

    private void Answer(JoinRequest joinRequest, NodeAddress from)
    {
        if (_workerRegistry.Refusal(joinRequest, from) is { } refusal)
        {
            board.Refuse(joinRequest.Name, refusal);
            Sender.Tell(new JoinRefused(refusal));
            return;
        }

        var registeredWorker = _workerRegistry.Admit(joinRequest);
        _endpoints[joinRequest.Name] = Sender;
        Sender.Tell(
            StatusOf(registeredWorker) is MemberStatus.Down or MemberStatus.Removed
                ? new MembershipEnded()
                : new JoinAccepted(
                    _cluster.SelfUniqueAddress.Uid,
                    registeredWorker.MessageChunker.Sent,
                    board.Trial?.Name,
                    board.Trial?.File is not null
                )
        );
        Publish();
    }

    private void Note(Akka.Cluster.Member member)
    {
        // Joining without having been admitted would get round the check of versions.
        if (
            _members.TryAdd(member.UniqueAddress, member.Status)
            && member.UniqueAddress != _cluster.SelfUniqueAddress
            && !_workerRegistry.Workers.Any(registeredWorker => AddressOf(registeredWorker) == member.UniqueAddress)
        )
        {
            _cluster.Down(member.Address);
        }

        _members[member.UniqueAddress] = member.Status;
        Publish();
    }

    private void Take(RegisteredWorker registeredWorker, MessageChunk messageChunk)
    {
        board.Count(registeredWorker.Node.Name, sent: 0, messageChunk.Bytes.Length);
        switch (registeredWorker.MessageChunker.Unpack(messageChunk), board.Trial)
        {
            case (ILeaseMessage fromCars, _):
                board.Deliver(fromCars);
                break;
            case (JournalRowsRequest wanted, { File: { } file } trial)
                when registeredWorker.Node.Has(Roles.Recorder) && wanted.Trial == trial.Name:
                trial.Copies[registeredWorker.Node.Name] = wanted.After;
                Task.Run(() =>
                        new Reply(registeredWorker, new JournalRowsReply(trial.Name, JournalRows.Read(file, wanted.After)))
                    )
                    .PipeTo(Self);
                break;
            case (IPageMessage fromAPage, _) when registeredWorker.Node.Has(Roles.Dashboard):
                _remoteViewers
                    ?.Take(registeredWorker.Term?.Number ?? 0, fromAPage)
                    ?.PipeTo(Self, success: update => new Reply(registeredWorker, update));
                break;
        }
    }

    private void Send(RegisteredWorker registeredWorker, IWireMessage message)
    {
        foreach (
            var messageChunk in registeredWorker == _workerRegistry[registeredWorker.Node.Name]
                ? registeredWorker.MessageChunker.Pack(message)
                : []
        )
        {
            board.Count(registeredWorker.Node.Name, messageChunk.Bytes.Length, received: 0);
            _endpoints[registeredWorker.Node.Name].Tell(messageChunk);
        }
    }

    // Only this node's own failure detector counts. A worker that wakes from a freeze suspects everyone for a moment.
    private void Publish()
    {
        var workers = _workerRegistry.Refresh(registeredWorker =>
            StatusOf(registeredWorker) is MemberStatus.Up or MemberStatus.WeaklyUp or MemberStatus.Leaving
            && _cluster.FailureDetector.IsAvailable(nodeIdentity.AddressOf(registeredWorker.Node))
        );
        _remoteViewers?.KeepOnly(_workerRegistry.Workers.Select(registeredWorker => registeredWorker.Term?.Number));
        board.Publish(
            workers,
            [
                .. _workerRegistry
                    .Workers.Where(registeredWorker => registeredWorker.Term is not null)
                    .Select(registeredWorker => registeredWorker.Node.Name),
            ]
        );
    }

    private UniqueAddress AddressOf(RegisteredWorker registeredWorker) =>
        new(nodeIdentity.AddressOf(registeredWorker.Node), registeredWorker.JoinRequest.Uid);

    private MemberStatus StatusOf(RegisteredWorker registeredWorker) =>
        _members.GetValueOrDefault(AddressOf(registeredWorker), MemberStatus.Joining);

    internal sealed record SendToWorker(Worker Worker, ILeaseMessage Message);

    /// <summary>Ends every worker's membership. The sender gets it back.</summary>
    internal sealed record DismissWorkers;

    private sealed record RefreshWorkers;

    private sealed record Reply(RegisteredWorker RegisteredWorker, IWireMessage Message);
}
