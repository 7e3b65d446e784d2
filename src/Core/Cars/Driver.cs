using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Cars;

/// <summary>
/// One car's controller. From its pose and its neighbours' announcements, it computes a command and its own announcement.
/// </summary>
public sealed class Driver
{
    // Metres of gap to a moving wheelchair within which no recovery manoeuvre runs.
    private const double GiveWayGap = 1.5;

    // m/s above which the wheelchair counts as moving.
    private const double ChairMovingSpeed = 0.1;

    [ThreadStatic]
    private static List<Clearance>? _walls;

    [ThreadStatic]
    private static List<double>? _memory;

    private readonly Body _body;

    private readonly BehaviourCatalogue _catalogue;

    private readonly VelocityController _velocityController;
    private readonly RecoveryManoeuvre? _manoeuvre;
    private readonly GivingWay? _givingWay;
    private readonly Perception? _perception;
    private readonly (int? Wheelchair, int? Leader, int? Predator) _ids;
    private readonly int[] _vehicleIds;
    private Scenario _scenario;
    private CarSpec _car;

    // Copies of the fields that every tick reads, which saves cache misses on the car's and the body's records.
    private (int Id, Shape Shape, Vehicle Vehicle, Schedule Schedule, double Dt, Pauses? Pauses) _cached;

    private FloorPlan _floor;
    private Itinerary _itinerary;
    private bool _hasWaypoints;
    private RouteFollower? _routeFollower;
    private EncounterController? _encounterController;
    private CutAcrossController? _cutController;
    private (BehaviourSwitch Since, IBehaviour Behaviour, int Team)? _activeBehaviour;
    private ApproachLimiter? _approachLimiter;
    private CarProgress _progress;
    private int _lostTicks;

    public Driver(Scenario scenario, Body body, BehaviourCatalogue catalogue, CarProgress progress)
    {
        _body = body;
        _catalogue = catalogue;
        _progress = progress;
        Revise(scenario);
        _velocityController = new VelocityController(
            _car.Vehicle,
            scenario.Rate,
            scenario.Sensing is { } sensing && scenario.IsTracked(body.Id) ? sensing.Lag : 0,
            limitsSpin: _car is { ModelRevision: >= 4, Vehicle.Calibration.State: not CalibrationState.Measuring }
        );
        _manoeuvre = _car.Vehicle is { Kind: VehicleKind.Ackermann, Helm.Reverse: true }
            ? new RecoveryManoeuvre(_car, scenario.Rate)
            : null;
        _givingWay =
            scenario is { Wheelchair: { IsRealisticChair: true } chair, IsPreparation: false } && !_car.IsOnboard
                ? new GivingWay(chair.Shape, scenario.ChairGoal, _car.Radius, scenario.Rate)
                : null;
        _perception = _car.Senses is { } senses
            ? new Perception(senses, body.Id, _car.Radius, scenario.Seed, scenario.Rate)
            : null;
        _vehicleIds =
        [
            .. scenario
                .Scripted.Index()
                .Where(each => each.Item.Kind == BodyKind.Obstacle && _car.ModelRevision >= 4)
                .Select(each => scenario.Cars.Length + each.Index),
        ];
        _ids = (scenario.IdOf(BodyKind.Wheelchair), scenario.IdOf(BodyKind.Leader), scenario.IdOf(BodyKind.Predator));
    }

    /// <summary>A car's first announcement, and the largest sensing range among its behaviours.</summary>
    public static (Announcement First, double Range) Introduce(Scenario scenario, Body body, BehaviourCatalogue catalogue)
    {
        var car = scenario.Cars[body.Id];
        return (
            Announcement.Of(body, tick: 0, body.Start, TeamOf(car, car.BehaviourAt(0).Behaviour, catalogue)),
            car.Behaviours.Max(settings => catalogue.Create(ContextFor(scenario, body.Id, settings, tick: 0)).Range)
        );
    }

    /// <summary>Switches to an edited scenario. The behaviour keeps its state unless it was replaced.</summary>
    [MemberNotNull(nameof(_scenario), nameof(_car), nameof(_floor), nameof(_itinerary))]
    public void Revise(Scenario scenario)
    {
        _scenario = scenario;
        _car = scenario.Cars[_body.Id];
        _floor = scenario.FloorPlan;
        _itinerary = new Itinerary(scenario, _body.Id);
        _hasWaypoints = _car is { Goals.Length: > 1, ModelRevision: >= 1 };
        _cached = (_body.Id, _body.Shape, _car.Vehicle, _car.Schedule, scenario.Rate.Dt, _car.Pauses);
        _routeFollower = _car.Planner is { } planner ? new RouteFollower(_car, planner, scenario.Rate) : null;
        _encounterController = (_car.Encounter, scenario.Wheelchair) is ({ } encounter, { } chair)
            ? new EncounterController(_car, encounter, chair)
            : null;
        _cutController = (_car.Schedule.Cut, scenario.Wheelchair) is ({ } cut, { } crossed)
            ? new CutAcrossController(_car, cut, crossed, scenario.Rate)
            : null;
        if (_activeBehaviour is { } active && !LimitsApproach(active.Since.Behaviour))
            _approachLimiter = null;
    }

    /// <summary>Restores this progress, and keeps all other state.</summary>
    public void Resume(CarProgress progress) => _progress = progress;

    /// <summary>Takes the number of ticks that were lost just before the next decision, so that its timers count them.</summary>
    public void NoteLostTicks(int ticks) => _lostTicks = ticks;

    /// <summary>
    /// Runs one tick: advances the goal and the route, runs the behaviour, and converts its intent into a command.
    /// </summary>
    /// <param name="plan">The answer to the car's request for a route, in the tick that it comes.</param>
    /// <param name="garbage">For an injected fault: a command in place of the one that it works out.</param>
    /// <param name="explains">Whether to return an <see cref="Insight"/> for the dashboard.</param>
    public Decision Decide(
        int tick,
        in BodyState self,
        in Earshot earshot,
        ImmutableArray<Vec2>? plan,
        Vec2? garbage = null,
        bool explains = false
    )
    {
        if (_givingWay?.IsHolding != true)
            _progress = _itinerary.Advance(_progress, self, earshot, tick, isManoeuvring: _manoeuvre?.IsUnderWay == true);
        if (_hasWaypoints && tick >= _cached.Schedule.SetsOff && _givingWay?.IsHolding != true)
            _progress = _itinerary.PassIfCrowded(_progress, self, earshot);
        if (_encounterController is not null && !_progress.HasMet && _encounterController.HasPassed(self.Position))
            _progress = _progress with { HasMet = true, Route = null };
        _progress = _routeFollower?.Advance(_progress, self.Position, tick, plan, _floor.With(earshot.MovingObstacles(_scenario)))
            ?? _progress;

        var (since, behaviour, team) =
            _cached.Schedule.Switches.IsEmpty && _activeBehaviour is { Since.Tick: 0 }
                ? _activeBehaviour.GetValueOrDefault()
                : ActiveBehaviourAt(tick);
        var (leg, toGoal) = _perception is not null && _car.Senses?.IsInformed == false ? default : Aim(self.Position, tick);
        var forces = explains ? new List<Force>() : null;
        var isStopped = tick < _cached.Schedule.StoppedUntil || (_cached.Pauses is { } pauses && IsPaused(pauses, tick));
        var stimulus = isStopped ? ("stop", Vec2.Zero) : CutVelocity(tick, self, earshot);

        var isLooking = behaviour.IsLooking;
        var situation = new Situation
        {
            Self = self,
            Announced = earshot.Locate(_cached.Id) ?? self.Position,
            ToGoal = toGoal,
            Leg = leg,
            Neighbours = isLooking || _perception is not null ? earshot.Hear(_body, team, self.Position, behaviour.Range) : [],
            Walls = isLooking ? WallsNear(self.Position, behaviour.WallRange) : [],
            Wheelchair = earshot.Find(_ids.Wheelchair, _body, self.Position),
            WheelchairHasOutline = _ids.Wheelchair is { } chair && earshot.Board.ItemRef(chair).Box is not null,
            Vehicles = (isLooking || _perception is not null) && _vehicleIds.Length > 0 ? Vehicles(self.Position, earshot) : [],
            Leader = earshot.Locate(_ids.Leader),
            Predator = earshot.Locate(_ids.Predator),
            Controls = _cached.Schedule.ControlsAt(tick, since.Began, _scenario.Rate),
            LostTicks = _lostTicks,
            Forces = forces,
        };
        if (_perception is not null)
            situation = _perception.Filter(tick, situation, _floor);

        // A behaviour that ran during a stimulus would take the lack of progress for a jam, and swerve afterwards.
        var intent = stimulus is null ? behaviour.Decide(situation) : default;
        if (isLooking)
            SaveMemory(behaviour, since.Tick);

        var replacement = stimulus
            ?? (_encounterController is not null || _givingWay is not null ? VelocityForChair(tick, self, earshot) : null);
        if (replacement is var (name, velocity))
        {
            intent = Intent.Velocity(velocity);
            toGoal = Vec2.Zero;
            forces = forces is null ? null : [new Force(name, velocity, Source: null)];
        }

        // Announcing where the command leads, not where the car is, saves a round of messages in every tick.
        var command = _velocityController.Command(
            self,
            intent,
            _progress.Arrived ? Vec2.Zero : toGoal,
            elapsedTicks: 1 + _lostTicks
        );
        var recoveryCommand =
            _manoeuvre is not null && behaviour.Manoeuvres && (_car.Speed > 0 || _car.ModelRevision < 2)
                ? RecoveryCommand(
                    _manoeuvre,
                    tick,
                    self,
                    toGoal == Vec2.Zero
                        ? toGoal
                        : _routeFollower?.ManoeuvreAim(_progress.Route, self.Position) ?? toGoal.Unit() * leg,
                    earshot
                )
                : null;
        if (_approachLimiter is not null && replacement is null)
        {
            var limited = _approachLimiter.Limit(command, self, earshot, _floor.Walls);
            if (forces is [_, ..] && limited != _cached.Vehicle.Limit(command))
            {
                forces.Add(
                    new Force("approach limit", _velocityController.AsTermOf(intent, limited - command, self), Source: null)
                );
            }

            command = limited;
        }

        command = garbage ?? (isStopped ? Vec2.Zero : recoveryCommand ?? command);
        _lostTicks = 0;
        var next = _cached.Vehicle.Step(self, command.IsFinite() ? command : Vec2.Zero, _cached.Dt);
        return new Decision(
            command,
            new Announcement(_cached.Id, tick + 1, BodyKind.Car, _cached.Shape, next.Position, next.Velocity, team),
            _progress,
            forces is null
                ? null
                : Explain(
                    intent,
                    forces,
                    _perception is null ? earshot.Hear(_body, team, self.Position, behaviour.Range) : situation.Neighbours
                )
        );
    }

    private void SaveMemory(IBehaviour behaviour, int since)
    {
        var memory = _memory ??= [];
        memory.Clear();
        behaviour.Save(memory);
        if (!(_progress.Memory?.Holds(since, CollectionsMarshal.AsSpan(memory)) ?? memory.Count == 0))
            _progress = _progress with { Memory = memory.Count == 0 ? null : new BehaviourMemory(since, [.. memory]) };
    }

    // A car that is given a stimulus asks for all of it, so that the verdict can tell whether the guard weakened it.
    private bool LimitsApproach(BehaviourSpec behaviour) =>
        _scenario is { Guarded: true, IsPreparation: false }
        && _car is { ModelRevision: >= 4, IsOnboard: false }
        && (_car.LimitsApproach ?? _catalogue.Find(behaviour.Model)!.LimitsApproach)
        && !_scenario.Timeline.Any(entry => entry.Stimulus is not null && entry.Cars.Contains(_car.Name));

    // A group pauses together.
    private bool IsPaused(Pauses pauses, int tick) =>
        pauses.IsPaused(_scenario.Seed, _car.Group == 0 ? _cached.Id : -_car.Group, _scenario.Rate.SecondsIn(tick));

    private (string Name, Vec2 Velocity)? CutVelocity(int tick, in BodyState self, in Earshot earshot)
    {
        if (_cutController is null)
            return null;

        (_progress, var across) = _cutController.Step(_progress, tick, self.Position, earshot.Board[_ids.Wheelchair!.Value]);
        return across is { } velocity ? ("cut across", velocity) : null;
    }

    private static int TeamOf(CarSpec car, BehaviourSpec settings, BehaviourCatalogue catalogue) =>
        1 + catalogue.IndexOf(settings.Model) + car.Group * catalogue.Models.Length;

    private static BehaviourContext ContextFor(Scenario scenario, int id, BehaviourSpec settings, int tick) =>
        new(id, scenario.Cars[id], settings, scenario.Rate, SeededRandom.For(scenario.Seed, id, RandomPurpose.Behaviour, tick));

    /// <summary>The velocity that the wheelchair calls for in place of the behaviour's, if any, and its name on the dashboard.</summary>
    private (string Name, Vec2 Velocity)? VelocityForChair(int tick, BodyState self, Earshot earshot)
    {
        var chair = earshot.Board[_ids.Wheelchair!.Value];
        if (
            !_progress.HasMet
            && tick >= _cached.Schedule.SetsOff
            && _encounterController?.Velocity(self.Position, chair) is { } timed
        )
        {
            return ("encounter", timed);
        }

        var goal = _progress.Arrived ? _progress.Goal : null;
        return
            _givingWay?.Velocity(tick, self, chair, goal, () => new FloorPlan(_floor.Walls, earshot.OutlinesNear())) is { } aside
            ? ("giving way", aside)
            : null;
    }

    // A behaviour that reports no terms is shown as a single force.
    private Insight Explain(Intent intent, List<Force> forces, ReadOnlySpan<Neighbour> neighbours) =>
        new(
            _body.Id,
            intent.Kind,
            forces is []
                ? [new Force("behaviour", intent.Value, Source: null)]
                : [.. forces.Where(force => force.Value != Vec2.Zero)],
            [.. neighbours.ToArray().Select(other => other.Id)]
        );

    private (BehaviourSwitch Since, IBehaviour Behaviour, int Team) ActiveBehaviourAt(int tick)
    {
        var since = _car.BehaviourAt(tick);
        if (_activeBehaviour is not { } active || active.Since.Tick != since.Tick)
        {
            var context = ContextFor(_scenario, _body.Id, since.Behaviour, tick) with
            {
                Memory = _progress.Memory is { } saved && saved.Since == since.Tick ? saved.Values : [],
            };
            _activeBehaviour = active = (since, _catalogue.Create(context), TeamOf(_car, since.Behaviour, _catalogue));
            _approachLimiter = LimitsApproach(since.Behaviour)
                ? new ApproachLimiter(_car, _scenario.Rate, _scenario.IsTracked(_body.Id) ? _scenario.Sensing : null)
                : null;
        }

        return active;
    }

    // No recovery manoeuvre runs near a moving wheelchair, because giving way to it comes first.
    private Vec2? RecoveryCommand(RecoveryManoeuvre manoeuvre, int tick, BodyState self, Vec2 toAim, Earshot earshot)
    {
        var mustGiveWay =
            earshot.Find(_ids.Wheelchair, _body, self.Position) is { Gap: < GiveWayGap } chair
            && chair.Velocity.Length > ChairMovingSpeed;
        return manoeuvre.Command(
            tick,
            elapsedTicks: 1 + _lostTicks,
            self,
            _progress.Arrived || toAim == Vec2.Zero || mustGiveWay ? null : self.Position + toAim,
            () => new FloorPlan(_floor.Walls, earshot.OutlinesNear())
        );
    }

    private Neighbour[] Vehicles(Vec2 position, Earshot earshot) =>
        [.. _vehicleIds.Select(id => earshot.Find(id, _body, position)).OfType<Neighbour>().Where(vehicle => !vehicle.IsSurface)];

    private ReadOnlySpan<Clearance> WallsNear(Vec2 position, double range)
    {
        var walls = _walls ??= [];
        walls.Clear();
        _floor.Walls?.FindNear(position, range + _cached.Shape.Radius, walls);
        return CollectionsMarshal.AsSpan(walls);
    }

    private (double Leg, Vec2 ToGoal) Aim(Vec2 position, int tick)
    {
        if (tick < _cached.Schedule.SetsOff)
        {
            return _car.Start.Position - position is var toStart && toStart.Length > _car.ArriveWithin
                ? (toStart.Length, toStart)
                : default;
        }

        if (_routeFollower is null)
            return _progress.Goal - position is { } toGoal ? (toGoal.Length, toGoal) : default;

        var (leg, remaining) = RouteFollower.Aim(_progress.Route, position);
        return (leg.Length, leg.Unit() * remaining);
    }
}

/// <summary>A car's output for one tick.</summary>
/// <param name="Command">What the car wants, before the guard.</param>
public readonly record struct Decision(Vec2 Command, Announcement Announcement, CarProgress Progress, Insight? Insight = null);
