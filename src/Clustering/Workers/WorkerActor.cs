using Akka.Actor;
using Akka.Cluster;
using SwarmActors.Agents.Hosting;
using SwarmActors.Clustering.Transport;
using SwarmActors.Clustering.Wire;
using SwarmActors.Scenarios.Clusters;

namespace SwarmActors.Clustering.Workers;

/// <summary>A worker's door. It knocks until it is welcome, joins, and carries its children's messages to and from the gateway.</summary>
internal sealed class WorkerActor(Site site, Duties duties, Network network, Contact contact) : UntypedActor, IWithTimers
{
    private static readonly TimeSpan KnockEvery = TimeSpan.FromMilliseconds(250);

    private static readonly TimeSpan CopyAgainAfter = TimeSpan.FromSeconds(5);

    // Longer than the split-brain resolver takes. It is for a node that never became a member, which that cannot remove.
    private const int MostUnanswered = 60;

    private readonly Cluster _cluster = Cluster.Get(Context.System);
    private readonly Courier _courier = new();
    private readonly Tenancy _tenancy = new(Context, duties.Behaviours, site.Time);
    private (IActorRef Door, int Uid)? _gateway;
    private (string Trial, IActorRef Actor)? _copy;
    private IActorRef? _leaver;
    private int _unanswered;

    public ITimerScheduler Timers { get; set; } = null!;

    private bool IsMember => _cluster.SelfMember.Status is MemberStatus.Up or MemberStatus.WeaklyUp;

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(KnockNow), new KnockNow(), TimeSpan.Zero, KnockEvery);

    protected override void OnReceive(object message)
    {
        var isFromGateway = Sender.Path.Address == site.AddressOf(site.Cluster.Gateway);
        switch (message)
        {
            case Parcel parcel when Sender.Equals(_gateway?.Door):
                Take(_courier.Unpack(parcel));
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
            case KnockNow:
                Knock();
                break;
            case Welcome welcome when isFromGateway:
                Take(welcome);
                break;
            case Refused refused when isFromGateway:
                contact.Hear();
                contact.Report($"{site.Cluster.Gateway.Name} refuses this node: {refused.Reason}.");
                break;
            case Farewell when isFromGateway:
                Context.Stop(Self);
                break;
            case HandOver:
                _leaver = Sender;
                Knock();
                break;
            case Enquiry:
                var doing =
                    _gateway is null || !IsMember ? "waiting for a run"
                    : _leaver is null ? "in a run"
                    : "handing over";
                _tenancy
                    .CountAsync()
                    .PipeTo(Sender, Self, cars => new NodeStatus(duties.Node.Name, site.Build, doing, cars, duties.Node.Roles));
                break;
        }

        if (_leaver is not null && (!_tenancy.IsLet || contact.Silence > 4 * KnockEvery))
        {
            _leaver.Tell(_gateway is not null && IsMember && !_tenancy.IsLet);
            _leaver = ActorRefs.Nobody;
        }
    }

    protected override void PostStop()
    {
        if (_gateway is not null && _leaver is null)
            contact.Report($"{duties.Node.Name} is out of the run, and will join the next that it finds");

        duties.Studio.Door = null;
        _leaver?.Tell(false);
        network.GiveUp();
    }

    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(error =>
        {
            var cause = error.GetBaseException().Message.TrimEnd('.');
            if (_tenancy.EpochOf(Sender) is { } epoch)
                Send(new Declined(epoch, cause));

            if (Sender.Equals(_copy?.Actor))
                Timers.StartSingleTimer(nameof(CopyAgain), new CopyAgain(), CopyAgainAfter);

            site.Say($"the {Sender.Path.Name.Split('-')[0]} failed: {cause}.");
            return Directive.Stop;
        });

    private void Knock()
    {
        if (_gateway is not null && ++_unanswered > MostUnanswered)
            Context.Stop(Self);

        var node = duties.Node;
        var uid = _cluster.SelfUniqueAddress.Uid;
        Context
            .ActorSelection(site.DoorOf(site.Cluster.Gateway))
            .Tell(new Knock(node.Name, site.Build, node.Roles, uid, _courier.Losses, _courier.Sent, _leaver is not null));
    }

    private void Take(Welcome welcome)
    {
        contact.Hear();
        if (_gateway is null)
        {
            _gateway = (Sender, welcome.Uid);
            _cluster.Join(Sender.Path.Address);
        }
        else if (_gateway.Value.Uid != welcome.Uid)
        {
            // That is a new gateway, and so a new cluster. There is no need to wait until the old one gives this node up.
            Context.Stop(Self);
            return;
        }

        _courier.Expect(welcome.Sent);
        if (!IsMember)
            return;

        _unanswered = 0;
        contact.Report($"joined {site.Cluster.Gateway.Name}{(welcome.Trial is { } name ? $" for {name}" : "")}");
        duties.Studio.Door = Self;
        if (welcome is { Trial: { } trial, IsRecorded: true } && duties.Node.Has(Roles.Recorder) && trial != _copy?.Trial)
        {
            Timers.Cancel(nameof(CopyAgain));
            _copy?.Actor.Tell(PoisonPill.Instance);
            _copy = (
                trial,
                Context.ActorOf(
                    Props.Create<CopyActor>(duties.Copies, trial, site.Say).WithDispatcher(NetworkSettings.OwnThread),
                    $"copy-{Guid.NewGuid():N}"
                )
            );
        }
    }

    private void Take(IWireMessage? message)
    {
        if (message is ILeaseMessage forCars && _tenancy.Take(forCars) is { } reply)
            Send(reply);
        else if (message is RowsGiven)
            _copy?.Actor.Tell(message);
        else if (message is UpdateGiven update)
            duties.Studio.Take(update);
    }

    private void Send(IWireMessage message) => _courier.Pack(message).ForEach(parcel => _gateway?.Door.Tell(parcel, Self));

    /// <summary>The sender is told, once the cars are gone, whether there is a cluster to leave.</summary>
    internal sealed record HandOver;

    private sealed record KnockNow;

    private sealed record CopyAgain;
}
