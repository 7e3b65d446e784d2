using System.Diagnostics.CodeAnalysis;
using Akka.Actor;
using Akka.Cluster;
using SwarmActors.Clustering.Jobs;
using SwarmActors.Clustering.Leases;
using SwarmActors.Clustering.Transport;
using SwarmActors.Clustering.Wire;
using SwarmActors.Scenarios.Clusters;

namespace SwarmActors.Clustering.Workers;

/// <summary>
/// A worker's endpoint actor. It sends join requests until it is accepted, joins the cluster, and relays its children's
/// messages to and from the gateway.
/// </summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "Its token source has no timer, and jobs use the token after the actor has stopped."
)]
internal sealed class WorkerActor(
    NodeIdentity nodeIdentity,
    WorkerSettings workerSettings,
    RemoteActorSystem network,
    GatewayLinkState gatewayLink
) : UntypedActor, IWithTimers
{
    private static readonly TimeSpan JoinRequestInterval = TimeSpan.FromMilliseconds(250);

    private static readonly TimeSpan CopyRestartDelay = TimeSpan.FromSeconds(5);

    // These take longer than the split-brain resolver. The limit is for a node that never became a member, which the resolver
    // cannot remove.
    private const int MaxUnansweredJoinRequests = 60;

    private readonly Cluster _cluster = Cluster.Get(Context.System);
    private readonly MessageChunker _messageChunker = new();
    private readonly WorkerLease _workerLease = new(Context, workerSettings.Behaviours, nodeIdentity.Time);
    private readonly CancellationTokenSource _stopping = new();
    private (IActorRef Endpoint, int Uid)? _gateway;
    private (string Trial, IActorRef Actor)? _copy;
    private IActorRef? _handOverRequester;
    private int _unanswered;

    public ITimerScheduler Timers { get; set; } = null!;

    private bool IsMember => _cluster.SelfMember.Status is MemberStatus.Up or MemberStatus.WeaklyUp;

    protected override void PreStart() =>
        Timers.StartPeriodicTimer(nameof(JoinRequestDue), new JoinRequestDue(), TimeSpan.Zero, JoinRequestInterval);

    protected override void OnReceive(object message)
    {
        var isFromGateway = Sender.Path.Address == nodeIdentity.AddressOf(nodeIdentity.Cluster.Gateway);
        switch (message)
        {
            case MessageChunk chunk when Sender.Equals(_gateway?.Endpoint):
                Dispatch(_messageChunker.Unpack(chunk));
                break;
            case IWireMessage childMessage when Sender.Path.Parent == Self.Path:
                Send(childMessage);
                break;
            case JobFinished answer when Sender.Equals(Self):
                Send(answer);
                break;
            case IPageMessage pageMessage when Sender.Path.Address.HasLocalScope:
                Send(pageMessage);
                break;
            case RestartCopy:
                _copy = null;
                break;
            case JoinRequestDue:
                RequestJoin();
                break;
            case JoinAccepted joinAccepted when isFromGateway:
                OnJoinAccepted(joinAccepted);
                break;
            case JoinRefused refused when isFromGateway:
                gatewayLink.RecordReply();
                gatewayLink.Report($"{nodeIdentity.Cluster.Gateway.Name} refuses this node: {refused.Reason}.");
                break;
            case MembershipEnded when isFromGateway:
                Context.Stop(Self);
                break;
            case HandOverCars:
                _handOverRequester = Sender;
                RequestJoin();
                break;
            case StatusRequest:
                var activity =
                    _gateway is null || !IsMember ? "waiting for a run"
                    : _handOverRequester is null ? "in a run"
                    : "handing over";
                _workerLease
                    .CountAsync()
                    .PipeTo(Sender, Self, cars => new NodeStatus(
                        workerSettings.Node.Name,
                        nodeIdentity.Build,
                        activity,
                        cars,
                        workerSettings.Node.Roles
                    ));
                break;
        }

        if (_handOverRequester is not null && (!_workerLease.IsActive || gatewayLink.Silence > 4 * JoinRequestInterval))
        {
            _handOverRequester.Tell(_gateway is not null && IsMember && !_workerLease.IsActive);
            _handOverRequester = ActorRefs.Nobody;
        }
    }

    protected override void PostStop()
    {
        if (_gateway is not null && _handOverRequester is null)
            gatewayLink.Report($"{workerSettings.Node.Name} is out of the run, and will join the next that it finds");

        _stopping.Cancel();
        workerSettings.Dashboard.Endpoint = null;
        _handOverRequester?.Tell(false);
        network.MarkEnded();
    }

    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(error =>
        {
            var cause = error.GetBaseException().Message.TrimEnd('.');
            if (_workerLease.EpochOf(Sender) is { } epoch)
                Send(new LeaseDeclined(epoch, cause));

            if (Sender.Equals(_copy?.Actor))
                Timers.StartSingleTimer(nameof(RestartCopy), new RestartCopy(), CopyRestartDelay);

            nodeIdentity.Say($"the {Sender.Path.Name.Split('-')[0]} failed: {cause}.");
            return Directive.Stop;
        });

    private void RequestJoin()
    {
        if (_gateway is not null && ++_unanswered > MaxUnansweredJoinRequests)
            Context.Stop(Self);

        var node = workerSettings.Node;
        var uid = _cluster.SelfUniqueAddress.Uid;
        Context
            .ActorSelection(nodeIdentity.EndpointOf(nodeIdentity.Cluster.Gateway))
            .Tell(
                new JoinRequest(
                    node.Name,
                    nodeIdentity.Build,
                    node.Roles,
                    uid,
                    _messageChunker.Losses,
                    _messageChunker.Sent,
                    _handOverRequester is not null
                )
            );
    }

    private void OnJoinAccepted(JoinAccepted joinAccepted)
    {
        gatewayLink.RecordReply();
        if (_gateway is null)
        {
            _gateway = (Sender, joinAccepted.Uid);
            _cluster.Join(Sender.Path.Address);
        }
        else if (_gateway.Value.Uid != joinAccepted.Uid)
        {
            // This is a new gateway, and so a new cluster. There is no need to wait until the old cluster removes this node.
            Context.Stop(Self);
            return;
        }

        _messageChunker.CheckSequence(joinAccepted.Sent);
        if (!IsMember)
            return;

        _unanswered = 0;
        gatewayLink.Report($"joined {nodeIdentity.Cluster.Gateway.Name}{(joinAccepted.Trial is { } name ? $" for {name}" : "")}");
        workerSettings.Dashboard.Endpoint = Self;
        if (
            joinAccepted is { Trial: { } trial, IsRecorded: true }
            && workerSettings.Node.Has(NodeRoles.Recorder)
            && trial != _copy?.Trial
        )
        {
            Timers.Cancel(nameof(RestartCopy));
            _copy?.Actor.Tell(PoisonPill.Instance);
            _copy = (
                trial,
                Context.ActorOf(
                    Props
                        .Create<JournalCopyActor>(workerSettings.Copies, trial, nodeIdentity.Say)
                        .WithDispatcher(NetworkSettings.PinnedDispatcher),
                    $"copy-{Guid.NewGuid():N}"
                )
            );
        }
    }

    private void Dispatch(IWireMessage? message)
    {
        if (message is OfferJob offer)
            workerSettings.Jobs?.RunAsync(offer, _stopping.Token).PipeTo(Self, Self);
        else if (message is ILeaseMessage leaseMessage && _workerLease.Receive(leaseMessage) is { } reply)
            Send(reply);
        else if (message is JournalRowsReply)
            _copy?.Actor.Tell(message);
        else if (message is PageUpdate update)
            workerSettings.Dashboard.Receive(update);
    }

    private void Send(IWireMessage message) =>
        _messageChunker.Pack(message).ForEach(chunk => _gateway?.Endpoint.Tell(chunk, Self));

    /// <summary>
    /// Asks the gateway to move this worker's cars. Once they are gone, the reply says whether there is a cluster to leave.
    /// </summary>
    internal sealed record HandOverCars;

    private sealed record JoinRequestDue;

    private sealed record RestartCopy;
}
