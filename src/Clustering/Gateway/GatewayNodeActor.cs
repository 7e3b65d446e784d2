using Akka.Actor;
using Akka.Cluster;
using SwarmActors.Clustering.Leases;
using SwarmActors.Clustering.Transport;
using SwarmActors.Clustering.Wire;
using SwarmActors.Core.Viewing;
using SwarmActors.Recording.Journal;
using SwarmActors.Scenarios.Clusters;

namespace SwarmActors.Clustering.Gateway;

/// <summary>
/// The gateway's endpoint actor. It founds the cluster, admits the workers, and relays all messages to and from them.
/// </summary>
internal sealed class GatewayNodeActor(
    NodeIdentity nodeIdentity,
    RemoteActorSystem network,
    GatewayNodeState state,
    IStudio? dashboard
) : UntypedActor, IWithTimers
{
    private static readonly TimeSpan RefreshInterval = TimeSpan.FromMilliseconds(200);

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
        Timers.StartPeriodicTimer(nameof(RefreshWorkers), new RefreshWorkers(), RefreshInterval);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            // EndLease is also sent after the worker's term has ended. That is safe, because it names its own epoch.
            case SendToWorker(var recipient, var leaseMessage)
                when _workerRegistry[recipient.Name] is { } worker
                    && (worker.Term?.Number == recipient.Term || leaseMessage is EndLease):
                Send(worker, leaseMessage);
                break;
            case MessageChunk chunk
                when _workerRegistry.Workers.FirstOrDefault(each => _endpoints[each.Node.Name].Equals(Sender)) is { } worker:
                ReceiveChunk(worker, chunk);
                break;
            case Reply(var worker, var reply):
                Send(worker, reply);
                break;
            case JoinRequest joinRequest when Sender.Path.Address is { Host: { } host, Port: { } port }:
                AnswerJoinRequest(joinRequest, new NodeAddress(host, port));
                break;
            case ClusterEvent.IMemberEvent { Member: var member }:
                OnMemberEvent(member);
                break;
            case RefreshWorkers:
                Publish();
                break;
            case StatusRequest:
                Sender.Tell(
                    new NodeStatus(
                        nodeIdentity.Cluster.Gateway.Name,
                        nodeIdentity.Build,
                        state.Trial is { } trial ? $"running {trial.Scenario}" : "getting a run ready",
                        state.Trial?.Homes.CarsOn(nodeIdentity.Cluster.Gateway.Name) ?? 0,
                        nodeIdentity.Cluster.Gateway.Roles
                    )
                );
                break;
            case DismissWorkers:
                state.IsClosing = true;
                foreach (var endpoint in _endpoints.Values)
                    endpoint.Tell(new MembershipEnded());

                Sender.Tell(message);
                break;
        }
    }

    // A crashed endpoint has lost its chunk counters, so the whole remote actor system is restarted.
    protected override void PostStop()
    {
        state.Publish([], []);
        _remoteViewers?.KeepOnly([]);
        network.MarkEnded();
    }

    private void AnswerJoinRequest(JoinRequest joinRequest, NodeAddress from)
    {
        if (_workerRegistry.RefusalReason(joinRequest, from) is { } refusal)
        {
            state.RecordRefusal(joinRequest.Name, refusal);
            Sender.Tell(new JoinRefused(refusal));
            return;
        }

        var worker = _workerRegistry.Admit(joinRequest);
        _endpoints[joinRequest.Name] = Sender;
        Sender.Tell(
            StatusOf(worker) is MemberStatus.Down or MemberStatus.Removed
                ? new MembershipEnded()
                : new JoinAccepted(
                    _cluster.SelfUniqueAddress.Uid,
                    worker.MessageChunker.Sent,
                    state.Trial?.Name,
                    state.Trial?.File is not null
                )
        );
        Publish();
    }

    private void OnMemberEvent(Akka.Cluster.Member member)
    {
        // A node that joins without being admitted has bypassed the version check, so it is downed.
        if (
            _members.TryAdd(member.UniqueAddress, member.Status)
            && member.UniqueAddress != _cluster.SelfUniqueAddress
            && !_workerRegistry.Workers.Any(worker => AddressOf(worker) == member.UniqueAddress)
        )
        {
            _cluster.Down(member.Address);
        }

        _members[member.UniqueAddress] = member.Status;
        Publish();
    }

    private void ReceiveChunk(RegisteredWorker worker, MessageChunk chunk)
    {
        state.CountTraffic(worker.Node.Name, sent: 0, chunk.Bytes.Length);
        switch (worker.MessageChunker.Unpack(chunk), state.Trial)
        {
            case (ILeaseMessage leaseMessage, _):
                state.Deliver(leaseMessage);
                break;
            case (JournalRowsRequest request, { File: { } file } trial)
                when worker.Node.Has(NodeRoles.Recorder) && request.Trial == trial.Name:
                trial.Copies[worker.Node.Name] = request.After;
                Task.Run(() => new Reply(worker, new JournalRowsReply(trial.Name, JournalRows.Read(file, request.After))))
                    .PipeTo(Self);
                break;
            case (IPageMessage pageMessage, _) when worker.Node.Has(NodeRoles.Dashboard):
                _remoteViewers
                    ?.Receive(worker.Term?.Number ?? 0, pageMessage)
                    ?.PipeTo(Self, success: update => new Reply(worker, update));
                break;
        }
    }

    private void Send(RegisteredWorker worker, IWireMessage message)
    {
        foreach (var chunk in worker == _workerRegistry[worker.Node.Name] ? worker.MessageChunker.Pack(message) : [])
        {
            state.CountTraffic(worker.Node.Name, chunk.Bytes.Length, received: 0);
            _endpoints[worker.Node.Name].Tell(chunk);
        }
    }

    // Only this node's own failure detector is used, because a worker that resumes after a freeze briefly suspects every node.
    private void Publish()
    {
        var workers = _workerRegistry.Refresh(worker =>
            StatusOf(worker) is MemberStatus.Up or MemberStatus.WeaklyUp or MemberStatus.Leaving
            && _cluster.FailureDetector.IsAvailable(nodeIdentity.AddressOf(worker.Node))
        );
        _remoteViewers?.KeepOnly(_workerRegistry.Workers.Select(worker => worker.Term?.Number));
        state.Publish(
            workers,
            [.. _workerRegistry.Workers.Where(worker => worker.Term is not null).Select(worker => worker.Node.Name)]
        );
    }

    private UniqueAddress AddressOf(RegisteredWorker worker) => new(nodeIdentity.AddressOf(worker.Node), worker.JoinRequest.Uid);

    private MemberStatus StatusOf(RegisteredWorker worker) => _members.GetValueOrDefault(AddressOf(worker), MemberStatus.Joining);

    internal sealed record SendToWorker(Worker Worker, ILeaseMessage Message);

    /// <summary>Ends every worker's membership. The same message is returned to the sender as the acknowledgement.</summary>
    internal sealed record DismissWorkers;

    private sealed record RefreshWorkers;

    private sealed record Reply(RegisteredWorker Worker, IWireMessage Message);
}
