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

/// <summary>One car's reasoning: from its own pose and what it heard, to a command and an announcement.</summary>
public sealed class Driver
{
    // Metres of gap, and m/s.
    private const double ChairRoom = 1.5;
    private const double ChairUnderWay = 0.1;

    [ThreadStatic]
    private static List<Clearance>? _walls;

    private readonly Body _body;

    private readonly BehaviourCatalogue _catalogue;

    private readonly VelocityController _velocityController;
    private readonly RecoveryManoeuvre? _manoeuvre;
    private readonly (int? Wheelchair, int? Leader, int? Predator) _ids;
    private Scenario _scenario;
    private CarSpec _car;

    // What every tick needs of the car and its body, kept here so that neither has to come from memory.
    private (int Id, Shape Shape, Vehicle Vehicle, Schedule Schedule, double Dt) _own;
    private FloorPlan _floor;
    private Itinerary _itinerary;
    private RouteFollower? _routeFollower;
    private EncounterController? _encounterController;
    private (BehaviourSwitch Since, IBehaviour Behaviour, int Team)? _role;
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
            scenario.Sensing is { } sensing && scenario.IsTracked(body.Id) ? sensing.Lag : 0
        );
        _manoeuvre = _car.Vehicle is { Kind: VehicleKind.Ackermann, Helm.Reverse: true }
            ? new RecoveryManoeuvre(_car, scenario.Rate)
            : null;
        _ids = (scenario.IdOf(BodyKind.Wheelchair), scenario.IdOf(BodyKind.Leader), scenario.IdOf(BodyKind.Predator));
    }

    /// <summary>What a car says on joining: its first announcement, and the furthest that any of its behaviours hears.</summary>
    public static (Announcement First, double Range) Introduce(Scenario scenario, Body body, BehaviourCatalogue catalogue)
    {
        var car = scenario.Cars[body.Id];
        return (
            Announcement.Of(body, tick: 0, body.Start, TeamOf(car, car.BehaviourAt(0).Behaviour, catalogue)),
            car.Behaviours.Max(settings => catalogue.Create(ContextFor(scenario, body.Id, settings, tick: 0)).Range)
        );
    }

    /// <summary>Takes up a scenario that someone has changed. Its behaviour keeps its memory unless that was switched.</summary>
    [MemberNotNull(nameof(_scenario), nameof(_car), nameof(_floor), nameof(_itinerary))]
    public void Revise(Scenario scenario)
    {
        _scenario = scenario;
        _car = scenario.Cars[_body.Id];
        _floor = scenario.FloorPlan;
        _itinerary = new Itinerary(scenario, _body.Id);
        _own = (_body.Id, _body.Shape, _car.Vehicle, _car.Schedule, scenario.Rate.Dt);
        _routeFollower = _car.Planner is { } planner ? new RouteFollower(_car.Radius, _car.Speed, planner, scenario.Rate) : null;
        _encounterController = (_car.Encounter, scenario.Wheelchair) is ({ } encounter, { } chair)
            ? new EncounterController(_car, encounter, chair.Script.Start)
            : null;
    }

    /// <summary>Goes back to this progress, and keeps all else that it remembers.</summary>
    public void Resume(CarProgress progress) => _progress = progress;

    /// <summary>Takes the number of ticks that were lost just before the next decision, so that its timers count them.</summary>
    public void NoteLostTicks(int ticks) => _lostTicks = ticks;

    /// <param name="plan">The answer to the car's request for a route, in the tick that it comes.</param>
    /// <param name="garbage">For an injected fault: a command in place of the one that it works out.</param>
    /// <param name="explains">Whether someone is looking at the car.</param>
    public Decision Decide(
        int tick,
        in BodyState self,
        in Earshot earshot,
        ImmutableArray<Vec2>? plan,
        Vec2? garbage = null,
        bool explains = false
    )
    {
        _progress = _itinerary.Advance(_progress, self.Position, tick);
        if (_encounterController is not null && !_progress.HasMet && _encounterController.HasPassed(self.Position))
            _progress = _progress with { HasMet = true, Route = null };
        _progress = _routeFollower?.Advance(_progress, self.Position, tick, plan, _floor.With(earshot.MovingObstacles(_scenario)))
            ?? _progress;

        var (since, behaviour, team) =
            _own.Schedule.Switches.IsEmpty && _role is { Since.Tick: 0 } ? _role.GetValueOrDefault() : RoleAt(tick);
        var (leg, toGoal) = Aim(self.Position, tick);
        var isLooking = behaviour.IsLooking;
        var forces = explains ? new List<Force>() : null;
        var intent = behaviour.Decide(
            new Situation
            {
                Self = self,
                Announced = earshot.Locate(_own.Id) ?? self.Position,
                ToGoal = toGoal,
                Leg = leg,
                Neighbours = isLooking ? earshot.Hear(_body, team, self.Position, behaviour.Range) : [],
                Walls = isLooking ? WallsNear(self.Position, behaviour.WallRange) : [],
                Wheelchair = earshot.Find(_ids.Wheelchair, _body, self.Position),
                Leader = earshot.Locate(_ids.Leader),
                Predator = earshot.Locate(_ids.Predator),
                Controls = _own.Schedule.ControlsAt(tick, since.Began, _scenario.Rate),
                LostTicks = _lostTicks,
                Forces = forces,
            }
        );

        var paced =
            _progress.HasMet || tick < _own.Schedule.SetsOff
                ? null
                : _encounterController?.Velocity(self.Position, earshot.Find(_ids.Wheelchair, _body, self.Position));
        if (paced is { } velocity)
        {
            intent = Intent.Velocity(velocity);
            toGoal = Vec2.Zero;
            forces = forces is null ? null : [new Force("encounter", velocity, Source: null)];
        }

        // Announcing where the command leads, not where the car is, saves a round of messages in every tick.
        var command = _velocityController.Command(
            self,
            intent,
            _progress.Arrived ? Vec2.Zero : toGoal,
            elapsedTicks: 1 + _lostTicks
        );
        var shuffle =
            _manoeuvre is not null && behaviour.Manoeuvres ? Shuffle(_manoeuvre, tick, self, toGoal.Unit() * leg, earshot) : null;
        command = garbage ?? shuffle ?? command;
        _lostTicks = 0;
        var next = _own.Vehicle.Step(self, command.IsFinite() ? command : Vec2.Zero, _own.Dt);
        return new Decision(
            command,
            new Announcement(_own.Id, tick + 1, BodyKind.Car, _own.Shape, next.Position, next.Velocity, team),
            _progress,
            forces is null ? null : Explain(intent, forces, earshot.Hear(_body, team, self.Position, behaviour.Range))
        );
    }

    private static int TeamOf(CarSpec car, BehaviourSpec settings, BehaviourCatalogue catalogue) =>
        1 + catalogue.IndexOf(settings.Model) + car.Group * catalogue.Models.Length;

    private static BehaviourContext ContextFor(Scenario scenario, int id, BehaviourSpec settings, int tick) =>
        new(id, scenario.Cars[id], settings, scenario.Rate, SeededRandom.For(scenario.Seed, id, RandomPurpose.Behaviour, tick));

    // A behaviour that shows no terms is shown as one.
    private Insight Explain(Intent intent, List<Force> forces, ReadOnlySpan<Neighbour> heard) =>
        new(
            _body.Id,
            intent.Kind,
            forces is []
                ? [new Force("behaviour", intent.Value, Source: null)]
                : [.. forces.Where(force => force.Value != Vec2.Zero)],
            [.. heard.ToArray().Select(other => other.Id)]
        );

    private (BehaviourSwitch Since, IBehaviour Behaviour, int Team) RoleAt(int tick)
    {
        var since = _car.BehaviourAt(tick);
        if (_role is not { } role || role.Since.Tick != since.Tick)
        {
            _role = role = (
                since,
                _catalogue.Create(ContextFor(_scenario, _body.Id, since.Behaviour, tick)),
                TeamOf(_car, since.Behaviour, _catalogue)
            );
        }

        return role;
    }

    // Near a wheelchair that is under way, giving it room comes first.
    private Vec2? Shuffle(RecoveryManoeuvre manoeuvre, int tick, BodyState self, Vec2 toAim, Earshot earshot)
    {
        var mustGiveWay =
            earshot.Find(_ids.Wheelchair, _body, self.Position) is { Gap: < ChairRoom } chair
            && chair.Velocity.Length > ChairUnderWay;
        return manoeuvre.Command(
            tick,
            elapsedTicks: 1 + _lostTicks,
            self,
            _progress.Arrived || toAim == Vec2.Zero || mustGiveWay ? null : self.Position + toAim,
            () => new FloorPlan(_floor.Walls, earshot.OutlinesNear())
        );
    }

    private ReadOnlySpan<Clearance> WallsNear(Vec2 position, double range)
    {
        var walls = _walls ??= [];
        walls.Clear();
        _floor.Walls?.FindNear(position, range + _own.Shape.Radius, walls);
        return CollectionsMarshal.AsSpan(walls);
    }

    private (double Leg, Vec2 ToGoal) Aim(Vec2 position, int tick)
    {
        if (tick < _own.Schedule.SetsOff)
        {
            return _car.Start.Position - position is var toStart && toStart.Length > _car.ArriveWithin
                ? (toStart.Length, toStart)
                : default;
        }

        if (_routeFollower is null)
            return _progress.Goal - position is { } toGoal ? (toGoal.Length, toGoal) : default;

        var (leg, left) = RouteFollower.Aim(_progress.Route, position);
        return (leg.Length, leg.Unit() * left);
    }
}

/// <param name="Command">What the car wants, before the guard.</param>
public readonly record struct Decision(Vec2 Command, Announcement Announcement, CarProgress Progress, Insight? Insight = null);
