using Akka.Actor;
using Akka.Cluster;
using SwarmActors.Agents.Hosting;
using SwarmActors.Clustering.Transport;
using SwarmActors.Clustering.Wire;
using SwarmActors.Core.Viewing;
using SwarmActors.Recording.Journal;
using SwarmActors.Scenarios.Clusters;

namespace SwarmActors.Clustering.Gateway;

/// <summary>The gateway's door. It founds the cluster, admits the workers, and carries all that goes to and from them.</summary>
internal sealed class HubActor(Site site, Network network, Noticeboard board, IStudio? studio) : UntypedActor, IWithTimers
{
    private static readonly TimeSpan CallEvery = TimeSpan.FromMilliseconds(200);

    private readonly Cluster _cluster = Cluster.Get(Context.System);
    private readonly Roll _roll = new(site.Cluster, site.Build);
    private readonly Gallery? _gallery = studio is null ? null : new(studio);
    private readonly Dictionary<string, IActorRef> _doors = [];
    private readonly Dictionary<UniqueAddress, MemberStatus> _members = [];

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        _cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IMemberEvent));
        _cluster.Join(_cluster.SelfAddress);
        Timers.StartPeriodicTimer(nameof(CallRoll), new CallRoll(), CallEvery);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            // A dismissal is sent when a term has ended, and names its own epoch.
            case Post(var worker, var letter)
                when _roll[worker.Name] is { } caller && (caller.Term?.Number == worker.Term || letter is Dismiss):
                Send(caller, letter);
                break;
            case Parcel parcel when _roll.Callers.FirstOrDefault(each => _doors[each.Node.Name].Equals(Sender)) is { } caller:
                Take(caller, parcel);
                break;
            case Reply(var caller, var reply):
                Send(caller, reply);
                break;
            case Knock knock when Sender.Path.Address is { Host: { } host, Port: { } port }:
                Answer(knock, new NodeAddress(host, port));
                break;
            case ClusterEvent.IMemberEvent { Member: var member }:
                Note(member);
                break;
            case CallRoll:
                Publish();
                break;
            case Enquiry:
                Sender.Tell(
                    new NodeStatus(
                        site.Cluster.Gateway.Name,
                        site.Build,
                        board.Trial is { } trial ? $"running {trial.Scenario}" : "getting a run ready",
                        board.Trial?.Homes.CarsOn(site.Cluster.Gateway.Name) ?? 0,
                        site.Cluster.Gateway.Roles
                    )
                );
                break;
            case Adjourn:
                board.IsClosing = true;
                foreach (var door in _doors.Values)
                    door.Tell(new Farewell());

                Sender.Tell(message);
                break;
        }
    }

    // A door that has crashed has lost count of its parcels, so the whole system starts afresh.
    protected override void PostStop()
    {
        board.Publish([], []);
        _gallery?.KeepOnly([]);
        network.GiveUp();
    }

    private void Answer(Knock knock, NodeAddress from)
    {
        if (_roll.Refusal(knock, from) is { } refusal)
        {
            board.Refuse(knock.Name, refusal);
            Sender.Tell(new Refused(refusal));
            return;
        }

        var caller = _roll.Admit(knock);
        _doors[knock.Name] = Sender;
        Sender.Tell(
            StatusOf(caller) is MemberStatus.Down or MemberStatus.Removed
                ? new Farewell()
                : new Welcome(
                    _cluster.SelfUniqueAddress.Uid,
                    caller.Courier.Sent,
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
            && !_roll.Callers.Any(caller => AddressOf(caller) == member.UniqueAddress)
        )
        {
            _cluster.Down(member.Address);
        }

        _members[member.UniqueAddress] = member.Status;
        Publish();
    }

    private void Take(Caller caller, Parcel parcel)
    {
        board.Count(caller.Node.Name, sent: 0, parcel.Bytes.Length);
        switch (caller.Courier.Unpack(parcel), board.Trial)
        {
            case (ILeaseMessage fromCars, _):
                board.Deliver(fromCars);
                break;
            case (RowsWanted wanted, { File: { } file } trial) when caller.Node.Has(Roles.Recorder) && wanted.Trial == trial.Name:
                trial.Copies[caller.Node.Name] = wanted.After;
                Task.Run(() => new Reply(caller, new RowsGiven(trial.Name, JournalRows.Read(file, wanted.After)))).PipeTo(Self);
                break;
            case (IPageMessage fromAPage, _) when caller.Node.Has(Roles.Dashboard):
                _gallery?.Take(caller.Term?.Number ?? 0, fromAPage)?.PipeTo(Self, success: update => new Reply(caller, update));
                break;
        }
    }

    private void Send(Caller caller, IWireMessage message)
    {
        foreach (var parcel in caller == _roll[caller.Node.Name] ? caller.Courier.Pack(message) : [])
        {
            board.Count(caller.Node.Name, parcel.Bytes.Length, received: 0);
            _doors[caller.Node.Name].Tell(parcel);
        }
    }

    // Only this node's own failure detector counts. A worker that wakes from a freeze suspects everyone for a moment.
    private void Publish()
    {
        var workers = _roll.Call(caller =>
            StatusOf(caller) is MemberStatus.Up or MemberStatus.WeaklyUp or MemberStatus.Leaving
            && _cluster.FailureDetector.IsAvailable(site.AddressOf(caller.Node))
        );
        _gallery?.KeepOnly(_roll.Callers.Select(caller => caller.Term?.Number));
        board.Publish(workers, [.. _roll.Callers.Where(caller => caller.Term is not null).Select(caller => caller.Node.Name)]);
    }

    private UniqueAddress AddressOf(Caller caller) => new(site.AddressOf(caller.Node), caller.Knock.Uid);

    private MemberStatus StatusOf(Caller caller) => _members.GetValueOrDefault(AddressOf(caller), MemberStatus.Joining);

    internal sealed record Post(Worker Worker, ILeaseMessage Message);

    /// <summary>Sends the workers home. The sender gets it back.</summary>
    internal sealed record Adjourn;

    private sealed record CallRoll;

    private sealed record Reply(Caller Caller, IWireMessage Message);
}
