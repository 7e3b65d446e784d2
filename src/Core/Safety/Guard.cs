using System.Runtime.InteropServices;
using SwarmActors.Core.Arms;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Threads;
using SwarmActors.Core.Tracking;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Safety;

/// <summary>
/// The collision monitor, which limits every command that a car wants. It passes a command only if the car could still stop
/// safely if no later command reached it. So a brake is always safe: the previous command was passed on that condition.
/// </summary>
public sealed partial class Guard
{
    // How many cars ahead their stopping envelopes are prefetched.
    private const int PrefetchAhead = 6;

    [ThreadStatic]
    private static VelocityConstraints? _constraints;

    private readonly Scenario _scenario;
    private readonly IWalls? _walls;
    private readonly Shape[] _shapes;
    private readonly int _movers;
    private readonly StoppingEnvelope[] _cars;
    private readonly bool[] _absent;
    private readonly bool[] _unseen;
    private readonly bool[] _isSlowed;
    private readonly bool[] _wasChanged;
    private readonly Doubt[] _doubts;
    private readonly Dictionary<int, DynamicObstacle> _allDynamicObstacles;
    private readonly BodiesInUse _inUse;
    private readonly Vec2[] _positions;
    private readonly int[] _onboard;

    private readonly StoppingDisc[] _stoppingDiscs;

    // Those that are on the floor.
    private DynamicObstacle[] _dynamicObstacles;
    private NeighbourLists _near;

    // The commands of the previous tick. Observe adds them to the stopping envelopes.
    private Vec2[] _sent = [];

    // The largest uncertainty of any car, in metres, that the neighbour lists allow for.
    private double _uncertaintyAllowed;

    public Guard(Scenario scenario)
    {
        var bodies = scenario.ListBodies();
        _scenario = scenario;
        _walls = scenario.Walls;
        _movers = scenario.Movers;
        _shapes = [.. bodies.Select(body => body.Shape)];
        _cars =
        [
            .. scenario.Cars.Select(
                (car, id) =>
                    new StoppingEnvelope(
                        car,
                        scenario.Rate,
                        scenario.IsTracked(id) ? scenario.Sensing : null,
                        scenario.IsOnboard(id)
                    )
            ),
        ];
        _onboard = [.. Enumerable.Range(0, _cars.Length).Where(scenario.IsOnboard)];
        _absent = new bool[_cars.Length];
        _inUse = new BodiesInUse(_cars.Length, _movers);
        _unseen = new bool[_cars.Length];
        _isSlowed = new bool[_cars.Length];
        _wasChanged = new bool[_cars.Length];
        _doubts = new Doubt[_movers];
        _dynamicObstacles = [.. DynamicObstacle.AllIn(scenario, bodies)];
        _allDynamicObstacles = _dynamicObstacles.ToDictionary(obstacle => obstacle.Id);
        _positions = [.. bodies.Select(body => body.Start.Position)];
        _stoppingDiscs =
        [
            .. bodies.Select(body => new StoppingDisc(
                body.Start.Position.X,
                body.Start.Position.Y,
                body.Id < _movers ? double.NaN : body.Shape.Extent
            )),
        ];

        _near = ListNeighbours();
    }

    /// <summary>Takes the new positions of the fixed obstacles.</summary>
    public void Place(ImmutableArray<ObstacleSpec> obstacles)
    {
        foreach (var (index, obstacle) in obstacles.Index())
            SetStoppingDisc(_movers + index, obstacle.At, _stoppingDiscs[_movers + index].Reach);
    }

    /// <summary>One tick's commands. Call it once per tick, since it keeps count of what is still on its way to each car.</summary>
    /// <param name="joints">The radians by which the arm wants to turn each joint; empty for none.</param>
    /// <param name="stop">Brake every car and hold the arm, whatever they want.</param>
    public GuardedCommands Filter(Poses poses, ImmutableArray<Vec2> wanted, ImmutableArray<double> joints, bool stop)
    {
        Observe(poses);

        // A car that is not seen becomes an obstacle that covers all it can reach. Any other untrusted body could be anywhere,
        // so it stops every car.
        stop |= !poses.Troubles.IsEmpty && poses.Troubles.Any(trouble => trouble.StopsAll(_cars.Length));
        var commands = new Vec2[_cars.Length];
        var changed = 0;
        // Each car is checked against the observed states alone, so the order does not matter.
        if (!stop)
        {
            ParallelBlocks.For(_cars.Length, (from, to) =>
                Interlocked.Add(ref changed, FilterRange(from, to, poses.States, wanted, commands))
            );
        }

        _sent = commands;
        return new GuardedCommands(
            ImmutableCollectionsMarshal.AsImmutableArray(commands),
            stop ? [] : WithinArmSpeed(joints),
            changed
        )
        {
            Limits = LimitsFor(poses.States, commands),
        };
    }

    // A car that rolls keeps its steering.
    private static Vec2 Slowed(Vehicle vehicle, Vec2 command) =>
        vehicle.Rolls
            ? command with
            {
                X = Math.Clamp(command.X, -BrakingWatch.SlowedSpeed, BrakingWatch.SlowedSpeed),
            }
            : command.Cap(BrakingWatch.SlowedSpeed);

    // Each car counts as a disc that covers all it can stop in, so that a fast one widens only the lists that it may be in.
    private NeighbourLists ListNeighbours() =>
        new NeighbourLists(
            [.. _shapes.Select((shape, id) => shape.Extent + (id < _cars.Length ? LongestReach(_cars[id]) : 0))],
            [
                .. _cars.Select(car =>
                    VelocityConstraints.RangeOf(car, car.Vehicle.MaxSpeed) - LongestReach(car) + 2 * _uncertaintyAllowed
                ),
            ]
        ).ListOnly([.. Enumerable.Range(0, _shapes.Length).Where(id => id < _cars.Length || id >= _movers)]);

    private static double LongestReach(StoppingEnvelope car) => car.ReachAt(car.Vehicle.MaxSpeed);

    private void Observe(Poses poses)
    {
        Array.Clear(_unseen);
        foreach (var trouble in poses.Troubles)
        {
            if (trouble.Kind == TroubleKind.WeakBrakes)
                _isSlowed[trouble.Body] = true;
            else if (trouble.Body < _cars.Length)
                _unseen[trouble.Body] = true;
        }

        foreach (var doubt in poses.Doubts)
            _doubts[doubt.Body] = doubt;
        if (_inUse.Update(poses.Absent))
            NoteAbsent(poses.Absent);
        if (!_scenario.Guarded)
            return;

        ParallelBlocks.For(_cars.Length, (from, to) => Observe(from, to, poses.States));
        var uncertainty = 0.0;
        foreach (var id in _scenario.Sensing?.Bodies ?? [])
            uncertainty = id < _cars.Length ? double.MaxNative(uncertainty, _cars[id].Uncertainty) : uncertainty;

        if (uncertainty > _uncertaintyAllowed)
        {
            _uncertaintyAllowed = 2 * uncertainty;
            _near = ListNeighbours();
        }

        foreach (var dynamicObstacle in _dynamicObstacles)
            dynamicObstacle.Observe(poses, _doubts);
        _near.Update(_positions.AsSpan(0, _cars.Length), _positions);
    }

    private void NoteAbsent(ImmutableArray<int> absent)
    {
        Array.Clear(_absent);
        foreach (var car in absent.TakeWhile(id => id < _cars.Length))
            _absent[car] = true;
        _dynamicObstacles = [.. _inUse.Ids.Select(_allDynamicObstacles.GetValueOrDefault).OfType<DynamicObstacle>()];
    }

    private void Observe(int from, int to, ImmutableArray<BodyState> states)
    {
        for (var id = from; id < to; id++)
        {
            var car = _cars[id];
            Prefetch.Hint(_cars[Math.Min(id + PrefetchAhead, _cars.Length - 1)], StoppingEnvelope.Bytes);
            if (_sent.Length > 0)
                car.Remember(_sent[id]);

            car.Observe(states.ItemRef(id), _doubts[id]);
            SetStoppingDisc(id, states[id].Position, _absent[id] ? double.NaN : _shapes[id].Radius + car.Reach + car.Uncertainty);
        }
    }

    private void SetStoppingDisc(int id, Vec2 position, double reach)
    {
        _positions[id] = position;
        _stoppingDiscs[id] = new StoppingDisc(position.X, position.Y, reach);
    }

    /// <summary>Fills in some cars' commands, and gives how many it had to change.</summary>
    private int FilterRange(int from, int to, ImmutableArray<BodyState> states, ImmutableArray<Vec2> wanted, Vec2[] commands)
    {
        var constraints = _constraints ??= new VelocityConstraints();
        var changed = 0;
        for (var id = from; id < to; id++)
        {
            Prefetch.Hint(_cars[Math.Min(id + PrefetchAhead, _cars.Length - 1)], StoppingEnvelope.Bytes);
            var possible =
                wanted[id].IsFinite() && !_absent[id] && !_unseen[id] ? _cars[id].Vehicle.Limit(wanted[id]) : Vec2.Zero;
            var allowed = _isSlowed[id] ? Slowed(_cars[id].Vehicle, possible) : possible;
            commands[id] =
                _scenario.Guarded && allowed != Vec2.Zero ? NearestSafe(constraints, id, states.ItemRef(id), allowed) : allowed;
            _wasChanged[id] = commands[id] != possible;
            changed += _wasChanged[id] ? 1 : 0;
        }

        return changed;
    }

    private Vec2 NearestSafe(VelocityConstraints constraints, int id, in BodyState state, Vec2 wanted)
    {
        var near = _near[id].AsSpan();
        var others = constraints.Scratch(near.Length);
        var broadPhase = new BroadPhase(_cars[id], state.Position, _shapes[id].Radius, wanted);

        // Most commands pass unchanged, which takes few constraints to show. A car whose last command was changed skips this test.
        if (!_wasChanged[id])
        {
            AddConstraints(constraints, id, wanted, others[..broadPhase.MayBind(near, _stoppingDiscs, _cars.Length, others)]);
            if (constraints.Passes(wanted) && AvoidsDynamicObstacles(id, state, wanted))
                return wanted;
        }

        var vehicle = _cars[id].Vehicle;
        AddConstraints(constraints, id, wanted, others[..broadPhase.InRange(near, _stoppingDiscs, others)]);
        for (var alternative = 0; !constraints.IsInfeasible && alternative < CandidateCommands.CountFor(vehicle); alternative++)
        {
            var command = constraints.Steer(CandidateCommands.Get(alternative, vehicle, wanted));
            if (constraints.Holds(command) && AvoidsDynamicObstacles(id, state, command))
                return command;
        }

        return Vec2.Zero;
    }

    private void AddConstraints(VelocityConstraints constraints, int id, Vec2 wanted, ReadOnlySpan<int> others)
    {
        foreach (var other in others)
            Prefetch.Hint(other < _cars.Length ? _cars[other] : null, StoppingEnvelope.Bytes);

        var position = _positions[id];
        var radius = _shapes[id].Radius;
        constraints.Reset(_cars[id], wanted);
        if (_walls is not null)
            constraints.Add(_walls, position, radius);

        foreach (var other in others)
        {
            var surface = _shapes[other].ClearanceOf(position - new Vec2(_stoppingDiscs[other].X, _stoppingDiscs[other].Y));
            constraints.Add(surface, radius, other < _cars.Length ? _cars[other] : null);
            if (other < _cars.Length && _unseen[other] && surface.Distance < radius + _cars[other].Uncertainty)
                constraints.MarkInfeasible();
        }
    }

    private bool AvoidsDynamicObstacles(int id, in BodyState state, Vec2 command)
    {
        foreach (var dynamicObstacle in _dynamicObstacles)
        {
            if (!dynamicObstacle.IsAvoidedBy(_cars[id], _shapes[id].Radius, state, command))
                return false;
        }

        return true;
    }

    private ImmutableArray<double> WithinArmSpeed(ImmutableArray<double> joints) =>
        _scenario.Arm is { } arm && joints.All(double.IsFinite)
            ?
            [
                .. joints.Select(
                    (turn, joint) =>
                        Math.CopySign(Math.Min(Math.Abs(turn), ArmDriver.MostTurn(arm, joint, _scenario.Rate.Dt)), turn)
                ),
            ]
            : [];
}
