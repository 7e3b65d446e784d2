using SwarmActors.Core.Arms;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Scripts;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Threads;
using SwarmActors.Core.Tracking;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Gateways.Simulation;

/// <summary>A simulated room. Unless the scenario has overlaps resolved, bodies pass through each other: a contact is something to report, not to play out.</summary>
public sealed class Simulator : IBackEnd
{
    // How many cars ahead their links are prefetched.
    private const int PrefetchAhead = 8;

    private readonly ILink[] _cars;
    private readonly Vehicle[] _vehicles;
    private readonly IEnumerator<BodyState>[] _rides;
    private readonly BodyState[] _states;
    private readonly bool[] _isReal;

    private readonly Hunter? _hunter;
    private readonly BodySpawner _bodySpawner;
    private readonly OverlapResolver? _overlaps;
    private readonly double[] _angles;
    private Scenario _scenario;
    private SortedSet<int> _faulty;
    private ImmutableArray<Vec2> _sent = [];
    private ImmutableArray<double> _turns = [];
    private ImmutableArray<Strike> _strikes = [];
    private int _tick;

    public Simulator(Scenario scenario)
    {
        _scenario = scenario;
        _vehicles = [.. scenario.Cars.Select(car => car.Vehicle)];
        _faulty = RadioTargetsIn(scenario);
        _cars = [.. scenario.Cars.Select((_, id) => ILink.For(scenario, id, _faulty.Contains(id)))];

        _hunter = scenario.Wheelchair is { Script: { Chase: > 0 } script }
            ? new Hunter(scenario, scenario.Cars.Length, script)
            : null;
        _rides = [.. scenario.Scripted.Select(body => Ride.Of(body, scenario.Rate).GetEnumerator())];
        _states = [.. scenario.ListBodies().Take(scenario.Movers).Select(body => body.Start)];
        _isReal = new bool[_states.Length];
        _bodySpawner = new BodySpawner(scenario);
        _overlaps = scenario.ResolveOverlaps ? new OverlapResolver(scenario) : null;
        _angles = [.. scenario.Arm?.Links.Select(link => link.Angle) ?? []];
        MoveScripted();
        _bodySpawner.Update(_tick, _states);
    }

    public Observation Observe(int tick, ImmutableArray<Strike> strikes)
    {
        var poses = Track(tick);
        _strikes = strikes;
        foreach (var id in _faulty)
        {
            poses = _cars[id].IsKnownLate(tick)
                ? poses with
                {
                    Troubles = poses.Troubles.Add(new Trouble(id, TroubleKind.Late)),
                }
                : poses;
        }
        return new Observation(poses, poses.States);
    }

    public void Revise(Scenario revised)
    {
        if (revised.Cars != _scenario.Cars)
            _bodySpawner.Revise(revised, _states);

        // What was on the perfect link already is lost, as it could be over any radio.
        var faulty = revised.Faults == _scenario.Faults ? _faulty : RadioTargetsIn(revised);
        foreach (var id in faulty.Except(_faulty))
            _cars[id] = ILink.For(revised, id, isFaulty: true);

        _scenario = revised;
        _faulty = faulty;
    }

    /// <summary>Puts a real body where it was seen. The simulator does not move that body again.</summary>
    public void Place(int id, BodyState state)
    {
        _states[id] = state;
        _isReal[id] = true;
    }

    public Poses Track(int tick)
    {
        while (_tick < tick)
        {
            ParallelBlocks.For(_cars.Length, Drive);
            _sent = [];

            _overlaps?.Resolve(_states, IsDriven);
            MoveScripted();
            MoveArm();
            _bodySpawner.Update(++_tick, _states);
        }

        return new Poses([.. _states], _bodySpawner.Absent);
    }

    // They are put on their links as the cars are next moved, which saves going through them all twice.
    public void Send(GuardedCommands commands)
    {
        _sent = commands.Cars;
        _turns = commands.Joints;
    }

    private static SortedSet<int> RadioTargetsIn(Scenario scenario) =>
        [.. scenario.Faults.Where(fault => fault.Kind.IsOfRadio()).SelectMany(fault => FaultPlan.TargetsOf(fault, scenario))];

    private bool IsDriven(int car) => _bodySpawner.IsPresent(car) && !_isReal[car];

    private void Drive(int from, int to)
    {
        var dt = _scenario.Rate.Dt;
        for (var id = from; id < to; id++)
        {
            Prefetch.Hint(_cars[Math.Min(id + PrefetchAhead, _cars.Length - 1)], PerfectLink.Bytes);
            if (IsDriven(id) && !_sent.IsEmpty)
                _cars[id].Send(_tick, _sent[id], _strikes);

            if (IsDriven(id) && _cars[id].ActingAt(_tick) is var command)
                _states[id] = _vehicles[id].Step(_states[id], _strikes.Has(id, FaultKind.MotorFailure) ? Vec2.Zero : command, dt);
            else if (!_isReal[id])
                _states[id] = _states[id] with { Velocity = default };
        }
    }

    private void MoveScripted()
    {
        for (var i = 0; i < _rides.Length; i++)
        {
            _rides[i].MoveNext();
            var id = _cars.Length + i;
            var body = _scenario.Scripted[i];
            if (!_isReal[id])
            {
                _states[id] = body.Hand?.Next(body, _states[id], _scenario, _tick)
                    ?? (i == 0 && _hunter is not null ? _hunter.Next(_tick, _states) : _rides[i].Current);
            }
        }
    }

    private void MoveArm()
    {
        if (_scenario.Arm is not { } arm)
            return;

        for (var joint = 0; joint < _turns.Length; joint++)
            _angles[joint] += _turns[joint];
        _turns = [];

        var pose = new ArmPose(arm.Links, arm.Root ?? _states[_cars.Length].Position, _angles);
        for (var link = 0; link < _angles.Length; link++)
        {
            _states[_scenario.FirstLink + link] = pose.StateOf(
                link,
                _states[_scenario.FirstLink + link].Position,
                _scenario.Rate.Dt
            );
        }
    }
}
