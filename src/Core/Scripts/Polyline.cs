using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Scripts;

/// <summary>A position for any time: straight lines between timed points, and at rest before and after them.</summary>
public sealed class Polyline(IReadOnlyList<TimedPoint> points)
{
    private readonly double[] _times = [.. points.Select(point => point.Time)];

    public double Start => _times[0];

    public double End => _times[^1];

    /// <summary>Whether a time lies from the first point to the last, but for rounding.</summary>
    public static bool Spans(ImmutableArray<TimedPoint> points, double time) =>
        time >= points[0].Time - 1e-9 && time <= points[^1].Time + 1e-9;

    /// <summary>The number of the last point that is not after a time, or else of the first.</summary>
    public int LatestAt(double time)
    {
        var found = Array.BinarySearch(_times, time + 1e-9);
        return found >= 0 ? found : Math.Max(0, ~found - 1);
    }

    /// <summary>The mean from <paramref name="reach"/> seconds before a time to as long after, as far as the points go.</summary>
    public Vec2 VelocityAt(double time, double reach)
    {
        var from = Math.Max(Start, time - reach);
        var to = Math.Min(End, time + reach);
        return to > from ? (At(to) - At(from)) / (to - from) : Vec2.Zero;
    }

    public Vec2 At(double time)
    {
        var found = Array.BinarySearch(_times, time);
        if (found >= 0)
            return points[found].Position;

        var next = ~found;
        if (next == 0 || next == _times.Length)
            return points[Math.Min(next, _times.Length - 1)].Position;

        var from = points[next - 1];
        var to = points[next];
        return from.Position + (to.Position - from.Position) * ((time - from.Time) / (to.Time - from.Time));
    }
}
