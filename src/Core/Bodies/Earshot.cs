using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Bodies;

/// <summary>
/// The announcements that reach one car in one tick. It is a view on arrays that are never changed again, so the
/// neighbourhood copies nothing for each car, and a car that reads late still reads its own tick.
/// </summary>
/// <param name="board">What was heard of every body, by id.</param>
/// <param name="candidates">The ids that may be in range, in order, which fixes the order of every sum over them.</param>
public readonly struct Earshot(ImmutableArray<Heard> board, ImmutableArray<int> candidates)
{
    // Buffers for each thread stay in the processor's cache. Buffers for each car would not.
    [ThreadStatic]
    private static (int[] Ids, Neighbour[] Neighbours) _scratch;

    /// <summary>The bodies whose gap to <paramref name="car"/> is at most <paramref name="range"/>. Valid until the thread's next call.</summary>
    public ReadOnlySpan<Neighbour> Hear(Body car, Vec2 position, double range)
    {
        if (_scratch.Ids is null || _scratch.Ids.Length < candidates.Length)
            _scratch = (new int[2 * candidates.Length], new Neighbour[2 * candidates.Length]);

        var (ids, neighbours) = _scratch;
        var (radius, count) = (car.Shape.Radius, 0);
        foreach (var id in Within(range + radius, position, ids))
        {
            ref readonly var other = ref board.ItemRef(id);
            var offset = position - other.Position;
            var (distance, away) = other.Box?.ClearanceOf(offset) ?? Clearance.FromDisc(offset, other.Extent);
            if (distance - radius > range)
                continue;

            // Two cars on one spot must part: the lower id goes left, the higher right.
            if (offset.LengthSquared < Vec2.Negligible * Vec2.Negligible && other.Kind == BodyKind.Car && car.Id < id)
                away = -away;
            neighbours[count++] = new Neighbour(id, other.Kind, other.Position, other.Velocity, distance - radius, away);
        }

        return neighbours.AsSpan(0, count);
    }

    // Free of branches, because which candidates pass is a coin toss that the processor would keep losing.
    private Span<int> Within(double reach, Vec2 position, Span<int> ids)
    {
        var count = 0;
        foreach (var id in candidates)
        {
            ref readonly var other = ref board.ItemRef(id);
            var limit = reach + other.Extent;
            ids[count] = id;
            count += (position - other.Position).LengthSquared <= limit * limit ? 1 : 0;
        }

        return ids[..count];
    }
}

/// <summary>An announcement, brought up to the present tick and laid out for listening.</summary>
/// <param name="Box">The shape, unless it is simply a disc of radius <paramref name="Extent"/>.</param>
public readonly record struct Heard(BodyKind Kind, Vec2 Position, Vec2 Velocity, double Extent, Shape? Box)
{
    /// <summary>A body that is not heard. It is in nobody's range, since no comparison with NaN holds.</summary>
    public static Heard Nothing { get; } = default(Heard) with { Extent = double.NaN };

    /// <param name="age">Seconds since the tick that the announcement was for.</param>
    public static Heard Of(in Announcement announcement, double age) => new(
        announcement.Kind,
        announcement.Position + announcement.Velocity * age,
        announcement.Velocity,
        announcement.Shape.Extent,
        announcement.Shape.IsDisc ? null : announcement.Shape);
}
