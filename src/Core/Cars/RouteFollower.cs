using SwarmActors.Core.Geometry;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Cars;

/// <summary>Follows a planned route, and asks for another when there is none or it is blocked.</summary>
internal sealed class RouteFollower(CarSpec car, PlannerSpec planner, TickRate rate)
{
    // Metres from a waypoint at which it counts as passed.
    private const double WaypointTolerance = 0.2;

    // Seconds before a blocked route may be planned again.
    private const double ReplanAfterBlocked = 0.3;

    // Seconds before planning again after no path was found.
    private const double ReplanAfterNoPath = 1;

    // Metres.
    private const double ManoeuvreLookAhead = 1;

    private const double MaxGoalTimeoutSeconds = 3600;

    /// <summary>From a car to its next waypoint, and the metres that are left in all. A car without a route waits.</summary>
    public static (Vec2 Leg, double Remaining) Aim(Route? route, Vec2 position)
    {
        if (route is not { Waypoints: [var next, ..] waypoints })
            return default;

        var remaining = (next - position).Length;
        for (var i = 1; i < waypoints.Length; i++)
            remaining += (waypoints[i] - waypoints[i - 1]).Length;
        return (next - position, remaining);
    }

    /// <summary>
    /// From a car to the first waypoint that is not near, if its revision looks that far. A manoeuvre that ended on a waypoint in a doorway
    /// could leave the car facing the door post.
    /// </summary>
    public Vec2? ManoeuvreAim(Route? route, Vec2 position) =>
        car.ModelRevision >= 4 && route is { Waypoints: [.., var last] waypoints }
            ? waypoints.FirstOrDefault(waypoint => (waypoint - position).Length > ManoeuvreLookAhead, last) - position
            : null;

    /// <param name="plan">The answer to the car's request, in the tick that it comes.</param>
    /// <returns>The same object if nothing changed.</returns>
    public CarProgress Advance(CarProgress progress, Vec2 position, int tick, ImmutableArray<Vec2>? plan, FloorPlan floor)
    {
        if (plan is { } waypoints)
            progress = Adopt(progress, new Route(waypoints, tick), position);

        if (progress.Route is { Waypoints: [var next, var after, ..] ahead } route && CanMoveOn(position, next, after, floor))
            progress = progress with { Route = route with { Waypoints = ahead.RemoveAt(0) } };

        return progress is { Goal: { } goal, Request: null } && NeedsPlan(progress.Route, position, goal, tick, floor)
            ? progress with
            {
                Request = new PlanRequest(tick, position, goal),
            }
            : progress;
    }

    private CarProgress Adopt(CarProgress progress, Route route, Vec2 position)
    {
        if (progress.Request?.Goal != progress.Goal)
            return progress with { Request = null };

        if (route.Waypoints.IsEmpty)
        {
            return progress with
            {
                Route = route,
                Request = null,
                GivesUpAt = route.Since + rate.TicksToCover(ReplanAfterNoPath),
            };
        }

        // On a large map, a roaming car gives a goal twice the time that its first route should take.
        var seconds = progress.Route is null
            ? Math.Min(2 * Aim(route, position).Remaining / Math.Max(car.Speed, 0.01), MaxGoalTimeoutSeconds)
            : 0;
        return progress with
        {
            Route = route,
            Request = null,
            GivesUpAt = Math.Max(progress.GivesUpAt, route.Since + rate.TicksToCover(seconds)),
        };
    }

    // A waypoint is skipped once the one after it is in clear view, except on a random walk, which that would cut short.
    private bool CanMoveOn(Vec2 position, Vec2 next, Vec2 after, FloorPlan floor) =>
        (next - position).Length < WaypointTolerance
        || (
            planner.Kind != PlannerKind.RandomWalk
            && floor.IsClear(
                new Segment(position, after),
                IsPast(position, next, after) ? TightClearance(position, after, floor) : car.Radius + FloorPlan.Margin
            )
        );

    // A car that a crowd has carried past a waypoint would otherwise turn back to it, against the flow.
    private bool IsPast(Vec2 position, Vec2 next, Vec2 after) =>
        car.ModelRevision >= 4 && (position - next).Dot(after - next) > 0;

    private double TightClearance(Vec2 from, Vec2 to, FloorPlan floor) =>
        floor.ClearanceAt(to, floor.ClearanceAt(from, car.Radius + FloorPlan.TightMargin));

    private bool NeedsPlan(Route? route, Vec2 position, Vec2 goal, int tick, FloorPlan floor) =>
        route switch
        {
            null => true,
            { Waypoints: [] } => rate.SecondsIn(tick - route.Since) >= ReplanAfterNoPath,
            { Waypoints: [var last] } when last != goal && (last - position).Length < WaypointTolerance => true,
            _ when planner.Blind || rate.SecondsIn(tick - route.Since) < ReplanAfterBlocked => false,
            _ => !floor.IsClear(new Segment(position, route.Waypoints[0]), TightClearance(position, goal, floor)),
        };
}
