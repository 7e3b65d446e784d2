using SwarmActors.Agents.Neighbourhood;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Cues;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Supervisors.Runs;

/// <summary>Tracks the cars' arrivals, and decides when a run is over.</summary>
internal sealed class RunProgress(Scenario scenario)
{
    // m/s. A tracked car never measures quite zero.
    private const double StandstillSpeed = 0.03;

    // Seconds for which a device or a body must have been lost, when the time is up, for the run to have failed.
    private const double LostSecondsToFail = 1;

    private readonly CarProgress?[] _progress = new CarProgress?[scenario.Cars.Length];

    // A command sent just before a stop is still on its way to the car for this long.
    private readonly int _maxDelayTicks = scenario
        .Cars.Select(car => scenario.Rate.TicksToCover(car.Vehicle.Delay))
        .DefaultIfEmpty()
        .Max();
    private readonly BumpWatch _bumps = new(scenario);
    private readonly Encounters _encounters = new(scenario);
    private ImmutableArray<CarSpec> _cars = [];
    private bool _awaitsChair = scenario.AwaitsChair;
    private int _carsWithLastGoal;
    private int _ticksStopping;
    private int _ticksTroubled;

    public int Arrived { get; private set; }

    public long GoalsPassed { get; private set; }

    public int NoPath { get; private set; }

    public ImmutableArray<int> Parked { get; private set; } = [];

    /// <summary>The state that a replacement neighbourhood starts from.</summary>
    public InitialProgress Handover => new([.. _progress], Parked);

    /// <summary>Why the run has failed, if something in its frames says so.</summary>
    public string? Failure { get; private set; }

    /// <summary>Takes the next frame. Returns the run's outcome if it ends with this frame, or else null.</summary>
    /// <param name="current">The scenario with every act up to this frame applied.</param>
    public Outcome? Update(Frame frame, Scenario current)
    {
        if (current.Cars != _cars)
        {
            _cars = current.Cars;
            _carsWithLastGoal = current.Cars.Count(car => car.HasLastGoal);
            Arrived = _cars.Where((car, id) => car.HasLastGoal && _progress[id]?.Arrived == true).Count();
        }

        foreach (var (car, progress) in frame.Notes.Progress)
        {
            var before = _progress[car];
            Arrived += _cars[car].HasLastGoal ? (progress.Arrived ? 1 : 0) - (before?.Arrived == true ? 1 : 0) : 0;
            GoalsPassed += progress.GoalsPassed - (before?.GoalChanges == progress.GoalChanges ? before.GoalsPassed : 0);
            NoPath += progress.Route is { Waypoints: [] } && progress.Route != before?.Route ? 1 : 0;
            _progress[car] = progress;
        }

        var notes = frame.Notes;
        foreach (var disruption in notes.Circumstances.Disruptions)
            Parked = disruption.Kind == DisruptionKind.Parked ? Parked.Add(disruption.Body).Sort() : Parked;
        _ticksTroubled =
            notes.Readings is null || (notes.Troubles.All(trouble => trouble.IsWarning) && notes.Outages.IsEmpty)
                ? 0
                : _ticksTroubled + 1;
        foreach (var trouble in notes.Troubles.Where(trouble => trouble.Kind is TroubleKind.Runaway or TroubleKind.Stuck))
        {
            Failure ??=
                $"{Describe(trouble)}. Its motors, its address or its heading are wrong, or its poses are noisier than allowed for";
        }
        foreach (var trouble in notes.Troubles.Where(trouble => trouble.Kind == TroubleKind.UnsafeBrakes))
            Failure ??= $"{Describe(trouble)}. Check its motor drivers and tyres, and calibrate it again";

        foreach (var trouble in notes.Troubles.Where(trouble => trouble.Kind == TroubleKind.OutsideLimits))
            Failure ??= $"{Describe(trouble)}. Flash its firmware again";

        if (notes.Readings is { } readings)
            Failure ??= _bumps.Follow(frame, readings);

        if (notes.Circumstances.Stop)
            return _ticksStopping++ >= _maxDelayTicks && AreAllStopped(frame) ? Outcome.Stopped : null;
        _encounters.Note(frame);
        _awaitsChair = _awaitsChair && scenario.ChairGoal?.Holds(frame.States[scenario.Cars.Length].Position) == false;
        var haveCarsArrived = Arrived == _carsWithLastGoal && _encounters.AreOver && !AwaitsStimulus(current, frame.Tick);
        if (current.UntilArrived && !_awaitsChair && (haveCarsArrived || scenario.IsEpisode))
            return Outcome.Arrived;
        if (frame.Tick < current.LastTick)
            return null;

        if (scenario.Rate.SecondsIn(_ticksTroubled) >= LostSecondsToFail)
        {
            Failure ??=
                $"when the time was up, {notes.Outages.Concat(notes.Troubles.RemoveAll(trouble => trouble.IsWarning).Select(Describe)).First()}";
        }

        return notes.IsDisarmed ? Outcome.Stopped : Outcome.Duration;
    }

    private static bool AwaitsStimulus(Scenario current, int tick) =>
        current.Timeline.Any(entry =>
            entry.Stimulus is not null && tick < entry.DueAt + current.Rate.TicksToCover(Stimulus.OnsetSeconds)
        );

    private string Describe(Trouble trouble) => trouble.Describe(scenario.NameOf);

    // A car that is still moving after twice its stopping time is not waited for.
    private bool AreAllStopped(Frame frame)
    {
        foreach (var (id, car) in scenario.Cars.Index().Where(car => frame.States[car.Index].Velocity != Vec2.Zero))
        {
            var timeout =
                2
                * (scenario.Rate.SecondsIn(car.Vehicle.HoldTicks(scenario.Rate)) + car.Vehicle.BrakingTime(car.Vehicle.MaxSpeed));
            if (
                (!scenario.IsReal(id) || frame.States[id].Velocity.Length > StandstillSpeed)
                && scenario.Rate.SecondsIn(_ticksStopping) < timeout
            )
            {
                return false;
            }
        }

        return true;
    }
}
