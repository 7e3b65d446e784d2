using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Scripts;

/// <summary>
/// Drives waypoints as the moving average of a point that follows them at constant speed. The average starts and ends
/// at rest, rounds the corners, and stops exactly on the last waypoint.
/// </summary>
internal sealed class WaypointRider : IRider
{
    private readonly Polyline _pacer;
    private readonly TickRate _rate;
    private readonly double _period;
    private readonly int _window;

    public WaypointRider(Script script, TickRate rate)
    {
        List<TimedPoint> points = [new(0, script.Start)];
        foreach (var waypoint in script.Loop ? script.Path.Add(script.Start) : script.Path)
            points.Add(new TimedPoint(points[^1].Time + (waypoint - points[^1].Position).Length / script.Speed, waypoint));
        _pacer = new Polyline(points);
        _rate = rate;
        _period = script.Loop && _pacer.End > 0 ? _pacer.End : double.PositiveInfinity;

        // The window spreads the largest change of velocity thinly enough: setting off, or with more legs, turning back.
        var largestChange = points.Count > 2 ? 2 * script.Speed : script.Speed;
        _window = Math.Max(1, rate.TicksToCover(largestChange / script.MaxAccel));
    }

    public Vec2 VelocityInto(int tick, BodyState before) => (PacerAt(tick) - PacerAt(tick - _window)) / _rate.SecondsIn(_window);

    private Vec2 PacerAt(int tick) => _pacer.At(_rate.SecondsIn(tick) % _period);
}
