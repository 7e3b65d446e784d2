using SwarmActors.Core.Runs;

namespace SwarmActors.Clustering.Leases;

/// <summary>Which lease holds each car. Every change is given as a note for the journal.</summary>
internal sealed class CarPlacement(int cars)
{
    // A move makes an actor and a driver. A few in a tick cost no deadline, and 1% at a time is over in a second.
    private readonly int _mostMoves = Math.Max(4, cars / 100);
    private readonly Lease?[] _hosts = new Lease?[cars];
    private readonly SortedSet<int> _unplaced = [];
    private readonly List<Disruption> _notes = [];
    private int _enrolled;

    /// <summary>Whether any car has had more than one host.</summary>
    public bool WereDisturbed { get; private set; }

    public Lease HostOf(int car) => _hosts[car] ?? throw new InvalidOperationException($"Car {car} has no master.");

    /// <summary>The first so many cars need a host. The spares after them are never asked anything.</summary>
    public void AddCars(int inPlay)
    {
        for (; _enrolled < inPlay; _enrolled++)
            _unplaced.Add(_enrolled);
    }

    public void Orphan(Lease lost, string cause)
    {
        _notes.AddRange(lost.Cars.Select(car => new Disruption(car, DisruptionKind.Orphaned, $"{lost.Node.Name} {cause}")));
        _unplaced.UnionWith(lost.Cars);
        WereDisturbed |= lost.Cars.Count > 0;
    }

    /// <summary>Places every car that has no host at once, and moves a few more cars towards equal shares.</summary>
    /// <param name="hosts">Those that are to have cars. The others of <paramref name="all"/> are emptied.</param>
    /// <param name="evensOut">False to leave unequal shares as they are.</param>
    public ImmutableArray<Disruption> Rebalance(List<Lease> all, List<Lease> hosts, bool evensOut)
    {
        foreach (var car in _unplaced)
            Give(car, Emptiest());

        _unplaced.Clear();
        for (var moves = 0; moves < _mostMoves && Overfull() is { } from; moves++)
        {
            // A car that owes an answer stays, so that the answer has somewhere to go.
            if (from.Cars.Reverse().FirstOrDefault(car => !from.IsOutstanding(car), -1) is not (>= 0 and var moved))
                break;

            from.Cars.Remove(moved);
            from.Release(moved);
            Give(moved, Emptiest());
            WereDisturbed = true;
        }

        ImmutableArray<Disruption> notes = [.. _notes];
        _notes.Clear();
        return notes;

        Lease Emptiest() => hosts.MinBy(host => host.Cars.Count)!;

        Lease? Overfull() =>
            all.Find(lease => lease.Cars.Count > 0 && !hosts.Contains(lease))
            ?? (
                evensOut && hosts.MaxBy(host => host.Cars.Count) is { } fullest && fullest.Cars.Count > Emptiest().Cars.Count + 1
                    ? fullest
                    : null
            );
    }

    private void Give(int car, Lease host)
    {
        (_hosts[car] = host).Cars.Add(car);
        _notes.Add(new Disruption(car, DisruptionKind.Moved, host.Node.Name));
    }
}
