using System.Buffers;
using System.Runtime.InteropServices;
using SwarmActors.Core.Threads;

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

    private readonly double _cellSize =
        Slack + (ranges.IsEmpty ? 0 : ranges.Select((range, id) => range + 2 * extents[id]).Min());
    private readonly Vec2[] _seekersThen = new Vec2[ranges.Length];
    private readonly Vec2[] _bodiesThen = new Vec2[extents.Length];
    private readonly SortedGrid _grid = new(extents);
    private ImmutableArray<int>[]? _lists;
    private long _pairs;

    /// <summary>How many pairs have been looked at so far: the cost of the search, free of any clock.</summary>
    public long PairsExamined => _pairs;

    /// <summary>By seeker. An update leaves these as they are, and makes new ones.</summary>
    public ImmutableArray<ImmutableArray<int>> Lists => ImmutableCollectionsMarshal.AsImmutableArray(_lists);

    public ImmutableArray<int> this[int seeker] => Lists[seeker];

    /// <summary>Brings the lists up to date. A seeker may know better where it is than the others do.</summary>
    public void Update(ReadOnlySpan<Vec2> seekers, ReadOnlySpan<Vec2> bodies)
    {
        if (_lists is not null && StayedNear(seekers, _seekersThen) && StayedNear(bodies, _bodiesThen))
            return;

        seekers.CopyTo(_seekersThen);
        bodies.CopyTo(_bodiesThen);
        _grid.File(bodies, _cellSize);
        var lists = _lists = new ImmutableArray<int>[ranges.Length];
        ParallelBlocks.For(lists.Length, (from, to) => Rebuild(from, to, lists));
    }

    private void Rebuild(int from, int to, ImmutableArray<int>[] lists)
    {
        var found = ArrayPool<int>.Shared.Rent(extents.Length + 1);
        var pairs = 0L;
        for (var seeker = from; seeker < to; seeker++)
        {
            var (count, examined) = _grid.Find(
                _seekersThen[seeker],
                extents[seeker] + ranges[seeker] + Slack,
                except: seeker,
                found
            );
            var ids = found.AsSpan(0, count);
            ids.Sort();
            lists[seeker] = [.. ids];
            pairs += examined;
        }

        ArrayPool<int>.Shared.Return(found);
        Interlocked.Add(ref _pairs, pairs);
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
