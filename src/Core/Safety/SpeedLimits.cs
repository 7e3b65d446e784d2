using System.Runtime.InteropServices;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Safety;

/// <summary>Limits on a car's speed in some directions. None is negative, so standing still keeps them all.</summary>
internal sealed class SpeedLimits
{
    private readonly List<Limit> _limits = [];

    public void Clear() => _limits.Clear();

    /// <param name="towards">A unit vector.</param>
    public void Add(Vec2 towards, double metresPerSecond) => _limits.Add(new Limit(towards, metresPerSecond));

    /// <summary>The command nearest to <paramref name="wanted"/> that keeps every limit.</summary>
    /// <param name="forwards">The heading of a car that rolls; null for one that slides.</param>
    public Vec2 Nearest(Vec2 wanted, Vec2? forwards) =>
        _limits.Count == 0 ? wanted
        : forwards is { } heading ? Slow(wanted, heading)
        : Slide(wanted);

    // A car that rolls cannot slide along a limit.
    private Vec2 Slow(Vec2 wanted, Vec2 forwards)
    {
        var speed = wanted.X;
        foreach (var limit in _limits)
        {
            if (speed * forwards.Dot(limit.Towards) > limit.Speed)
                speed = limit.Speed / forwards.Dot(limit.Towards);
        }

        return wanted with
        {
            X = speed,
        };
    }

    private Vec2 Slide(Vec2 wanted)
    {
        var limits = CollectionsMarshal.AsSpan(_limits);
        var best = wanted;
        for (var i = 0; i < limits.Length; i++)
        {
            // Where a limit rules out the best so far, the new best lies on that limit.
            if (best.Dot(limits[i].Towards) > limits[i].Speed)
                best = NearestOn(limits[i], wanted, limits[..i]);
        }

        // Standing still keeps every limit, so the answer is never faster than what was wanted, but for rounding.
        return best == wanted ? best : best.Cap(wanted.Length);
    }

    private static Vec2 NearestOn(Limit limit, Vec2 wanted, ReadOnlySpan<Limit> earlier)
    {
        var foot = limit.Towards * limit.Speed;
        var along = limit.Towards.Left();
        var slide = wanted.Dot(along);
        foreach (var other in earlier)
        {
            var slope = along.Dot(other.Towards);
            var spare = other.Speed - foot.Dot(other.Towards);
            if (Math.Abs(slope) > Vec2.Negligible && slide * slope > spare)
                slide = spare / slope;
        }

        return foot + along * slide;
    }

    private readonly record struct Limit(Vec2 Towards, double Speed);
}
