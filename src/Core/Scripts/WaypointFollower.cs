using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Scripts;

/// <summary>
/// Drives waypoints as the moving average of a point that follows them at constant speed. The average starts and ends
/// at rest, rounds the corners, and stops exactly on the last waypoint.
/// </summary>
internal sealed class WaypointFollower : IScriptFollower
{
    private readonly Polyline _reference;
    private readonly TickRate _rate;
    private readonly double _period;
    private readonly int _window;

    public WaypointFollower(Script script, TickRate rate)
    {
        List<TimedPoint> points = [new(0, script.Start)];
        foreach (var waypoint in script.Loop ? script.Path.Add(script.Start) : script.Path)
            points.Add(new TimedPoint(points[^1].Time + (waypoint - points[^1].Position).Length / script.Speed, waypoint));
        _reference = new Polyline(points);
        _rate = rate;
        _period = script.Loop && _reference.End > 0 ? _reference.End : double.PositiveInfinity;

        // The window is long enough to keep the largest change of velocity within the acceleration limit. That is setting off, or
        // on a path of several legs, turning back.
        var largestChange = points.Count > 2 ? 2 * script.Speed : script.Speed;
        _window = Math.Max(1, rate.TicksToCover(largestChange / script.MaxAccel));
    }

    public Vec2 VelocityInto(int tick, BodyState before) =>
        (ReferenceAt(tick) - ReferenceAt(tick - _window)) / _rate.SecondsIn(_window);

    private Vec2 ReferenceAt(int tick) => _reference.At(_rate.SecondsIn(tick) % _period);
}
