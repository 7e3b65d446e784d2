using System.Runtime.CompilerServices;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Bodies;

/// <summary>
/// The neighbour announcements that one body receives in one tick. It is a view on shared arrays that do not change until the
/// body has answered, so nothing is copied for each car, and a car that reads late still reads its own tick.
/// </summary>
/// <param name="board">The current announcement of every body, by id.</param>
/// <param name="candidates">The ids that may be in range, in order, which fixes the order of every sum over them.</param>
/// <param name="parked">The cars that have become obstacles.</param>
public readonly struct Earshot(ImmutableArray<Heard> board, ImmutableArray<int> candidates, ImmutableArray<int> parked)
{
    // m/s under which the wheelchair is something to plan around.
    private const double StandingSpeed = 0.02;

    // One buffer for each thread stays in the processor's cache, which one for each car would not.
    [ThreadStatic]
    private static int[]? _ids;

    [ThreadStatic]
    private static Neighbour[]? _neighbours;

    public ImmutableArray<Heard> Board => board;

    public ImmutableArray<int> Candidates => candidates;

    public ImmutableArray<int> Parked => parked;

    /// <summary>
    /// The solid bodies whose gap to a car is at most <paramref name="range"/>. Valid until the thread's next call.
    /// </summary>
    public ReadOnlySpan<Neighbour> Hear(Body car, int team, Vec2 position, double range)
    {
        var neighbours =
            _neighbours?.Length >= candidates.Length ? _neighbours : _neighbours = new Neighbour[2 * candidates.Length];
        var radius = car.Shape.Radius;
        var count = 0;
        foreach (var id in IdsWithin(range + radius, position))
        {
            neighbours[count] = ToNeighbour(id, car.Id, radius, team, position);
            count += neighbours[count].Gap <= range ? 1 : 0;
        }

        return neighbours.AsSpan(0, count);
    }

    /// <summary>One solid body at any distance; null if it has no current announcement.</summary>
    public Neighbour? Find(int? id, Body car, Vec2 position) =>
        id is { } body && board.ItemRef(body).IsSolid ? ToNeighbour(body, car.Id, car.Shape.Radius, team: -1, position) : null;

    /// <summary>The position of one body or mark; null if it has no current announcement.</summary>
    public Vec2? Locate(int? id) => id is { } body && board.ItemRef(body).IsHeard ? board.ItemRef(body).Position : null;

    /// <summary>The announced moving obstacles and parked cars at any distance, and the wheelchair while it stands.</summary>
    public ImmutableArray<ObstacleSpec> MovingObstacles(Scenario scenario) =>
        scenario.Scripted.IsEmpty && parked.IsEmpty
            ? []
            : Outlines(Enumerable.Range(scenario.Cars.Length, scenario.Scripted.Length).Concat(parked), body =>
                body.Kind == BodyKind.Obstacle || body.Velocity.Length < StandingSpeed
            );

    /// <summary>Everything solid that may be in range.</summary>
    public ImmutableArray<ObstacleSpec> OutlinesNear() => Outlines(candidates, _ => true);

    /// <summary>
    /// The announced solid bodies among <paramref name="ids"/> that match <paramref name="wanted"/>, as obstacles.
    /// </summary>
    public ImmutableArray<ObstacleSpec> Outlines(IEnumerable<int> ids, Func<Heard, bool> wanted)
    {
        var outlines = ImmutableArray.CreateBuilder<ObstacleSpec>(ids.TryGetNonEnumeratedCount(out var most) ? most : 0);
        foreach (var id in ids)
        {
            if (board[id] is { IsSolid: true } body && wanted(body))
                outlines.Add(new ObstacleSpec("", body.Position, body.Box ?? Shape.Disc(body.Extent)));
        }

        return outlines.DrainToImmutable();
    }

    // A box becomes its nearest point. An outline becomes a disc on its middle line with the same gap, round which cars flow as
    // they would not round a flat front.
    private static Neighbour AsDisc(int id, in Heard other, Shape shape, double radius, Vec2 position)
    {
        var offset = position - other.Position;
        var (distance, away) = shape.ClearanceOf(offset);
        if (shape.Polygon is null)
        {
            return new Neighbour(
                id,
                other.Kind,
                IsPeer: false,
                position - away * distance,
                Radius: 0,
                other.Velocity,
                distance - radius,
                away
            );
        }

        var centre = shape.Polygon.Spine.NearestTo(offset.RotateBack(shape.Axis)).Rotate(shape.Axis);
        var fromCentre = Clearance.FromDisc(offset - centre, radius: 0);
        return new Neighbour(
            id,
            other.Kind,
            IsPeer: false,
            other.Position + centre,
            fromCentre.Distance - distance,
            other.Velocity,
            distance - radius,
            fromCentre.Away
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Neighbour ToNeighbour(int id, int car, double radius, int team, Vec2 position)
    {
        ref readonly var other = ref board.ItemRef(id);
        var offset = position - other.Position;
        if (other.Box is { } shape)
            return AsDisc(id, other, shape, radius, position);

        // Two cars at the same position must separate: the lower id goes left, the higher right.
        var (distance, away) = Clearance.FromDisc(offset, other.Extent);
        if (offset.LengthSquared < Vec2.Negligible * Vec2.Negligible && other.Kind == BodyKind.Car && car < id)
            away = -away;
        return new Neighbour(
            id,
            other.Kind,
            other.Team == team,
            other.Position,
            other.Extent,
            other.Velocity,
            distance - radius,
            away
        );
    }

    /// <summary>The solid bodies whose covering discs come within <paramref name="reach"/> of a point. Valid until the thread's next call.</summary>
    internal ReadOnlySpan<int> IdsWithin(double reach, Vec2 position)
    {
        // Free of branches, because which candidates pass cannot be predicted.
        var ids = _ids?.Length >= candidates.Length ? _ids : _ids = new int[2 * candidates.Length];
        var count = 0;
        foreach (var id in candidates)
        {
            ref readonly var other = ref board.ItemRef(id);
            var limit = reach + other.Extent;
            ids[count] = id;
            count += (position - other.Position).LengthSquared <= limit * limit ? 1 : 0;
        }

        return ids.AsSpan(0, count);
    }
}
