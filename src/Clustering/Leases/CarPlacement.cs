using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Clustering.Leases;

/// <summary>Records which lease hosts each car. Every change is reported as a <see cref="Disruption"/> for the journal.</summary>
/// <param name="cars">The scenario's.</param>
internal sealed class CarPlacement(ImmutableArray<CarSpec> cars)
{
    // From so many cars on, they are placed by region.
    private const int LargeCrowd = 128;

    // A move creates an actor and a driver. A few per tick miss no deadline, and at 1% per tick all cars move within a second.
    private readonly int _maxMovesPerTick = Math.Max(4, cars.Length / 100);
    private readonly Lease?[] _hosts = new Lease?[cars.Length];
    private readonly SortedSet<int> _unplaced = [];
    private readonly List<Disruption> _disruptions = [];
    private int _carsAdded;

    /// <summary>Whether any car has had more than one host.</summary>
    public bool HasMovedCars { get; private set; }

    public Lease HostOf(int car) => _hosts[car] ?? throw new InvalidOperationException($"Car {car} has no host.");

    /// <summary>
    /// Marks the first <paramref name="inPlay"/> cars as needing a host. The spare cars after them get no requests.
    /// </summary>
    public void AddCars(int inPlay)
    {
        for (; _carsAdded < inPlay; _carsAdded++)
            _unplaced.Add(_carsAdded);
    }

    public void Orphan(Lease lost, string cause)
    {
        _disruptions.AddRange(lost.Cars.Select(car => new Disruption(car, DisruptionKind.Orphaned, $"{lost.Node.Name} {cause}")));
        _unplaced.UnionWith(lost.Cars);
        HasMovedCars |= lost.Cars.Count > 0;
    }

    /// <summary>Places every car that has no host at once, and moves a few more cars towards equal shares.</summary>
    /// <param name="hosts">The leases that are to host cars. The others in <paramref name="all"/> are emptied.</param>
    /// <param name="equalise">False to leave unequal shares as they are.</param>
    public ImmutableArray<Disruption> Rebalance(List<Lease> all, List<Lease> hosts, bool equalise)
    {
        if (_unplaced.Count >= LargeCrowd && hosts.TrueForAll(host => host.Cars.Count == 0))
            PlaceInStrips(hosts);

        foreach (var car in _unplaced)
            Assign(car, LeastLoaded());

        _unplaced.Clear();
        for (var moves = 0; moves < _maxMovesPerTick && Overloaded() is { } from; moves++)
        {
            // A car whose reply is outstanding stays, so that its lease can still accept the reply.
            if (from.Cars.Reverse().FirstOrDefault(car => !from.IsOutstanding(car), -1) is not (>= 0 and var moved))
                break;

            from.Cars.Remove(moved);
            from.Release(moved);
            Assign(moved, LeastLoaded());
            HasMovedCars = true;
        }

        ImmutableArray<Disruption> disruptions = [.. _disruptions];
        _disruptions.Clear();
        return disruptions;

        Lease LeastLoaded() => hosts.MinBy(host => host.Cars.Count)!;

        Lease? Overloaded() =>
            all.Find(lease => lease.Cars.Count > 0 && !hosts.Contains(lease))
            ?? (
                equalise
                && hosts.MaxBy(host => host.Cars.Count) is { } fullest
                && fullest.Cars.Count > LeastLoaded().Cars.Count + 1
                    ? fullest
                    : null
            );
    }

    /// <summary>Gives each host the cars that start in one strip of the floor, so that most of their neighbours are on the same node.</summary>
    private void PlaceInStrips(List<Lease> hosts)
    {
        foreach (var (rank, car) in _unplaced.OrderBy(car => cars[car].Start.Position.X).Index())
            Assign(car, hosts[rank * hosts.Count / _unplaced.Count]);

        _unplaced.Clear();
    }

    private void Assign(int car, Lease host)
    {
        (_hosts[car] = host).Cars.Add(car);
        _disruptions.Add(new Disruption(car, DisruptionKind.Moved, host.Node.Name));
    }
}
