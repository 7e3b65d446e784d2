using System.Diagnostics.CodeAnalysis;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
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

    private readonly int _id;
    private readonly BehaviourCatalogue _catalogue;
    private readonly Surroundings _surroundings;
    private readonly VelocityController _velocityController;
    private readonly RecoveryManoeuvre? _manoeuvre;
    private Scenario _scenario;
    private CarSpec _car;

    // Copies of the fields that every tick reads, which saves cache misses on the car's and the body's records.
    private (Shape Shape, Vehicle Vehicle, Schedule Schedule, TickRate Rate, Pauses? Pauses) _cached;

    private FloorPlan _floor;
    private Navigator _navigator;
    private WheelchairOverrides? _overrides;

    // The default until the first decision.
    private ActiveBehaviour _behaviour;
    private ApproachLimiter? _approachLimiter;
    private CarProgress _progress;
    private int _lostTicks;

    public Driver(Scenario scenario, Body body, BehaviourCatalogue catalogue, CarProgress progress)
    {
        _id = body.Id;
        _cached.Shape = body.Shape;
        _catalogue = catalogue;
        _progress = progress;
        Revise(scenario);
        _surroundings = new Surroundings(scenario, body);
        _velocityController = new VelocityController(
            _car.Vehicle,
            scenario.Rate,
            scenario.Sensing is { } sensing && scenario.IsTracked(_id) ? sensing.Lag : 0,
            limitsSpin: _car is { ModelRevision: >= 4, Vehicle.Calibration.State: not CalibrationState.Measuring }
        );
        _manoeuvre = _car.Vehicle is { Kind: VehicleKind.Ackermann, Helm.Reverse: true }
            ? new RecoveryManoeuvre(_car, scenario.Rate)
            : null;
    }

    /// <summary>What every decision reads besides the driver itself, for prefetching.</summary>
    internal (object? Behaviour, object? Limiter) HotObjects => (_behaviour.Instance, _approachLimiter);

    /// <summary>A car's first announcement, and the largest sensing range among its behaviours.</summary>
    public static (Announcement First, double Range) Introduce(Scenario scenario, Body body, BehaviourCatalogue catalogue)
    {
        var car = scenario.Cars[body.Id];
        return (
            Announcement.Of(body, tick: 0, body.Start, ActiveBehaviour.TeamOf(car, car.BehaviourAt(0).Behaviour, catalogue)),
            car.Behaviours.Max(settings =>
                catalogue.Create(ActiveBehaviour.ContextFor(scenario, body.Id, settings, tick: 0)).Range
            )
        );
    }

    /// <summary>Switches to an edited scenario. The behaviour keeps its state unless it was replaced.</summary>
    [MemberNotNull(nameof(_scenario), nameof(_car), nameof(_floor))]
    public void Revise(Scenario scenario)
    {
        _scenario = scenario;
        _car = scenario.Cars[_id];
        _cached = (_cached.Shape, _car.Vehicle, _car.Schedule, scenario.Rate, _car.Pauses);
        _floor = scenario.FloorPlan;
        _navigator = new Navigator(scenario, _id);
        _overrides = WheelchairOverrides.For(scenario, _car, before: _overrides);
        if (_approachLimiter is not null && !LimitsApproach(_behaviour.Since.Behaviour))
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
        AdvanceProgress(tick, self, earshot, plan);
        SwitchBehaviourIfDue(tick);

        var isLooking = _behaviour.Instance.IsLooking;
        var situation = OwnSituation(tick, self, earshot, forces: explains ? [] : null);
        _surroundings.AddTo(ref situation, tick, _behaviour, isLooking, earshot, _floor);

        var isStopped = tick < _cached.Schedule.StoppedUntil || IsPaused(tick);
        var (intent, isOverridden) = ChooseIntent(tick, situation, earshot, isLooking, isStopped);
        var command = CommandFor(intent, isOverridden, tick, situation, earshot);
        command = garbage ?? (isStopped ? Vec2.Zero : command);
        _lostTicks = 0;

        // Announcing where the command leads, not where the car is, saves a round of messages in every tick.
        var next = _cached.Vehicle.Step(self, command.IsFinite() ? command : Vec2.Zero, _cached.Rate.Dt);
        return new Decision(
            command,
            new Announcement(_id, tick + 1, BodyKind.Car, _cached.Shape, next.Position, next.Velocity, _behaviour.Team),
            _progress,
            situation.Forces is { } forces
                ? Explain(intent, forces, _surroundings.NeighbourIds(situation, _behaviour, earshot))
                : null
        );
    }

    private void AdvanceProgress(int tick, in BodyState self, in Earshot earshot, ImmutableArray<Vec2>? plan)
    {
        var progress = _progress;
        if (_overrides?.IsHolding != true)
            progress = _navigator.AdvanceGoal(progress, tick, self, earshot, isManoeuvring: _manoeuvre?.IsUnderWay == true);
        progress = _overrides?.NoteMeeting(progress, self.Position) ?? progress;
        _progress = _navigator.AdvanceRoute(progress, tick, self.Position, earshot, plan);
    }

    private void SwitchBehaviourIfDue(int tick)
    {
        var since = _cached.Schedule.Switches.IsEmpty ? 0 : _car.BehaviourAt(tick).Tick;
        if (_behaviour.Instance is not null && _behaviour.Since.Tick == since)
            return;

        _behaviour = ActiveBehaviour.Start(_scenario, _id, _catalogue, tick, _progress.Memory);
        _approachLimiter = LimitsApproach(_behaviour.Since.Behaviour)
            ? new ApproachLimiter(_car, _scenario.Rate, _scenario.IsTracked(_id) ? _scenario.Sensing : null)
            : null;
    }

    /// <summary>The part of the situation that is about the car itself.</summary>
    private Situation OwnSituation(int tick, in BodyState self, in Earshot earshot, List<Force>? forces)
    {
        var (leg, toGoal) = _surroundings.IsInformed ? _navigator.Aim(_progress, tick, self.Position) : default;
        return new Situation
        {
            Self = self,
            Announced = earshot.Locate(_id) ?? self.Position,
            ToGoal = toGoal,
            Leg = leg,
            Controls = _cached.Schedule.ControlsAt(tick, _behaviour.Since.Began, _cached.Rate),
            LostTicks = _lostTicks,
            Forces = forces,
        };
    }

    /// <summary>The behaviour's intent, unless a stimulus or the wheelchair overrides it.</summary>
    private (Intent Intent, bool IsOverridden) ChooseIntent(
        int tick,
        in Situation situation,
        in Earshot earshot,
        bool isLooking,
        bool isStopped
    )
    {
        var stimulus = isStopped
            ? new VelocityOverride("stop", Vec2.Zero)
            : _overrides?.CutAcross(ref _progress, tick, situation.Self.Position, earshot);

        // A behaviour that ran during a stimulus would take the lack of progress for a jam, and swerve afterwards.
        var intent = stimulus is null ? _behaviour.Instance.Decide(situation) : default;
        if (isLooking)
            _progress = _behaviour.SaveTo(_progress);
        if ((stimulus ?? _overrides?.MeetOrGiveWay(_progress, tick, situation.Self, earshot)) is not var (name, velocity))
            return (intent, false);

        situation.Forces?.Clear();
        return (Intent.Velocity(situation.Show(name, velocity)), true);
    }

    private Vec2 CommandFor(Intent intent, bool isOverridden, int tick, in Situation situation, in Earshot earshot)
    {
        var self = situation.Self;
        var toGoal = isOverridden || _progress.Arrived ? Vec2.Zero : situation.ToGoal;
        var maySettle = !isOverridden && _progress.Arrived && _car is { ModelRevision: >= 4, IsOnboard: false };
        var command = _velocityController.Command(self, intent, toGoal, elapsedTicks: 1 + _lostTicks, maySettle);
        if (_approachLimiter is not null && !isOverridden)
        {
            var limited = _approachLimiter.Limit(command, self, earshot, _floor.Walls);
            if (situation.Forces is [_, ..] && limited != _cached.Vehicle.Limit(command))
                situation.Show("approach limit", _velocityController.AsTermOf(intent, limited - command, self));
            command = limited;
        }

        return _manoeuvre is not null && _behaviour.Instance.Manoeuvres && (_car.Speed > 0 || _car.ModelRevision < 2)
            ? RecoveryCommand(_manoeuvre, tick, self, toGoal, situation.Leg, earshot) ?? command
            : command;
    }

    // No recovery manoeuvre runs near a moving wheelchair, because giving way to it comes first.
    private Vec2? RecoveryCommand(RecoveryManoeuvre manoeuvre, int tick, BodyState self, Vec2 toGoal, double leg, Earshot earshot)
    {
        // While a route is being planned, the manoeuvre is left as it is. Ending it would make a pinned car wait to be found stuck again.
        if (_car.ModelRevision >= 4 && _progress is { Route: null, Request: not null })
            return null;

        var toAim = toGoal == Vec2.Zero ? toGoal : _navigator.ManoeuvreAim(_progress, self.Position) ?? toGoal.Unit() * leg;
        var mustGiveWay =
            _surroundings.Wheelchair(self.Position, earshot) is { Gap: < GiveWayGap } chair
            && chair.Velocity.Length > ChairMovingSpeed;
        return manoeuvre.Command(
            tick,
            elapsedTicks: 1 + _lostTicks,
            self,
            toAim == Vec2.Zero || mustGiveWay ? null : self.Position + toAim,
            _progress.Goal,
            () => new FloorPlan(_floor.Walls, earshot.OutlinesNear())
        );
    }

    // A car that is given a stimulus asks for all of it, so that the verdict can tell whether the guard weakened it.
    private bool LimitsApproach(BehaviourSpec behaviour) =>
        _scenario is { Guarded: true, IsPreparation: false }
        && _car is { ModelRevision: >= 4, IsOnboard: false }
        && (_car.LimitsApproach ?? _catalogue.Find(behaviour.Model)!.LimitsApproach)
        && !_scenario.GivesStimulusTo(_car);

    // A group pauses together.
    private bool IsPaused(int tick) =>
        _cached.Pauses?.IsPaused(_scenario.Seed, _car.Group == 0 ? _id : -_car.Group, _cached.Rate.SecondsIn(tick)) == true;

    // A behaviour that reports no terms is shown as a single force.
    private Insight Explain(Intent intent, List<Force> forces, ImmutableArray<int> neighbours) =>
        new(
            _id,
            intent.Kind,
            forces is []
                ? [new Force("behaviour", intent.Value, Source: null)]
                : [.. forces.Where(force => force.Value != Vec2.Zero)],
            neighbours
        );
}

/// <summary>A car's output for one tick.</summary>
/// <param name="Command">What the car wants, before the guard.</param>
public readonly record struct Decision(Vec2 Command, Announcement Announcement, CarProgress Progress, Insight? Insight = null);
