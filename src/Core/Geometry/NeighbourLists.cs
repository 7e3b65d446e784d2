using System.Runtime.InteropServices;

namespace SwarmActors.Core.Geometry;

/// <summary>
/// For each of the first few bodies, the bodies that may be within its range, in id order. The lists reach a little too
/// far, so they last until someone has used that slack up. Callers apply the exact range, which makes their results the
/// same as from a search of everybody.
/// </summary>
/// <param name="extents">The covering radius of every body.</param>
/// <param name="ranges">For each seeker, the greatest surface gap that it cares about.</param>
public sealed class NeighbourLists(ImmutableArray<double> extents, ImmutableArray<double> ranges)
{
    // Metres. At 1 m/s and 100 Hz the lists are rebuilt every 25 ticks.
    private const double Slack = 0.5;

    // Lists are rebuilt in groups of this size, side by side.
    private const int Group = 128;

    private readonly double _cellSize =
        Slack + (ranges.IsEmpty ? 0 : ranges.Select((range, id) => range + 2 * extents[id]).Min());
    private readonly ImmutableArray<int>[] _lists = new ImmutableArray<int>[ranges.Length];
    private Vec2[]? _seekersThen;
    private Vec2[] _bodiesThen = [];

    /// <summary>How many pairs have been looked at so far: the cost of the search, free of any clock.</summary>
    public long PairsExamined { get; private set; }

    public ImmutableArray<int> this[int seeker] => _lists[seeker];

    /// <summary>Brings the lists up to date. A seeker may know better where it is than the others do.</summary>
    public void Update(ReadOnlySpan<Vec2> seekers, ReadOnlySpan<Vec2> bodies)
    {
        if (_seekersThen is not null && StayedNear(seekers, _seekersThen) && StayedNear(bodies, _bodiesThen))
            return;

        _seekersThen = seekers.ToArray();
        _bodiesThen = bodies.ToArray();
        Rebuild(_bodiesThen);
    }

    private void Rebuild(Vec2[] bodies)
    {
        var grid = new CellGrid(_cellSize);
        for (var id = 0; id < bodies.Length; id++)
            grid.Add(id, bodies[id], extents[id]);

        var pairs = 0L;
        if (_lists.Length <= Group)
            pairs = Rebuild(0, grid);
        else
            Parallel.For(0, (_lists.Length + Group - 1) / Group, group => Interlocked.Add(ref pairs, Rebuild(group, grid)));
        PairsExamined += pairs;
    }

    /// <summary>Rebuilds the lists of one group of seekers, and gives how many pairs that took.</summary>
    private long Rebuild(int group, CellGrid grid)
    {
        var (seekers, bodies, pairs) = (_seekersThen!, _bodiesThen, 0L);
        List<int> candidates = [];
        for (var seeker = group * Group; seeker < Math.Min(_lists.Length, (group + 1) * Group); seeker++)
        {
            var reach = extents[seeker] + ranges[seeker] + Slack;
            grid.FindCandidates(seekers[seeker], reach, candidates);
            pairs += candidates.Count;

            // Those that are kept move to the front, without a branch for the processor to guess at.
            var ids = CollectionsMarshal.AsSpan(candidates);
            var kept = 0;
            foreach (var id in ids)
            {
                var limit = reach + extents[id];
                ids[kept] = id;
                kept += id != seeker & (bodies[id] - seekers[seeker]).LengthSquared <= limit * limit ? 1 : 0;
            }

            ids[..kept].Sort();
            _lists[seeker] = [.. ids[..kept]];
        }

        return pairs;
    }

    private static bool StayedNear(ReadOnlySpan<Vec2> now, ReadOnlySpan<Vec2> then)
    {
        for (var id = 0; id < now.Length; id++)
        {
            if ((now[id] - then[id]).LengthSquared > Slack * Slack / 4)
                return false;
        }

        return true;
    }
}
