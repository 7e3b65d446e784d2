using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Wheelchairs;

/// <summary>
/// Drives waypoints as the moving average of a point that follows them at constant speed. The average starts and ends
/// at rest, rounds the corners, and stops exactly on the last waypoint.
/// </summary>
internal sealed class WaypointRider : IRider
{
    private readonly Timeline _pacer;
    private readonly TickRate _rate;
    private readonly int _window;

    public WaypointRider(WheelchairSpec chair, TickRate rate)
    {
        List<TimedPoint> points = [new(0, chair.Start)];
        foreach (var waypoint in chair.Path)
            points.Add(new TimedPoint(points[^1].Time + (waypoint - points[^1].Position).Length / chair.Speed, waypoint));
        _pacer = new Timeline(points);
        _rate = rate;

        // The window spreads the largest change of velocity thinly enough: setting off, or with more legs, turning back.
        var largestChange = chair.Path.Length > 1 ? 2 * chair.Speed : chair.Speed;
        _window = Math.Max(1, rate.TicksToCover(largestChange / chair.MaxAccel));
    }

    public Vec2 VelocityInto(int tick, BodyState before) =>
        (_pacer.At(_rate.SecondsIn(tick)) - _pacer.At(_rate.SecondsIn(tick - _window))) / _rate.SecondsIn(_window);
}
