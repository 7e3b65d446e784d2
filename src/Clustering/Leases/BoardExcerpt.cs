using System.Collections;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Setup;

namespace SwarmActors.Clustering.Leases;

/// <summary>A tick's announcements, for one node. Those that are not included arrive as <see cref="Heard.Nothing"/>.</summary>
/// <param name="Board">By body.</param>
/// <param name="Included">By body: whether its announcement crosses the network. It is never changed.</param>
public sealed record BoardExcerpt(ImmutableArray<Heard> Board, BitArray Included)
{
    public static BoardExcerpt Empty { get; } = new([], new BitArray(0));

    /// <summary>What some cars can read: their own announcements, their neighbours', and those of all movers that are not driven cars.</summary>
    internal static BitArray ReadBy(
        IEnumerable<(int Car, ImmutableArray<int> Near)> cars,
        Scenario scenario,
        ImmutableArray<int> parked,
        int bodies
    )
    {
        var included = new BitArray(bodies);
        foreach (var (car, near) in cars)
        {
            included[car] = true;
            foreach (var id in near)
                included[id] = true;
        }

        foreach (var id in parked.Concat(Enumerable.Range(scenario.Cars.Length, scenario.Movers - scenario.Cars.Length)))
            included[id] = true;

        return included;
    }
}
