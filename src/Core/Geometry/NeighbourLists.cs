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

    private readonly double _cellSize = Slack + (ranges.IsEmpty ? 0 : ranges.Select((range, id) => range + 2 * extents[id]).Min());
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
        var grid = new CellGrid(_cellSize);
        for (var id = 0; id < bodies.Length; id++)
            grid.Add(id, bodies[id], extents[id]);

        List<int> candidates = [], near = [];
        for (var seeker = 0; seeker < _lists.Length; seeker++)
        {
            var reach = extents[seeker] + ranges[seeker] + Slack;
            grid.FindCandidates(seekers[seeker], reach, candidates);
            PairsExamined += candidates.Count;
            near.Clear();
            foreach (var id in candidates)
            {
                var limit = reach + extents[id];
                if (id != seeker && (bodies[id] - seekers[seeker]).LengthSquared <= limit * limit)
                    near.Add(id);
            }

            near.Sort();
            _lists[seeker] = [.. near];
        }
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
