using System.Runtime.InteropServices;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Safety;

/// <summary>
/// Stands between what cars want and what they are sent. It passes a command only if the car could still stop safely
/// were it the last to get through. So a brake is always safe: the previous command was passed on that condition.
/// </summary>
public sealed class Guard
{
    // Cars are judged in groups of this size, side by side. Each verdict reads only what was observed, so order is nothing.
    private const int Group = 128;

    // What to try when a command is refused, nearest first, as (along, to the left of) the wanted velocity. Right
    // comes before left because the behaviours pass on the right.
    private static readonly Vec2[] Alternatives =
    [
        .. from scale in new[] { 1, 0.75, 0.5, 0.25 }
           from degrees in new[] { 0, -30, 30, -60, 60, -90, 90 }
           let alternative = Vec2.FromAngle(degrees * Math.PI / 180) * scale
           orderby Math.Round((alternative - Vec2.UnitX).Length, 6)
           select alternative,
    ];

    private readonly Scenario _scenario;
    private readonly ImmutableArray<Body> _bodies;
    private readonly Momentum[] _cars;
    private readonly Vec2[] _positions;
    private readonly NeighbourLists _near;
    private readonly Pen[] _pens;

    public Guard(Scenario scenario)
    {
        _scenario = scenario;
        _bodies = scenario.ListBodies();
        _cars = [.. scenario.Cars.Select(car => new Momentum(car.Vehicle, scenario.Rate))];
        _positions = [.. _bodies.Select(body => body.Start.Position)];
        _pens = [.. _cars.Chunk(Group).Select(_ => new Pen())];
        var longestReach = _cars.Select(car => car.ReachAt(car.Vehicle.MaxSpeed)).DefaultIfEmpty().Max();
        _near = new NeighbourLists(
            [.. _bodies.Select(body => body.Shape.Extent)],
            [.. _cars.Select(car => Pen.Sight(car, car.Vehicle.MaxSpeed) + longestReach)]);
    }

    /// <summary>One tick's commands. Call it once per tick, since it keeps count of what is still on its way to each car.</summary>
    /// <param name="states">The newest state of each moving body.</param>
    /// <param name="stop">Brake every car, whatever it wants.</param>
    public GuardedCommands Filter(ImmutableArray<BodyState> states, ImmutableArray<Vec2> wanted, bool stop)
    {
        if (_scenario.Guarded)
            Observe(states.AsSpan());

        var commands = new Vec2[_cars.Length];
        var changed = 0;
        if (!stop && _pens.Length == 1)
            changed = Judge(0, states, wanted, commands);
        else if (!stop)
            Parallel.For(0, _pens.Length, group => Interlocked.Add(ref changed, Judge(group, states, wanted, commands)));

        for (var id = 0; id < _cars.Length; id++)
            _cars[id].Remember(commands[id]);
        return new GuardedCommands(ImmutableCollectionsMarshal.AsImmutableArray(commands), changed);
    }

    /// <summary>Fills in one group's commands, and gives how many it had to change.</summary>
    private int Judge(int group, ImmutableArray<BodyState> states, ImmutableArray<Vec2> wanted, Vec2[] commands)
    {
        var changed = 0;
        for (var id = group * Group; id < Math.Min(_cars.Length, (group + 1) * Group); id++)
        {
            var possible = wanted[id].IsFinite() ? wanted[id].Cap(_cars[id].Vehicle.MaxSpeed) : Vec2.Zero;
            commands[id] = _scenario.Guarded && possible != Vec2.Zero ? NearestSafe(_pens[group], id, possible, states.AsSpan()) : possible;
            changed += commands[id] == possible ? 0 : 1;
        }

        return changed;
    }

    private void Observe(ReadOnlySpan<BodyState> states)
    {
        for (var id = 0; id < states.Length; id++)
            _positions[id] = states[id].Position;
        for (var id = 0; id < _cars.Length; id++)
            _cars[id].Observe(states[id].Velocity);
        _near.Update(_positions.AsSpan(0, _cars.Length), _positions);
    }

    private Vec2 NearestSafe(Pen pen, int id, Vec2 wanted, ReadOnlySpan<BodyState> states)
    {
        FenceIn(pen, id, wanted);
        if (pen.IsOverdrawn)
            return Vec2.Zero;

        foreach (var alternative in Alternatives)
        {
            var command = pen.Steer(alternative == Vec2.UnitX ? wanted : wanted.Rotate(alternative));
            if (pen.Holds(command) && SparesTheChair(id, command, states))
                return command;
        }

        return Vec2.Zero;
    }

    private void FenceIn(Pen pen, int id, Vec2 wanted)
    {
        var (position, radius) = (_positions[id], _bodies[id].Shape.Radius);
        pen.Reset(_cars[id], wanted.Length);
        for (var wall = 0; _scenario.Arena is not null && wall < Arena.Walls; wall++)
            pen.Add(_scenario.Arena.ClearanceOf(position, wall), radius, otherCar: null);

        foreach (var other in _near[id])
        {
            var body = _bodies[other];
            if (body.Kind != BodyKind.Wheelchair)
                pen.Add(body.Shape.ClearanceOf(position - _positions[other]), radius, body.Kind == BodyKind.Car ? _cars[other] : null);
        }
    }

    private bool SparesTheChair(int id, Vec2 command, ReadOnlySpan<BodyState> states) =>
        _scenario.Wheelchair is not { } chair
        || new ChairForecast(states[_cars.Length], chair.MaxAccel, chair.Radius + _bodies[id].Shape.Radius, _scenario.Rate)
            .IsSparedBy(_cars[id], states[id], command);
}
