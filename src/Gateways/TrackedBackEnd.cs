using SwarmActors.Core.Bodies;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;
using SwarmActors.Gateways.Labs;
using SwarmActors.Gateways.Simulation;

namespace SwarmActors.Gateways;

/// <summary>
/// A back end in which some bodies are known only through a tracker: a lab's, or a simulated one with injected faults. Either
/// way their measured poses take the same path to the guard. The other bodies are simulated around them.
/// </summary>
/// <param name="hardware">Null if the tracker is simulated.</param>
public sealed class TrackedBackEnd(Scenario scenario, Sensing sensing, IHardware? hardware) : IBackEnd
{
    private readonly Simulator _simulator = new(scenario);
    private readonly SimulatedTracker _tracker = new(scenario, sensing);
    private readonly PoseFaults _faults = new(scenario.Seed, scenario.Rate);
    private readonly Estimator _estimator = new(scenario, sensing);
    private readonly ImmutableArray<Vec2> _zeroCommands = [.. new Vec2[scenario.Cars.Length]];
    private readonly (int Id, StandstillWatch Detector)[] _stallDetectors =
    [
        .. sensing
            .Bodies.Where(id => id < scenario.Cars.Length)
            .Select(id => (id, new StandstillWatch(scenario.Cars[id].Vehicle, scenario.Rate))),
    ];
    private readonly UnnamedTrack[] _unnamed = [.. scenario.UnnamedIds.Select(id => new UnnamedTrack(id, sensing))];
    private readonly bool[] _isLate = new bool[scenario.Cars.Length];
    private (int Tick, ImmutableArray<Strike> Strikes, Observation Observation)? _newest;
    private GuardedCommands? _sent;

    // The newest commands that were sent, kept through the lost ticks that follow them.
    private (int Tick, GuardedCommands? Commands)? _lastCommands;

    public Observation Observe(int tick, ImmutableArray<Strike> strikes)
    {
        if (_newest is { } cached && cached.Tick == tick)
            return cached.Observation;
        if (_newest is not null)
            _estimator.Note(_sent?.Cars ?? _zeroCommands, _sent?.Limits);
        if (_newest is { Observation.Readings.IsLost: false } previous)
            _lastCommands = (previous.Tick, _sent);
        _newest = (tick, strikes, hardware is null ? Simulate(tick, strikes) : Measure(hardware, tick, strikes));
        _sent = null;
        return _newest.Value.Observation;
    }

    public void Revise(Scenario revised)
    {
        _simulator.Revise(revised);
        hardware?.Revise(revised);
    }

    public void Send(GuardedCommands commands)
    {
        var (_, strikes, observation) = _newest ?? throw new InvalidOperationException("Nothing has been observed.");
        hardware?.Send(commands, observation.Poses, strikes);
        _simulator.Send(commands, observation.Poses);
        _sent = commands;
    }

    public void SteerWheelchair(ChairCommand? command) => _simulator.SteerWheelchair(command);

    private Observation Simulate(int tick, ImmutableArray<Strike> strikes)
    {
        var truth = _simulator.Observe(tick, strikes);
        return truth with { Poses = Estimate(_tracker.Read(tick, truth.Poses), truth.Poses, tick, strikes) };
    }

    private Observation Measure(IHardware devices, int tick, ImmutableArray<Strike> strikes)
    {
        var readings = devices.Read(tick);
        var estimates = Estimate(
            readings,
            new Poses(_newest?.Observation.States ?? _simulator.Track(0).States, []),
            tick,
            strikes
        );
        foreach (var id in sensing.Bodies)
            _simulator.Place(id, estimates.States[id]);

        var unnamed = PlaceUnnamed(readings);
        var simulated = _simulator.Observe(tick, strikes);
        var poses = simulated.Poses;
        return new Observation(
            poses with
            {
                Doubts = estimates.Doubts.AddRange(unnamed),
                Troubles =
                [
                    .. poses.Troubles,
                    .. estimates.Troubles,
                    .. TroublesFromReports(tick, readings, estimates),
                    .. unnamed.Select(doubt => new Trouble(doubt.Body, TroubleKind.Unnamed)),
                    .. readings.HasTooManyUnnamed
                        ? [new Trouble(_unnamed[0].Id, TroubleKind.TooManyUnnamed)]
                        : Array.Empty<Trouble>(),
                ],
            },
            AtTickTime(poses.States, readings.Lateness),
            readings
        )
        {
            Joystick = simulated.Joystick,
            Sensors = simulated.Sensors,
        };
    }

    /// <summary>Places the unnamed subjects that are on the floor, and gives their uncertainties.</summary>
    private List<Doubt> PlaceUnnamed(Readings readings)
    {
        List<Doubt> doubts = [];
        foreach (var track in _unnamed)
        {
            foreach (var sighting in readings.Sightings.Where(sighting => sighting.Body == track.Id))
                track.Add(sighting);

            var estimate = track.At(readings.Now);
            _simulator.PlaceUnnamed(track.Id, estimate?.State);
            if (estimate is var (_, doubt))
                doubts.Add(doubt);
        }

        return doubts;
    }

    /// <summary>
    /// Moves the real bodies back to the tick's nominal time, for the record. The cars and the guard use their current poses.
    /// </summary>
    private ImmutableArray<BodyState> AtTickTime(ImmutableArray<BodyState> states, double? lateness)
    {
        if (lateness is not { } seconds)
            return states;
        var moved = states.ToBuilder();
        foreach (var id in sensing.Bodies)
            moved[id] = states[id] with { Position = states[id].Position - states[id].Velocity * seconds };
        return moved.DrainToImmutable();
    }

    /// <summary>The last command sent to a car, or zero if it has timed out. For an onboard car, the least that it may choose.</summary>
    private Vec2 ActiveCommand(int car, int tick) =>
        _lastCommands is (var sentAt, { } commands)
        && tick - sentAt <= scenario.Rate.TicksWithin(scenario.Cars[car].Vehicle.Timeout)
            ? commands.Limits.TryGetValue(car, out var limits)
                ? limits.Least
                : commands.Cars[car]
            : Vec2.Zero;

    private IEnumerable<Trouble> TroublesFromReports(int tick, Readings readings, Poses estimates)
    {
        foreach (var (id, detector) in _stallDetectors)
        {
            var reports = readings.Reports.RemoveAll(report => report.Car != id);
            var hasOtherFault =
                estimates.Troubles.Any(trouble => trouble.Body == id && !trouble.IsWarning)
                || _newest?.Strikes.Any(strike => strike.Body == id) == true;
            if (
                detector.IsStuck(
                    tick,
                    estimates.States[id].Position,
                    hasOtherFault ? Vec2.Zero : ActiveCommand(id, tick),
                    hasAnswered: !reports.IsEmpty
                )
            )
            {
                yield return new Trouble(id, TroubleKind.Stuck);
            }

            // A car is polled only occasionally, so the lateness of its last answer applies until the next.
            _isLate[id] = reports.IsEmpty ? _isLate[id] : reports[^1].IsLate;
            if (_isLate[id])
                yield return new Trouble(id, TroubleKind.Late);
        }
    }

    private Poses Estimate(Readings readings, Poses others, int tick, ImmutableArray<Strike> strikes) =>
        _estimator.Update(readings with { Sightings = _faults.Apply(readings.Sightings, strikes, tick) }, others);
}
