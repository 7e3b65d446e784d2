using System.Runtime.InteropServices;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Crowds;

/// <summary>
/// Optimal reciprocal collision avoidance (van den Berg, Guy, Lin and Manocha, 2011). Each neighbour permits a half-plane of
/// velocities, and the result is the permitted velocity that is nearest to the preferred one.
/// </summary>
internal sealed class OrcaSolver
{
    // Halvings of the slack, where no velocity is permitted. They leave it within a millionth of its range.
    private const int Bisections = 20;

    private readonly List<HalfPlane> _planes = [];

    public void Clear() => _planes.Clear();

    /// <summary>Adds a moving disc, and takes half of the change of velocity that avoids it.</summary>
    /// <param name="offset">From this body to the other.</param>
    /// <param name="radii">The sum of both.</param>
    /// <param name="horizon">Seconds for which they must not touch.</param>
    /// <param name="period">Seconds in which they are to part, if they overlap.</param>
    public void AddNeighbour(Vec2 offset, Vec2 velocity, Vec2 otherVelocity, double radii, double horizon, double period)
    {
        var relative = velocity - otherVelocity;
        var overlaps = offset.LengthSquared <= radii * radii;
        var seconds = overlaps ? period : horizon;

        // The velocity obstacle is a cone whose tip is cut off by a disc. Its nearest boundary is on that disc, or on a leg.
        var fromDisc = relative - offset / seconds;
        var towards = fromDisc.Dot(offset);
        Vec2 normal;
        double depth;
        if (overlaps || (towards < 0 && towards * towards > radii * radii * fromDisc.LengthSquared))
        {
            normal = Clearance.FromDisc(fromDisc, radius: 0).Away;
            depth = radii / seconds - fromDisc.Length;
        }
        else
        {
            var side = offset.Cross(fromDisc) > 0 ? 1 : -1;
            var leg = offset * Math.Sqrt(offset.LengthSquared - radii * radii) + offset.Left() * (side * radii);
            normal = leg.Left() * (side / offset.LengthSquared);
            depth = -relative.Dot(normal);
        }

        _planes.Add(new HalfPlane(normal, velocity.Dot(normal) + depth / 2, IsFixed: false));
    }

    /// <summary>Adds a wall or a fixed obstacle, which must not be reached within <paramref name="horizon"/> seconds.</summary>
    public void AddSurface(Vec2 away, double gap, double horizon) =>
        _planes.Add(new HalfPlane(away, -Math.Max(0, gap) / horizon, IsFixed: true));

    /// <summary>Where no velocity is permitted, the neighbours' half-planes are all moved back by the least slack that leaves one.</summary>
    public Vec2 Solve(Vec2 preferred, double maxSpeed)
    {
        if (Nearest(preferred, maxSpeed, slack: 0) is { } permitted)
            return permitted;

        var best = Vec2.Zero;
        var low = 0.0;
        var high = _planes.Max(plane => plane.Least);
        for (var round = 0; round < Bisections; round++)
        {
            var slack = (low + high) / 2;
            if (Nearest(preferred, maxSpeed, slack) is { } found)
            {
                best = found;
                high = slack;
            }
            else
            {
                low = slack;
            }
        }

        return best;
    }

    // The planes are added one by one. If the best velocity so far breaks one, the new best lies on that plane's edge.
    private Vec2? Nearest(Vec2 preferred, double maxSpeed, double slack)
    {
        var planes = CollectionsMarshal.AsSpan(_planes);
        var best = preferred.Cap(maxSpeed);
        for (var i = 0; i < planes.Length; i++)
        {
            var least = planes[i].LeastWith(slack);
            if (best.Dot(planes[i].Normal) >= least)
                continue;
            if (least > maxSpeed)
                return null;

            var foot = planes[i].Normal * least;
            var along = planes[i].Normal.Left();
            var to = Math.Sqrt(Math.Max(0, maxSpeed * maxSpeed - least * least));
            var from = -to;
            foreach (var earlier in planes[..i])
            {
                var slope = earlier.Normal.Dot(along);
                var shortfall = earlier.LeastWith(slack) - earlier.Normal.Dot(foot);
                if (slope > Vec2.Negligible)
                    from = Math.Max(from, shortfall / slope);
                else if (slope < -Vec2.Negligible)
                    to = Math.Min(to, shortfall / slope);
                else if (shortfall > 0)
                    return null;
            }

            if (from > to)
                return null;
            best = foot + along * Math.Clamp(preferred.Dot(along), from, to);
        }

        return best;
    }

    /// <summary>The velocities whose part along <paramref name="Normal"/> is at least <paramref name="Least"/>.</summary>
    private readonly record struct HalfPlane(Vec2 Normal, double Least, bool IsFixed)
    {
        public double LeastWith(double slack) => IsFixed ? Least : Least - slack;
    }
}
