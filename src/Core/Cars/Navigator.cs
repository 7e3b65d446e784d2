using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Cars;

/// <summary>Where one car is heading: its start mark until it sets off, and then its goal, or the next waypoint of its route there.</summary>
internal readonly struct Navigator(Scenario scenario, int id)
{
    private readonly Itinerary _itinerary = new(scenario, id);
    private readonly RouteFollower? _routeFollower = scenario.Cars[id] is { Planner: { } planner } car
        ? new RouteFollower(car, planner, scenario.Rate)
        : null;
    private readonly bool _hasWaypoints = scenario.Cars[id] is { Goals.Length: > 1, ModelRevision: >= 1 };
    private readonly int _setsOff = scenario.Cars[id].Schedule.SetsOff;

    public CarProgress AdvanceGoal(CarProgress progress, int tick, in BodyState self, in Earshot earshot, bool isManoeuvring)
    {
        progress = _itinerary.Advance(progress, self, earshot, tick, isManoeuvring);
        return _hasWaypoints && tick >= _setsOff ? _itinerary.PassIfCrowded(progress, self, earshot) : progress;
    }

    /// <param name="plan">The answer to the car's request for a route, in the tick that it comes.</param>
    public CarProgress AdvanceRoute(
        CarProgress progress,
        int tick,
        Vec2 position,
        in Earshot earshot,
        ImmutableArray<Vec2>? plan
    ) =>
        _routeFollower?.Advance(progress, position, tick, plan, scenario.FloorPlan.With(earshot.MovingObstacles(scenario)))
        ?? progress;

    /// <summary>See <see cref="Behaviours.Situation.Leg"/> and <see cref="Behaviours.Situation.ToGoal"/>.</summary>
    public (double Leg, Vec2 ToGoal) Aim(CarProgress progress, int tick, Vec2 position)
    {
        if (tick < _setsOff)
        {
            var toStart = scenario.Cars[id].Start.Position - position;
            return toStart.Length > scenario.Cars[id].ArriveWithin ? (toStart.Length, toStart) : default;
        }

        if (_routeFollower is null)
            return progress.Goal - position is { } toGoal ? (toGoal.Length, toGoal) : default;

        var (leg, remaining) = RouteFollower.Aim(progress.Route, position);
        return (leg.Length, leg.Unit() * remaining);
    }

    /// <summary>From the car to the point that a recovery manoeuvre heads for; null unless it follows a route.</summary>
    public Vec2? ManoeuvreAim(CarProgress progress, Vec2 position) => _routeFollower?.ManoeuvreAim(progress.Route, position);
}
