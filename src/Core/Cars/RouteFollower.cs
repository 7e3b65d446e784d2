using SwarmActors.Core.Geometry;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Cars;

/// <summary>Follows a planned route, and asks for another when there is none or it is blocked.</summary>
internal sealed class RouteFollower(double radius, double speed, PlannerSpec planner, TickRate rate)
{
    // Metres from a waypoint at which it counts as passed.
    private const double Near = 0.2;

    // Seconds before asking again: after a route was blocked, and after there was no path.
    private const double AfterBlocked = 0.3;
    private const double AfterNoPath = 1;

    private const double LongestPatience = 3600;

    /// <summary>From a car to its next waypoint, and the metres that are left in all. A car without a route waits.</summary>
    public static (Vec2 Leg, double Left) Aim(Route? route, Vec2 position)
    {
        if (route is not { Waypoints: [var next, ..] waypoints })
            return default;

        var left = (next - position).Length;
        for (var i = 1; i < waypoints.Length; i++)
            left += (waypoints[i] - waypoints[i - 1]).Length;
        return (next - position, left);
    }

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
            return progress with { Route = route, Request = null, GivesUpAt = route.Since + rate.TicksToCover(AfterNoPath) };

        // On a large map, a roaming car gives a goal twice the time that its first route should take.
        var seconds = progress.Route is null
            ? Math.Min(2 * Aim(route, position).Left / Math.Max(speed, 0.01), LongestPatience)
            : 0;
        return progress with
        {
            Route = route,
            Request = null,
            GivesUpAt = Math.Max(progress.GivesUpAt, route.Since + rate.TicksToCover(seconds)),
        };
    }

    // Seeing the waypoint after is enough, except on a random walk, which would otherwise be no walk at all.
    private bool CanMoveOn(Vec2 position, Vec2 next, Vec2 after, FloorPlan floor) =>
        (next - position).Length < Near
        || (planner.Kind != PlannerKind.RandomWalk && floor.IsClear(new Segment(position, after), radius + FloorPlan.Margin));

    private bool NeedsPlan(Route? route, Vec2 position, Vec2 goal, int tick, FloorPlan floor) =>
        route switch
        {
            null => true,
            { Waypoints: [] } => rate.SecondsIn(tick - route.Since) >= AfterNoPath,
            { Waypoints: [var last] } when last != goal && (last - position).Length < Near => true,
            _ when planner.Blind || rate.SecondsIn(tick - route.Since) < AfterBlocked => false,
            _ => !floor.IsClear(
                new Segment(position, route.Waypoints[0]),
                floor.ClearanceAt(goal, floor.ClearanceAt(position, radius + FloorPlan.TightMargin))
            ),
        };
}
