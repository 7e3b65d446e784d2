using SwarmActors.Agents.Bodies;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Agents.Hosting;

/// <summary>
/// Decides which nodes may host a neighbourhood's cars. A node that misses its deadlines loses its lease within a few ticks,
/// long before the cluster suspects it. In lockstep there are no deadlines, and only the cluster's word counts.
/// </summary>
internal sealed class Leases
{
    // Seconds without a batch answered in time. It outlasts a garbage collection, and leaves most of half a second to spare.
    private const double Patience = 0.15;

    // Seconds of answers in time before a node gets cars. They double with each lease that it loses, so none flaps.
    private const double FirstTrial = 0.2;
    private const int MostDoublings = 7;
    private const int TrialCars = 4;

    private readonly ImmutableArray<Body> _bodies;
    private readonly ImmutableArray<string> _behaviours;
    private readonly IWorkers _workers;
    private readonly bool _isRealTime;
    private readonly Action<object> _deliver;
    private readonly Shares _shares;
    private readonly Lease _own;
    private readonly List<Lease> _all;
    private readonly Dictionary<long, int> _lapses = [];
    private readonly HashSet<long> _unwanted = [];
    private readonly List<(int Car, Perceive Perceive)> _samples = [];
    private Scenario _scenario;
    private bool _knowsWorkers;
    private int? _tick;

    /// <param name="sendHere">Sends to the cars on the gateway's own node.</param>
    /// <param name="deliver">Is given each reply and crash, as if the car's actor were next door.</param>
    public Leases(
        Scenario scenario,
        BehaviourCatalogue behaviours,
        IWorkers workers,
        bool isRealTime,
        Action<ILeaseMessage> sendHere,
        Action<object> deliver
    )
    {
        _scenario = scenario;
        _bodies = scenario.ListBodies();
        _workers = workers;
        _isRealTime = isRealTime;
        _deliver = deliver;
        _behaviours = [.. behaviours.Models.Select(model => model.Name)];
        _shares = new Shares(scenario.Cars.Length);
        _own = new Lease(new Worker(workers.OwnName, Term: -1), scenario, _bodies, sendHere) { Standing = Standing.Hosting };
        _all = [_own];
    }

    /// <summary>False until the first shares can be dealt to all who are there.</summary>
    public bool AreReady => _tick is not null || (_knowsWorkers && _all.TrueForAll(lease => lease.Standing != Standing.Briefing));

    public void Take(WorkersChanged workers)
    {
        _knowsWorkers = true;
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

    public void Take(ILeaseMessage message)
    {
        if (_all.Find(lease => lease.Epoch == message.Epoch) is not { } lease)
            return;

        switch (message)
        {
            case Briefed:
                lease.Standing = _tick is not null && _isRealTime ? Standing.OnTrial : Standing.Hosting;
                break;
            case Declined declined:
                _unwanted.Add(lease.Node.Term);
                Revoke(lease, $"failed: {declined.Cause}");
                break;
            case Answers answers:
                foreach (var crash in answers.Crashes.Where(crash => lease.Cars.Contains(crash.Body)))
                    _deliver(crash);

                foreach (var reply in lease.Take(answers).Where(_ => lease.Standing == Standing.Hosting))
                    _deliver(reply);

                break;
        }
    }

    /// <summary>Settles who hosts each car in this tick, and gives what changed.</summary>
    public ImmutableArray<Disruption> Open(int tick, Scenario scenario)
    {
        _tick = tick;
        _scenario = scenario;
        _shares.Enrol(scenario.CarsInPlay);
        _own.Open(tick);
        foreach (var lease in _all[1..])
        {
            lease.Open(tick);
            Judge(lease);
        }

        var hosts = _all.FindAll(lease =>
            lease is { Standing: Standing.Hosting, Node.IsLeaving: false } && (lease != _own || _workers.TakesAShare)
        );

        // A car that moves forgets its mood. That would change a lockstep run's digest, so there none moves without need.
        return _shares.Settle(_all, hosts is [] ? [_own] : hosts, evensOut: _isRealTime || _shares.WereDisturbed);
    }

    public void Send(int car, object message)
    {
        if (message is not Perceive perceive)
        {
            _shares.MasterOf(car).Sabotage(car);
            return;
        }

        _shares.MasterOf(car).Ask(car, perceive);
        if (_samples.Count < TrialCars)
            _samples.Add((car, perceive));
    }

    /// <summary>Sends each node its batch. The gateway's own goes last, since the others have further to go.</summary>
    public void Flush()
    {
        foreach (var lease in Enumerable.Reverse(_all))
        {
            if (lease is { Standing: Standing.OnTrial, OwesAny: false })
                _samples.ForEach(sample => Try(lease, sample.Car, sample.Perceive));

            lease.Flush(_scenario, _isRealTime);
        }

        _samples.Clear();
    }

    public void DismissAll() => _all[1..].ForEach(Dismiss);

    private void Try(Lease lease, int car, Perceive perceive) =>
        lease.Ask(
            car,
            perceive with
            {
                Resume = lease.Knows(car) ? null : new Itinerary(_scenario, car).Begin(),
                Remembers = false,
                Plan = null,
            }
        );

    private void Judge(Lease lease)
    {
        var rate = _scenario.Rate;
        var term = lease.Node.Term;
        if (lease is { Node.IsLeaving: true, Cars.Count: 0 })
        {
            Dismiss(lease);
        }
        else if (_isRealTime && lease.Cars.Count > 0 && lease.TicksBehind >= Math.Max(2, rate.TicksWithin(Patience)))
        {
            _lapses[term] = _lapses.GetValueOrDefault(term) + 1;
            Revoke(lease, "missed its deadlines");
            Offer(lease.Node);
        }
        else if (
            lease is { Standing: Standing.OnTrial, OwesAny: false }
            && rate.SecondsIn(lease.Credit) >= FirstTrial * (1 << Math.Min(_lapses.GetValueOrDefault(term), MostDoublings))
        )
        {
            lease.ReleaseAll();
            lease.Standing = Standing.Hosting;
        }
    }

    private void Offer(Worker node)
    {
        if (node.IsLeaving || _unwanted.Contains(node.Term))
            return;

        _all.Add(new Lease(node, _scenario, _bodies, message => _workers.Send(node, message)));
        _workers.Send(node, new Brief(_all[^1].Epoch, _scenario, _behaviours));
    }

    private void Revoke(Lease lease, string cause)
    {
        Dismiss(lease);
        _shares.Orphan(lease, cause);
        foreach (var debt in lease.Debts.Where(debt => lease.Cars.Contains(debt.Body)))
            _deliver(debt);
    }

    private void Dismiss(Lease lease)
    {
        _all.Remove(lease);
        _workers.Send(lease.Node, new Dismiss(lease.Epoch));
    }
}
