using Akka.Actor;
using Akka.Cluster;
using SwarmActors.Clustering.Leases;
using SwarmActors.Clustering.Transport;
using SwarmActors.Clustering.Wire;
using SwarmActors.Scenarios.Clusters;

namespace SwarmActors.Clustering.Workers;

/// <summary>A worker's endpoint. It asks to join until it is accepted, joins, and carries its children's messages to and from the gateway.</summary>
internal sealed class WorkerActor(
    NodeIdentity nodeIdentity,
    WorkerSettings workerSettings,
    RemoteActorSystem network,
    GatewayLinkState contact
) : UntypedActor, IWithTimers
{
    private static readonly TimeSpan JoinRequestEvery = TimeSpan.FromMilliseconds(250);

    private static readonly TimeSpan CopyAgainAfter = TimeSpan.FromSeconds(5);

    // Longer than the split-brain resolver takes. It is for a node that never became a member, which that cannot remove.
    private const int MostUnanswered = 60;

    private readonly Cluster _cluster = Cluster.Get(Context.System);
    private readonly MessageChunker _messageChunker = new();
    private readonly WorkerLease _workerLease = new(Context, workerSettings.Behaviours, nodeIdentity.Time);
    private (IActorRef Door, int Uid)? _gateway;
    private (string Trial, IActorRef Actor)? _copy;
    private IActorRef? _leaver;
    private int _unanswered;

    public ITimerScheduler Timers { get; set; } = null!;

    private bool IsMember => _cluster.SelfMember.Status is MemberStatus.Up or MemberStatus.WeaklyUp;

    protected override void PreStart() =>
        Timers.StartPeriodicTimer(nameof(JoinRequestDue), new JoinRequestDue(), TimeSpan.Zero, JoinRequestEvery);

    protected override void OnReceive(object message)
    {
        var isFromGateway = Sender.Path.Address == nodeIdentity.AddressOf(nodeIdentity.Cluster.Gateway);
        switch (message)
        {
            case MessageChunk messageChunk when Sender.Equals(_gateway?.Door):
                Take(_messageChunker.Unpack(messageChunk));
                break;
            case IWireMessage fromAChild when Sender.Path.Parent == Self.Path:
                Send(fromAChild);
                break;
            case IPageMessage fromAPage when Sender.Path.Address.HasLocalScope:
                Send(fromAPage);
                break;
            case CopyAgain:
                _copy = null;
                break;
            case JoinRequestDue:
                RequestJoin();
                break;
            case JoinAccepted joinAccepted when isFromGateway:
                Take(joinAccepted);
                break;
            case JoinRefused refused when isFromGateway:
                contact.Hear();
                contact.Report($"{nodeIdentity.Cluster.Gateway.Name} refuses this node: {refused.Reason}.");
                break;
            case MembershipEnded when isFromGateway:
                Context.Stop(Self);
                break;
            case HandOver:
                _leaver = Sender;
                RequestJoin();
                break;
            case StatusRequest:
                var doing =
                    _gateway is null || !IsMember ? "waiting for a run"
                    : _leaver is null ? "in a run"
                    : "handing over";
                _workerLease
                    .CountAsync()
                    .PipeTo(Sender, Self, cars => new NodeStatus(
                        workerSettings.Node.Name,
                        nodeIdentity.Build,
                        doing,
                        cars,
                        workerSettings.Node.Roles
                    ));
                break;
        }

        if (_leaver is not null && (!_workerLease.IsActive || contact.Silence > 4 * JoinRequestEvery))
        {
            _leaver.Tell(_gateway is not null && IsMember && !_workerLease.IsActive);
            _leaver = ActorRefs.Nobody;
        }
    }

    protected override void PostStop()
    {
        if (_gateway is not null && _leaver is null)
            contact.Report($"{workerSettings.Node.Name} is out of the run, and will join the next that it finds");

        workerSettings.Dashboard.Endpoint = null;
        _leaver?.Tell(false);
        network.GiveUp();
    }

    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(error =>
        {
            var cause = error.GetBaseException().Message.TrimEnd('.');
            if (_workerLease.EpochOf(Sender) is { } epoch)
                Send(new LeaseDeclined(epoch, cause));

            if (Sender.Equals(_copy?.Actor))
                Timers.StartSingleTimer(nameof(CopyAgain), new CopyAgain(), CopyAgainAfter);

            nodeIdentity.Say($"the {Sender.Path.Name.Split('-')[0]} failed: {cause}.");
            return Directive.Stop;
        });

    private void RequestJoin()
    {
        if (_gateway is not null && ++_unanswered > MostUnanswered)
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
                    _leaver is not null
                )
            );
    }

    private void Take(JoinAccepted joinAccepted)
    {
        contact.Hear();
        if (_gateway is null)
        {
            _gateway = (Sender, joinAccepted.Uid);
            _cluster.Join(Sender.Path.Address);
        }
        else if (_gateway.Value.Uid != joinAccepted.Uid)
        {
            // That is a new gateway, and so a new cluster. There is no need to wait until the old one gives this node up.
            Context.Stop(Self);
            return;
        }

        _messageChunker.Expect(joinAccepted.Sent);
        if (!IsMember)
            return;

        _unanswered = 0;
        contact.Report($"joined {nodeIdentity.Cluster.Gateway.Name}{(joinAccepted.Trial is { } name ? $" for {name}" : "")}");
        workerSettings.Dashboard.Endpoint = Self;
        if (
            joinAccepted is { Trial: { } trial, IsRecorded: true }
            && workerSettings.Node.Has(Roles.Recorder)
            && trial != _copy?.Trial
        )
        {
            Timers.Cancel(nameof(CopyAgain));
            _copy?.Actor.Tell(PoisonPill.Instance);
            _copy = (
                trial,
                Context.ActorOf(
                    Props
                        .Create<CopyActor>(workerSettings.Copies, trial, nodeIdentity.Say)
                        .WithDispatcher(NetworkSettings.OwnThread),
                    $"copy-{Guid.NewGuid():N}"
                )
            );
        }
    }

    private void Take(IWireMessage? message)
    {
        if (message is ILeaseMessage forCars && _workerLease.Take(forCars) is { } reply)
            Send(reply);
        else if (message is JournalRowsReply)
            _copy?.Actor.Tell(message);
        else if (message is PageUpdate update)
            workerSettings.Dashboard.Take(update);
    }

    private void Send(IWireMessage message) =>
        _messageChunker.Pack(message).ForEach(messageChunk => _gateway?.Door.Tell(messageChunk, Self));

    /// <summary>The sender is told, once the cars are gone, whether there is a cluster to leave.</summary>
    internal sealed record HandOver;

    private sealed record JoinRequestDue;

    private sealed record CopyAgain;
}
