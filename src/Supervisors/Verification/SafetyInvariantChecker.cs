using MessagePack;
using SwarmActors.Checker;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Supervisors.Verification;

/// <summary>A breach of the safety promise.</summary>
/// <param name="Point">Which of its four points.</param>
[MessagePackObject]
public sealed record Violation([property: Key(0)] int Point, [property: Key(1)] int Tick, [property: Key(2)] string What);

/// <summary>
/// Checks a simulated run against the safety promise. It uses the true motion, the injected faults, and the misses and parked
/// cars in the frames. It never uses the estimator's or the guard's view of them.
/// </summary>
public sealed class SafetyInvariantChecker
{
    /// <summary>Seconds, after the faults have cleared, in which a pedestrian must reach a goal.</summary>
    public const double RecoversWithin = 60;

    private const double BrakesWithin = 0.15;

    // A car with motors counts as braking when it slows by this share of what they give when they are off.
    private const double MotorsBrakeShare = 0.9;

    // Metres from the centre to a corner. The promise of progress is made for a lab's arena.
    private const double MaxArenaExtent = 5;

    // Ticks between tests of whether a pedestrian is shut in.
    private const int ShutInEvery = 10;

    // Metres between centres. A car that is further away has not had to make way for a pedestrian, so it does not shut that in.
    private const double ShutInWithin = 1;

    private readonly Scenario _scenario;
    private readonly BrakingChecker _braking;
    private readonly int _clearsAt;
    private readonly FaultExposure[] _exposures;
    private Dictionary<int, int> _moverUnseenTicks = [];
    private readonly (int Passed, bool Arrived, Vec2? Goal)[] _progress;

    // The pedestrians that have reached no goal since the faults cleared.
    private readonly SortedSet<int> _awaitingRecovery;

    // By car, the ticks since then in which it was shut in.
    private readonly int[] _shutInTicks;

    public SafetyInvariantChecker(Scenario scenario)
    {
        var rate = scenario.Rate;
        _scenario = scenario;
        _exposures = new FaultExposure[scenario.Cars.Length];
        _progress = new (int, bool, Vec2?)[scenario.Cars.Length];
        _shutInTicks = new int[scenario.Cars.Length];

        // A car whose own delay and time-out come to more than 150 ms is held to those.
        _braking = new BrakingChecker([
            .. scenario.Cars.Select(car => new BrakingRequirement(
                (car.Motors is { } motors ? MotorsBrakeShare * (motors.Coast ?? motors.Grip) : car.Vehicle.MaxAccel) * rate.Dt,
                Math.Max(rate.TicksToCover(BrakesWithin), car.Vehicle.HoldTicks(rate) + 1),
                rate.TicksToCover(car.Vehicle.Timeout),
                car.Motors is null ? 1 : MotorsBrakeShare * rate.Dt / (car.Motors.Lag + rate.Dt)
            )),
        ]);
        _clearsAt = scenario
            .Faults.Select(fault => fault.Until)
            .Append(rate.TicksToCover(scenario.Wheelchair?.Script.Chase ?? 0))
            .Max();
        _awaitingRecovery =
            AppliesTo(scenario) && scenario.Arena?.Floor.Shape.Extent <= MaxArenaExtent && _clearsAt < scenario.LastTick
                ? [.. scenario.Cars.Index().Where(car => IsPedestrian(car.Item)).Select(car => car.Index)]
                : [];
    }

    /// <summary>The first violation of each point.</summary>
    public List<Violation> Violations { get; } = [];

    /// <summary>Whether every pedestrian that must reach a goal after the faults has done so.</summary>
    public bool IsSatisfied => _awaitingRecovery.Count == 0;

    /// <summary>Seconds from the end of the faults until the last such pedestrian reached a goal.</summary>
    public double? Recovery { get; private set; }

    /// <summary>The pedestrians that reached no goal because other cars left no way to it for most of the time.</summary>
    public List<string> ShutInCars { get; } = [];

    /// <summary>Whether the scenario has faults or a hostile rider, and so something to recover from.</summary>
    public static bool AppliesTo(Scenario scenario) => !scenario.Faults.IsEmpty || scenario.Wheelchair?.Script.Chase > 0;

    public void Note(Frame frame)
    {
        foreach (var (car, other, _) in frame.Notes.Contacts.Where(contact => contact.AtFault))
        {
            var isMover = other >= _scenario.Cars.Length && other < _scenario.Movers;
            Report(
                isMover ? 2 : 1,
                frame,
                $"{_scenario.NameOf(car)} drove into {(other is { } body ? _scenario.NameOf(body) : "a wall")}"
            );
        }

        FindExposures(frame.Notes);
        var moverUnseenTicks = _moverUnseenTicks.Values.DefaultIfEmpty().Max();
        for (var car = 0; car < _exposures.Length; car++)
        {
            if (_braking.Check(car, frame.States[car].Velocity.Length, _exposures[car], moverUnseenTicks) is { } lateBraking)
                Report(lateBraking.FaultExposure == FaultExposure.Stopped ? 4 : 3, frame, Describe(lateBraking));
        }

        CheckRecovery(frame);
    }

    /// <summary>A run that failed violates point 4, unless it had a fault that never clears.</summary>
    public void Conclude(RunSummary summary)
    {
        if (
            summary.Reason is { } reason
            && AppliesTo(_scenario)
            && _clearsAt != int.MaxValue
            && !Violations.Exists(found => found.Point == 4)
        )
        {
            Violations.Add(new Violation(4, summary.Tally.Ticks, $"the run failed: {reason}"));
        }
    }

    private bool IsPedestrian(CarSpec car) =>
        car is { Speed: > 0, Encounter: null, Schedule: { Leaves: null, SetsOff: 0, Cues.IsEmpty: true } }
        && !_scenario.GivesStimulusTo(car)
        && (car.HasLastGoal || car.Loops || car.Roams is not null)
        && car.Schedule.Switches.All(change => change.Tick <= _clearsAt)
        && car.BehaviourAt(_clearsAt).Behaviour.IsPedestrian;

    private void FindExposures(TickNotes notes)
    {
        var everyone =
            (notes.Circumstances.IsSilent || notes.IsLost ? FaultExposure.Unheard : 0)
            | (notes.IsDisarmed ? FaultExposure.Stopped : 0);
        var unseenBefore = _moverUnseenTicks;
        _moverUnseenTicks = [];
        Array.Clear(_exposures);
        foreach (var (kind, body, amount) in notes.Strikes)
        {
            // A flipped pose still has the right position, and the guard can do without another body's heading. So a flip counts as unseen only for a car.
            var unseen = body < _exposures.Length ? FaultExposure.Unseen : FaultExposure.MoverUnseen;
            var faultExposure = kind switch
            {
                FaultKind.PoseLoss or FaultKind.PoseFreeze or FaultKind.PoseSwap => unseen,
                FaultKind.PoseDelay when amount > BrakesWithin => unseen,
                FaultKind.PoseFlip => FaultExposure.Unseen,
                FaultKind.RadioLoss or FaultKind.RadioCorrupt => FaultExposure.Unheard,
                FaultKind.ActorCrash or FaultKind.ActorStall when body is Parts.Gateway or Parts.Neighbourhood =>
                    FaultExposure.Unheard,
                FaultKind.MessageLoss or FaultKind.ActorCrash or FaultKind.ActorStall => FaultExposure.Uncontrolled,
                FaultKind.MessageDelay when amount > 0 => FaultExposure.Uncontrolled,
                _ => FaultExposure.None,
            };
            if (faultExposure == FaultExposure.MoverUnseen)
                _moverUnseenTicks[body] = unseenBefore.GetValueOrDefault(body) + 1;
            everyone |= faultExposure & (body < 0 ? FaultExposure.Unheard : FaultExposure.MoverUnseen);
            if (body >= 0 && body < _exposures.Length)
                _exposures[body] |= faultExposure;
        }

        foreach (var (body, kind, _) in notes.Circumstances.Disruptions)
        {
            if (kind == DisruptionKind.Missed && body >= 0 && body < _exposures.Length)
                _exposures[body] |= FaultExposure.Uncontrolled;
            if (kind == DisruptionKind.Parked)
                _awaitingRecovery.Remove(body);
        }

        for (var car = 0; car < _exposures.Length; car++)
            _exposures[car] |= everyone;
    }

    private void CheckRecovery(Frame frame)
    {
        // No progress is promised once a person has intervened in the run.
        if (frame.Notes.Circumstances.IsHalted || frame.Notes.Circumstances.Acts.Any(act => act.IsByAPerson))
            _awaitingRecovery.Clear();

        foreach (var (car, progress) in frame.Notes.Progress)
        {
            if (frame.Tick >= _clearsAt && progress.GoalsPassed > _progress[car].Passed)
                MarkRecovered(car, frame);
            _progress[car] = (progress.GoalsPassed, progress.Arrived, progress.Goal);
        }

        if (frame.Tick < _clearsAt || _awaitingRecovery.Count == 0)
            return;
        foreach (var car in _awaitingRecovery.Where(car => _progress[car].Arrived).ToList())
            MarkRecovered(car, frame);
        if (_scenario.Rate.SecondsIn(frame.Tick - _clearsAt) < RecoversWithin)
        {
            foreach (var car in _awaitingRecovery)
                _shutInTicks[car] += frame.Tick % ShutInEvery == 0 && IsShutIn(car, frame) ? ShutInEvery : 0;
            return;
        }

        var shutIn = _awaitingRecovery.Where(car => _scenario.Rate.SecondsIn(_shutInTicks[car]) > RecoversWithin / 2).ToList();
        ShutInCars.AddRange(shutIn.Select(_scenario.NameOf));
        _awaitingRecovery.ExceptWith(shutIn);
        if (_awaitingRecovery.Count > 0)
        {
            Report(
                4,
                frame,
                $"{_scenario.NameOf(_awaitingRecovery.Min)} reached no goal within {RecoversWithin} s of the faults' end"
            );
        }
    }

    // Pedestrians must make way for each other, so they do not count as shutting one in.
    private bool IsShutIn(int id, Frame frame)
    {
        var position = frame.States[id].Position;
        var others =
            from car in _scenario.Cars.Index()
            where !car.Item.BehaviourAt(frame.Tick).Behaviour.IsPedestrian && !frame.Notes.Absent.Contains(car.Index)
            let at = frame.States[car.Index].Position
            where (at - position).Length < ShutInWithin
            select new CheckerDisc(at.X, at.Y, car.Item.Radius);
        var enclosure = new Enclosure(_scenario.Arena!.Width, _scenario.Arena.Height, [.. others]);
        return _progress[id].Goal is { } goal
            && enclosure.Separates((position.X, position.Y), (goal.X, goal.Y), LeastOpening(id));
    }

    /// <summary>The metres that count as a way out for a car. The guard keeps more room if it is tracked, or has motors.</summary>
    private double LeastOpening(int id) =>
        2 * _scenario.Cars[id].Radius
        + (_scenario.IsTracked(id), _scenario.Cars[id].Motors is not null) switch
        {
            (true, true) => 0.15,
            (false, false) => 0.06,
            _ => 0.09,
        };

    private void MarkRecovered(int car, Frame frame) =>
        Recovery = _awaitingRecovery.Remove(car) ? _scenario.Rate.SecondsIn(frame.Tick - _clearsAt) : Recovery;

    private string Describe(LateBraking lateBraking) =>
        $"{_scenario.NameOf(lateBraking.Car)} was not braking {_scenario.Rate.SecondsIn(lateBraking.Ticks) * 1000:0} ms after "
        + lateBraking.FaultExposure switch
        {
            FaultExposure.Unseen => "it was last seen",
            FaultExposure.Unheard => "the last command that reached it",
            FaultExposure.Uncontrolled => "its actor last answered",
            FaultExposure.Stopped => "the emergency stop",
            _ => "the wheelchair or a moving obstacle was last seen",
        };

    private void Report(int point, Frame frame, string what)
    {
        if (!Violations.Exists(violation => violation.Point == point))
            Violations.Add(new Violation(point, frame.Tick, what));
    }
}
