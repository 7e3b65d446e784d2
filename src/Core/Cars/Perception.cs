using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Cars;

/// <summary>Reduces a behaviour's input to what the car's <see cref="Senses"/> allow. A fixed obstacle is always known, as a wall is.</summary>
internal sealed class Perception(Senses senses, int id, double radius, long seed, TickRate rate)
{
    // m/s above which a car looks the way that it drives.
    private const double MovingSpeed = 0.05;

    // The predator is seen as a body with no size.
    private const int PredatorId = -1;

    private readonly int _delayTicks = rate.TicksToCover(senses.Delay);
    private readonly double _leastCosine =
        senses.FieldOfView >= Math.Tau ? double.NegativeInfinity : Vec2.FromAngle(senses.FieldOfView / 2).X;

    // What it has seen and does not know yet, oldest first.
    private readonly Queue<(int Tick, Neighbour[] Bodies)> _delayed = [];
    private Neighbour[] _known = [];

    /// <summary>Call it in each tick.</summary>
    /// <param name="all">With every neighbour in the behaviour's range.</param>
    public Situation Filter(int tick, Situation all, FloorPlan floor)
    {
        var here = all.Self.Position;
        List<Neighbour> bodies = [.. all.Neighbours];
        var chairId = all.Wheelchair?.Id;
        var isChairNear = bodies.Exists(body => body.Id == chairId);
        if (all.Wheelchair is { } far && !isChairNear)
            bodies.Add(far);

        List<Neighbour> farVehicles = [.. all.Vehicles.ToArray().Except(bodies)];
        bodies.AddRange(farVehicles);
        if (all.Predator is { } predator && Clearance.FromDisc(here - predator, radius: 0) is var (distance, away))
        {
            bodies.Add(
                new Neighbour(
                    PredatorId,
                    BodyKind.Predator,
                    IsPeer: false,
                    predator,
                    Radius: 0,
                    Vec2.Zero,
                    distance - radius,
                    away
                )
            );
        }

        _delayed.Enqueue((tick, See(tick, all.Self, bodies, floor)));
        while (_delayed.TryPeek(out var oldest) && oldest.Tick <= tick - _delayTicks)
            _known = _delayed.Dequeue().Bodies;

        var known = Array.ConvertAll(_known, body => SeenFrom(here, body));
        Neighbour[] neighbours =
        [
            .. known
                .Where(body =>
                    body.Id != PredatorId
                    && (isChairNear || body.Id != chairId)
                    && !farVehicles.Exists(vehicle => vehicle.Id == body.Id)
                )
                .Concat(bodies.Where(body => body.IsSurface))
                .OrderBy(body => body.Id),
        ];
        return all with
        {
            Neighbours = neighbours,
            Vehicles = Array.FindAll(known, body => body is { Kind: BodyKind.Obstacle, IsSurface: false }),
            Wheelchair = known.Where(body => body.Id == chairId).Cast<Neighbour?>().FirstOrDefault(),
            Predator = known.Where(body => body.Id == PredatorId).Select(body => (Vec2?)body.Position).FirstOrDefault(),
            Leader = senses.IsInformed ? all.Leader : null,
        };
    }

    private Neighbour[] See(int tick, BodyState self, List<Neighbour> bodies, FloorPlan floor)
    {
        var ahead = self.Velocity.Length > MovingSpeed ? self.Velocity.Unit() : Vec2.FromAngle(self.Heading);
        var seen = bodies
            .Where(body => !body.IsSurface && body.Gap <= senses.Range && -body.Away.Dot(ahead) >= _leastCosine)
            .OrderBy(body => body.Gap)
            .Where(body => !senses.IsOccluded || !IsHidden(body))
            .Take(senses.Nearest)
            .ToArray();
        var random = SeededRandom.For(seed, id, RandomPurpose.Senses, tick);
        for (var index = 0; index < seen.Length && senses.Noise > 0; index++)
        {
            seen[index] = seen[index] with
            {
                Position = seen[index].Position + new Vec2(random.Normal(), random.Normal()) * senses.Noise,
            };
        }

        return seen;

        // By the line of sight to its centre.
        bool IsHidden(Neighbour body) =>
            new Segment(self.Position, body.Position) is var sight
            && (
                bodies.Exists(other => other.Id != body.Id && sight.DistanceTo(other.Position) < other.Radius)
                || !floor.IsClear(sight, Vec2.Negligible)
            );
    }

    // A car knows its own position at once, so an old or noisy sighting is measured from there.
    private Neighbour SeenFrom(Vec2 here, Neighbour body)
    {
        if (_delayTicks == 0 && senses.Noise == 0)
            return body;

        var (distance, away) = Clearance.FromDisc(here - body.Position, body.Radius);
        return body with { Gap = distance - radius, Away = away };
    }
}
