using SwarmActors.Agents.Bodies;
using SwarmActors.Agents.Neighbourhood;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Clustering.Leases;

/// <summary>
/// Decides which nodes may host a neighbourhood's cars. A node that misses its deadlines loses its lease within a few ticks,
/// long before Akka's failure detector suspects it. In lockstep there are no deadlines, so only cluster membership counts.
/// </summary>
internal sealed class LeaseTable : IRemoteCars
{
    // Seconds without a batch answered on time before a lease is revoked. That is longer than a garbage collection, and leaves
    // most of half a second for the take-over.
    private const double RevokeAfter = 0.15;

    // Seconds of on-time replies before a node gets cars. The time doubles with each lease that the node loses, to prevent
    // flapping.
    private const double FirstProbation = 0.2;
    private const int MaxDoublings = 7;
    private const int ProbationCars = 4;

    private readonly ImmutableArray<Body> _bodies;
    private readonly ImmutableArray<string> _behaviours;
    private readonly IWorkers _workers;
    private readonly bool _isRealTime;
    private readonly Action<object> _deliver;
    private readonly CarPlacement _placement;
    private readonly Lease _own;
    private readonly List<Lease> _all;
    private readonly Dictionary<long, int> _revocations = [];
    private readonly HashSet<long> _declinedTerms = [];
    private readonly List<(int Car, TickRequest Perceive)> _probeRequests = [];
    private Scenario _scenario;
    private bool _hasWorkerList;
    private int? _tick;

    /// <param name="sendLocally">Sends to the cars on the gateway's own node.</param>
    /// <param name="deliver">Receives each reply and crash, as if the car's actor were in this process.</param>
    public LeaseTable(
        Scenario scenario,
        BehaviourCatalogue behaviours,
        IWorkers workers,
        bool isRealTime,
        Action<ILeaseMessage> sendLocally,
        Action<object> deliver
    )
    {
        _scenario = scenario;
        _bodies = scenario.ListBodies();
        _workers = workers;
        _isRealTime = isRealTime;
        _deliver = deliver;
        _behaviours = [.. behaviours.Models.Select(model => model.Name)];
        _placement = new CarPlacement(scenario.Cars);
        _own = new Lease(Worker.Gateway(workers.OwnName), scenario, _bodies, sendLocally) { State = LeaseState.Hosting };
        _all = [_own];
    }

    public bool AreReady => _tick is not null || (_hasWorkerList && _all.TrueForAll(lease => lease.State != LeaseState.Offered));

    public void Take(object message)
    {
        if (message is WorkersChanged workers)
            Take(workers);
        else if (message is ILeaseMessage leaseMessage)
            Take(leaseMessage);
    }

    private void Take(WorkersChanged workers)
    {
        _hasWorkerList = true;
        foreach (var lost in _all.FindAll(lease => lease != _own && !workers.Present.Any(node => node.Term == lease.Node.Term)))
            Revoke(lost, "was lost");

        foreach (var node in workers.Present)
        {
            if (_all.Find(lease => lease.Node.Term == node.Term) is { } lease)
                lease.Node = node;
            else
                Offer(node);
        }
    }

    private void Take(ILeaseMessage message)
    {
        if (_all.Find(lease => lease.Epoch == message.Epoch) is not { } lease)
            return;

        switch (message)
        {
            case LeaseAccepted:
                lease.State = _tick is not null && _isRealTime ? LeaseState.Probation : LeaseState.Hosting;
                break;
            case LeaseDeclined leaseDeclined:
                _declinedTerms.Add(lease.Node.Term);
                Revoke(lease, $"failed: {leaseDeclined.Cause}");
                break;
            case ReplyBatch replies:
                foreach (var crash in replies.Crashes.Where(crash => lease.Cars.Contains(crash.Body)))
                    _deliver(crash);

                foreach (var reply in lease.AcceptReplies(replies).Where(_ => lease.State == LeaseState.Hosting))
                    _deliver(reply);

                break;
        }
    }

    public ImmutableArray<Disruption> Open(int tick, Scenario scenario)
    {
        _tick = tick;
        _scenario = scenario;
        _placement.AddCars(scenario.CarsInPlay);
        _own.Open(tick);
        foreach (var lease in _all[1..])
        {
            lease.Open(tick);
            UpdateLease(lease);
        }

        var hosts = _all.FindAll(lease =>
            lease is { State: LeaseState.Hosting, Node.IsLeaving: false } && (lease != _own || _workers.GatewayHostsCars)
        );

        // A moved car keeps only what its behaviour has saved, which would change the digest. So a lockstep run moves cars only when it
        // must.
        return _placement.Rebalance(_all, hosts is [] ? [_own] : hosts, equalise: _isRealTime || _placement.HasMovedCars);
    }

    public void Send(int car, object message)
    {
        if (message is not TickRequest perceive)
        {
            _placement.HostOf(car).InjectCrash(car);
            return;
        }

        _placement.HostOf(car).AddRequest(car, perceive);
        if (_probeRequests.Count < ProbationCars)
            _probeRequests.Add((car, perceive));
    }

    /// <summary>Sends each node its batch. The gateway's own goes last, because the others have to cross the network.</summary>
    public void Flush()
    {
        foreach (var lease in Enumerable.Reverse(_all))
        {
            if (lease is { State: LeaseState.Probation, HasOutstanding: false })
                _probeRequests.ForEach(sample => SendProbe(lease, sample.Car, sample.Perceive));

            lease.Flush(_scenario, _isRealTime);
        }

        _probeRequests.Clear();
    }

    public void EndAll() => _all[1..].ForEach(End);

    private void SendProbe(Lease lease, int car, TickRequest perceive) =>
        lease.AddRequest(
            car,
            perceive with
            {
                Resume = lease.HasCached(car) ? null : new Itinerary(_scenario, car).Begin(),
                Remembers = false,
                Plan = null,
            }
        );

    private void UpdateLease(Lease lease)
    {
        var rate = _scenario.Rate;
        var term = lease.Node.Term;
        if (lease is { Node.IsLeaving: true, Cars.Count: 0 })
        {
            End(lease);
        }
        else if (_isRealTime && lease.Cars.Count > 0 && lease.TicksBehind >= Math.Max(2, rate.TicksWithin(RevokeAfter)))
        {
            _revocations[term] = _revocations.GetValueOrDefault(term) + 1;
            Revoke(lease, "missed its deadlines");
            Offer(lease.Node);
        }
        else if (
            lease is { State: LeaseState.Probation, HasOutstanding: false }
            && rate.SecondsIn(lease.Credit)
                >= FirstProbation * (1 << Math.Min(_revocations.GetValueOrDefault(term), MaxDoublings))
        )
        {
            lease.ReleaseAll();
            lease.State = LeaseState.Hosting;
        }
    }

    private void Offer(Worker node)
    {
        if (node.IsLeaving || _declinedTerms.Contains(node.Term))
            return;

        _all.Add(new Lease(node, _scenario, _bodies, message => _workers.Send(node, message)));
        _workers.Send(node, new OfferLease(_all[^1].Epoch, _scenario, _behaviours));
    }

    private void Revoke(Lease lease, string cause)
    {
        End(lease);
        _placement.Orphan(lease, cause);
        foreach (var noAnswer in lease.Outstanding.Where(noAnswer => lease.Cars.Contains(noAnswer.Body)))
            _deliver(noAnswer);
    }

    private void End(Lease lease)
    {
        _all.Remove(lease);
        _workers.Send(lease.Node, new EndLease(lease.Epoch));
    }
}
