using System.Collections;
using System.Runtime.InteropServices;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Setup;

namespace SwarmActors.Clustering.Leases;

/// <summary>Picks the announcements that one node's cars can read in a tick: their own, their neighbours', and those of whatever is not a driven car.</summary>
internal sealed class SparseBoard(int bodies)
{
    private readonly BitArray _isNeeded = new(bodies);

    /// <summary>The whole table, with no announcement for the bodies that were left out.</summary>
    public static ImmutableArray<Heard> Expand(ImmutableArray<int> ids, ImmutableArray<Heard> announcements, int bodies)
    {
        var board = new Heard[bodies];
        Array.Fill(board, Heard.Nothing);
        for (var index = 0; index < ids.Length; index++)
            board[ids[index]] = announcements[index];

        return ImmutableCollectionsMarshal.AsImmutableArray(board);
    }

    public void Add(int car, ImmutableArray<int> near)
    {
        _isNeeded[car] = true;
        foreach (var id in near)
            _isNeeded[id] = true;
    }

    /// <summary>The ids that have been added since the last call, and those that every car may read.</summary>
    public ImmutableArray<int> Take(Scenario scenario, ImmutableArray<int> parked)
    {
        foreach (var id in parked.Concat(Enumerable.Range(scenario.Cars.Length, scenario.Movers - scenario.Cars.Length)))
            _isNeeded[id] = true;

        var ids = ImmutableArray.CreateBuilder<int>();
        for (var id = 0; id < bodies; id++)
        {
            if (_isNeeded[id])
                ids.Add(id);
        }

        _isNeeded.SetAll(false);
        return ids.DrainToImmutable();
    }
}
