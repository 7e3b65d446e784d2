using SwarmActors.Core.Arms;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Scripts;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Threads;
using SwarmActors.Core.Tracking;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Gateways.Simulation;

/// <summary>
/// A simulated room. Unless the scenario resolves overlaps, bodies pass through each other: a contact is reported, but has no
/// physical effect. Only a wheelchair that someone steers is stopped by what it runs into.
/// </summary>
public sealed class Simulator : IBackEnd
{
    // How many cars ahead their links are prefetched.
    private const int PrefetchAhead = 8;

    private readonly ILink[] _links;
    private readonly Vehicle[] _vehicles;
    private readonly MotorisedCar?[] _motorised;
    private readonly ActiveSet<ScriptedMotion> _scriptedMotions;
    private readonly ScriptedMotion? _chair;
    private readonly BodyState[] _states;
    private readonly bool[] _isReal;

    private readonly BodySpawner _bodySpawner;
    private readonly OverlapResolver? _overlaps;
    private readonly double[] _jointAngles;
    private readonly Dictionary<int, SensorModel> _sensors;
    private readonly ImmutableArray<Body> _bodies;
    private Scenario _scenario;
    private SortedSet<int> _faultyLinks;
    private ImmutableArray<Vec2> _sent = [];
    private Poses _poses = new([], []);
    private ImmutableArray<double> _jointSteps = [];
    private ImmutableArray<Strike> _strikes = [];
    private ImmutableArray<SensorReading> _sensorReadings = [];
    private int _tick;

    public Simulator(Scenario scenario)
    {
        _scenario = scenario;
        _vehicles = [.. scenario.Cars.Select(car => car.Vehicle)];
        _faultyLinks = RadioTargetsIn(scenario);
        _motorised =
        [
            .. scenario.Cars.Select((car, id) => car.Motors is { } motors ? new MotorisedCar(scenario, id, motors) : null),
        ];
        _links = [.. scenario.Cars.Select((_, id) => _motorised[id]?.Link ?? ILink.For(scenario, id, _faultyLinks.Contains(id)))];

        ScriptedMotion[] motions = [.. scenario.Scripted.Select((_, index) => new ScriptedMotion(scenario, index))];
        _scriptedMotions = new(motions, motion => motion.FirstTick);
        _chair = scenario.Wheelchair is null || scenario.IsReal(scenario.Cars.Length) ? null : motions[0];
        _sensors = scenario
            .Cars.Index()
            .Where(car => car.Item.Sensors is not null && !scenario.IsReal(car.Index))
            .ToDictionary(car => car.Index, car => new SensorModel(car.Index, car.Item.Radius, car.Item.Sensors!));
        _bodies = scenario.ListBodies();
        _states = [.. _bodies.Take(scenario.Movers).Select(body => body.Start)];
        _isReal = new bool[_states.Length];
        _bodySpawner = new BodySpawner(scenario);
        _overlaps = scenario.ResolveOverlaps ? new OverlapResolver(scenario) : null;
        _jointAngles = [.. scenario.Arm?.Links.Select(link => link.Angle) ?? []];
        MoveScripted(0);
        _bodySpawner.Update(_tick, _states);
        ReadSensors();
    }

    public Observation Observe(int tick, ImmutableArray<Strike> strikes)
    {
        var poses = Track(tick);
        _poses = poses;
        _strikes = strikes;
        foreach (var id in _faultyLinks)
        {
            poses = _links[id].IsKnownLate(tick)
                ? poses with
                {
                    Troubles = poses.Troubles.Add(new Trouble(id, TroubleKind.Late)),
                }
                : poses;
        }
        return new Observation(poses, poses.States) { Joystick = _chair?.Joystick, Sensors = _sensorReadings };
    }

    public void SteerWheelchair(ChairCommand? command) => _chair?.Command = command;

    public void Revise(Scenario revised)
    {
        if (revised.Cars != _scenario.Cars)
            _bodySpawner.Revise(revised, _states);

        // Commands in flight on the replaced perfect link are lost, as they could be on any radio.
        var faulty = revised.Faults == _scenario.Faults ? _faultyLinks : RadioTargetsIn(revised);
        foreach (var id in faulty.Except(_faultyLinks))
            _links[id] = _motorised[id]?.Link ?? ILink.For(revised, id, isFaulty: true);

        _scenario = revised;
        _faultyLinks = faulty;
    }

    /// <summary>Puts a real body where it was seen. The simulator does not move that body again.</summary>
    public void Place(int id, BodyState state)
    {
        _states[id] = state;
        _isReal[id] = true;
    }

    /// <summary>Puts an unnamed subject where it was seen, or with no state takes it off the floor.</summary>
    internal void PlaceUnnamed(int id, BodyState? state)
    {
        Place(id, state ?? _states[id] with { Velocity = Vec2.Zero });
        _bodySpawner.SetSeen(id, state is not null);
    }

    public Poses Track(int tick)
    {
        while (_tick < tick)
        {
            ParallelBlocks.For(_links.Length, Drive);
            _sent = [];

            _overlaps?.Resolve(_states, IsDriven);
            MoveScripted(_tick + 1);
            MoveArm();
            _bodySpawner.Update(++_tick, _states);
            ReadSensors();
        }

        return new Poses([.. _states], _bodySpawner.Absent);
    }

    // The commands are put on the links in the next Drive, which saves a second pass over all the cars.
    public void Send(GuardedCommands commands)
    {
        _sent = commands.Cars;
        _jointSteps = commands.Joints;
    }

    /// <param name="poses">The estimates that the motor controllers are to use in place of the true states.</param>
    public void Send(GuardedCommands commands, Poses poses)
    {
        Send(commands);
        _poses = poses;
    }

    private static SortedSet<int> RadioTargetsIn(Scenario scenario) =>
        [.. scenario.Faults.Where(fault => fault.Kind.IsOfRadio()).SelectMany(fault => FaultPlan.TargetsOf(fault, scenario))];

    private bool IsDriven(int car) => _bodySpawner.IsPresent(car) && !_isReal[car];

    private void Drive(int from, int to)
    {
        var dt = _scenario.Rate.Dt;
        for (var id = from; id < to; id++)
        {
            Prefetch.Hint(_links[Math.Min(id + PrefetchAhead, _links.Length - 1)], PerfectLink.Bytes);
            if (_motorised[id] is { } car && IsDriven(id))
            {
                if (!_sent.IsEmpty)
                    car.Send(_tick, _sent[id], _poses, _strikes);
                _states[id] = car.Step(_tick, _states[id], _strikes, _sensors.GetValueOrDefault(id));
                continue;
            }

            if (IsDriven(id) && !_sent.IsEmpty)
                _links[id].Send(_tick, _sent[id], _strikes);

            if (IsDriven(id) && _links[id].ActingAt(_tick) is var command)
            {
                _states[id] = _vehicles[id]
                    .Step(
                        _states[id],
                        _strikes.Has(id, FaultKind.MotorFailure) || (_sensors.Count > 0 && IsStoppedBySensors(id, command))
                            ? Vec2.Zero
                            : command,
                        dt
                    );
            }
            else if (!_isReal[id])
            {
                _states[id] = _states[id] with { Velocity = default };
            }
        }
    }

    private bool IsStoppedBySensors(int car, Vec2 command) =>
        _sensors.TryGetValue(car, out var sensors)
        && sensors.Stops(
            _vehicles[car].Rolls ? command.X : command.Dot(Vec2.FromAngle(_states[car].Heading)),
            _scenario.Rate.SecondsIn(_tick)
        );

    private void ReadSensors()
    {
        if (_sensors.Count == 0)
            return;

        var readings = _sensors
            .Where(car => IsDriven(car.Key))
            .Select(car => car.Value.Measure(_scenario, _bodies, _states, _bodySpawner.Absent, _scenario.Rate.SecondsIn(_tick)));
        _sensorReadings = [.. readings.Where(reading => reading.IsBumped || reading.Ahead is not null)];
    }

    private void MoveScripted(int tick)
    {
        foreach (var motion in _scriptedMotions.At(tick, isDone: motion => motion.HasEnded))
        {
            if (!_isReal[motion.Id])
                _states[motion.Id] = motion.Next(tick, _states, _bodySpawner.Absent, _scenario);
        }
    }

    private void MoveArm()
    {
        if (_scenario.Arm is not { } arm)
            return;

        for (var joint = 0; joint < _jointSteps.Length; joint++)
            _jointAngles[joint] += _jointSteps[joint];
        _jointSteps = [];

        var pose = new ArmPose(arm.Links, arm.Root ?? _states[_links.Length].Position, _jointAngles);
        for (var link = 0; link < _jointAngles.Length; link++)
        {
            _states[_scenario.FirstLink + link] = pose.StateOf(
                link,
                _states[_scenario.FirstLink + link].Position,
                _scenario.Rate.Dt
            );
        }
    }
}
