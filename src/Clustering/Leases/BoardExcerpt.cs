using SwarmActors.Core.Bodies;
using SwarmActors.Core.Setup;

namespace SwarmActors.Clustering.Leases;

/// <summary>A tick's announcements, for one node. Those that are not included arrive as <see cref="Heard.Nothing"/>.</summary>
/// <param name="Board">By body.</param>
/// <param name="Included">The bodies whose announcements cross the network, in rising order.</param>
public sealed record BoardExcerpt(ImmutableArray<Heard> Board, ImmutableArray<int> Included)
{
    public static BoardExcerpt Empty { get; } = new([], []);

    /// <summary>What some cars can read: their own announcements, their neighbours', and those of all movers that are not driven cars.</summary>
    internal static ImmutableArray<int> ReadBy(
        IEnumerable<(int Car, ImmutableArray<int> Near)> cars,
        Scenario scenario,
        ImmutableArray<int> parked,
        int bodies
    )
    {
        var included = new bool[bodies];
        foreach (var (car, near) in cars)
        {
            included[car] = true;
            foreach (var id in near)
                included[id] = true;
        }

        foreach (var id in parked.Concat(Enumerable.Range(scenario.Cars.Length, scenario.Movers - scenario.Cars.Length)))
            included[id] = true;

        return [.. Enumerable.Range(0, bodies).Where(id => included[id])];
    }
}
