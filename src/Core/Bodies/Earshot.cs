using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Bodies;

/// <summary>
/// The announcements that reach one car in one tick. It is a view on arrays that are never changed again, so the
/// neighbourhood copies nothing for each car, and a car that reads late still reads its own tick.
/// </summary>
/// <param name="board">Every body's announcement by id; null for one that is not heard.</param>
/// <param name="candidates">The ids that may be in range, in order, which fixes the order of every sum over them.</param>
public readonly struct Earshot(ImmutableArray<Announcement?> board, ImmutableArray<int> candidates)
{
    /// <summary>The most neighbours that <see cref="Hear"/> can give.</summary>
    public int Capacity => candidates.Length;

    /// <summary>The bodies whose gap to <paramref name="car"/> is at most <paramref name="range"/>.</summary>
    public ReadOnlySpan<Neighbour> Hear(Body car, Vec2 position, double range, Span<Neighbour> buffer)
    {
        var count = 0;
        foreach (var id in candidates)
        {
            ref readonly var entry = ref board.ItemRef(id);
            if (!entry.HasValue)
                continue;

            ref readonly var other = ref Nullable.GetValueRefOrDefaultRef(in entry);
            var offset = position - other.Position;
            var (distance, away) = other.Shape.ClearanceOf(offset);
            var gap = distance - car.Shape.Radius;
            if (gap > range)
                continue;

            // Two cars on one spot must part: the lower id goes left, the higher right.
            if (offset.LengthSquared < Vec2.Negligible * Vec2.Negligible && other.Kind == BodyKind.Car && car.Id < id)
                away = -away;
            buffer[count++] = new Neighbour(id, other.Kind, other.Position, other.Velocity, gap, away);
        }

        return buffer[..count];
    }
}
