using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Scripts;

/// <summary>A position for any time: straight lines between timed points, and at rest before and after them.</summary>
internal sealed class Polyline(IReadOnlyList<TimedPoint> points)
{
    private readonly double[] _times = [.. points.Select(point => point.Time)];

    public double End => _times[^1];

    public Vec2 At(double time)
    {
        var found = Array.BinarySearch(_times, time);
        if (found >= 0)
            return points[found].Position;

        var next = ~found;
        if (next == 0 || next == _times.Length)
            return points[Math.Min(next, _times.Length - 1)].Position;

        var (from, to) = (points[next - 1], points[next]);
        return from.Position + (to.Position - from.Position) * ((time - from.Time) / (to.Time - from.Time));
    }
}
