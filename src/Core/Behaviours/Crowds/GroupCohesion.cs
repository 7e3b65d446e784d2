using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Crowds;

/// <summary>Keeps the pedestrians of one group abreast: who is ahead waits, who is behind hurries, and who has strayed closes in.</summary>
internal static class GroupCohesion
{
    /// <summary>Metres within which they find each other again.</summary>
    public const double Range = 4;

    // The share of its speed that it gains for each metre that it is behind the others, and the limits of that.
    private const double CatchUp = 1.5;
    private const double Slowest = 0.2;
    private const double Fastest = 1.3;

    // Metres of gap to the nearest beyond which it closes in, and from its goal within which it goes its own way.
    private const double Apart = 0.25;
    private const double Parting = 0.8;

    public static Vec2 Keeping(in Situation situation, Vec2 preferred)
    {
        var sum = Vec2.Zero;
        var count = 0;
        var gap = double.PositiveInfinity;
        var toNearest = Vec2.Zero;
        foreach (ref readonly var other in situation.Neighbours)
        {
            if (!other.IsPeer)
                continue;
            sum = sum + other.Position - situation.Self.Position;
            count++;
            (gap, toNearest) = other.Gap < gap ? (other.Gap, -other.Away) : (gap, toNearest);
        }

        if (count == 0 || situation.ToGoal.Length < Parting)
            return preferred;

        var way = preferred.Unit();
        var closing = way.Left() * (way.Cross(toNearest) * Math.Clamp(gap - Apart, 0, 0.5) * 2 * preferred.Length);
        return preferred * Math.Clamp(1 + CatchUp * way.Dot(sum / count), Slowest, Fastest) + closing;
    }
}
