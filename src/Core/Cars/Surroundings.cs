using System.Runtime.InteropServices;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Cars;

/// <summary>Adds to a behaviour's <see cref="Situation"/> the bodies and walls that one car knows of.</summary>
internal readonly struct Surroundings
{
    [ThreadStatic]
    private static List<Clearance>? _walls;

    private readonly Body _body;
    private readonly Perception? _perception;
    private readonly (int? Wheelchair, int? Leader, int? Predator) _ids;
    private readonly int[] _vehicleIds;

    public Surroundings(Scenario scenario, Body body)
    {
        var car = scenario.Cars[body.Id];
        _body = body;
        _perception = car.Senses is { } senses ? new Perception(senses, body.Id, car.Radius, scenario.Seed, scenario.Rate) : null;
        _ids = (scenario.IdOf(BodyKind.Wheelchair), scenario.IdOf(BodyKind.Leader), scenario.IdOf(BodyKind.Predator));
        _vehicleIds =
        [
            .. scenario
                .Scripted.Index()
                .Where(each => each.Item.Kind == BodyKind.Obstacle && car.ModelRevision >= 4)
                .Select(each => scenario.Cars.Length + each.Index),
        ];
        IsInformed = car.Senses?.IsInformed != false;
    }

    /// <summary>Whether the car knows where its goal is.</summary>
    public bool IsInformed { get; }

    /// <summary>Call it in each tick.</summary>
    /// <param name="isLooking">False if the behaviour needs no neighbours and no walls in this tick.</param>
    public void AddTo(
        ref Situation situation,
        int tick,
        in ActiveBehaviour behaviour,
        bool isLooking,
        in Earshot earshot,
        FloorPlan floor
    )
    {
        var position = situation.Self.Position;
        if (isLooking || _perception is not null)
        {
            situation = situation with
            {
                Neighbours = earshot.Hear(_body, behaviour.Team, position, behaviour.Instance.Range),
                Walls = isLooking ? WallsNear(floor, position, behaviour.Instance.WallRange) : [],
                Vehicles = _vehicleIds.Length > 0 ? Vehicles(position, earshot) : [],
            };
        }

        if (_ids is not (null, null, null))
        {
            situation = situation with
            {
                Wheelchair = Wheelchair(position, earshot),
                WheelchairHasOutline = _ids.Wheelchair is { } chair && earshot.Board.ItemRef(chair).Box is not null,
                Leader = earshot.Locate(_ids.Leader),
                Predator = earshot.Locate(_ids.Predator),
            };
        }

        if (_perception is not null)
            situation = _perception.Filter(tick, situation, floor);
    }

    /// <summary>As it is announced, whatever the car's senses.</summary>
    public Neighbour? Wheelchair(Vec2 position, in Earshot earshot) => earshot.Find(_ids.Wheelchair, _body, position);

    /// <summary>The ids of the neighbours that the car knows of, also in a tick in which its behaviour does not look.</summary>
    public ImmutableArray<int> NeighbourIds(in Situation situation, in ActiveBehaviour behaviour, in Earshot earshot)
    {
        var neighbours = _perception is null
            ? earshot.Hear(_body, behaviour.Team, situation.Self.Position, behaviour.Instance.Range)
            : situation.Neighbours;
        return [.. neighbours.ToArray().Select(other => other.Id)];
    }

    private Neighbour[] Vehicles(Vec2 position, Earshot earshot)
    {
        var body = _body;
        return
        [
            .. _vehicleIds
                .Select(id => earshot.Find(id, body, position))
                .OfType<Neighbour>()
                .Where(vehicle => !vehicle.IsSurface),
        ];
    }

    private ReadOnlySpan<Clearance> WallsNear(FloorPlan floor, Vec2 position, double range)
    {
        var walls = _walls ??= [];
        walls.Clear();
        floor.Walls?.FindNear(position, range + _body.Shape.Radius, walls);
        return CollectionsMarshal.AsSpan(walls);
    }
}
