using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Crowds;

/// <summary>
/// Keeps a group of pedestrians side by side: one that is ahead slows, one behind speeds up, and one far to the side closes in.
/// </summary>
internal static class GroupCohesion
{
    /// <summary>Metres within which a member senses the rest of its group.</summary>
    public const double Range = 4;

    // The fraction of its speed that a member gains for each metre that it is behind the others.
    private const double CatchUpGain = 1.5;

    // The limits of the resulting factor on its speed.
    private const double MinSpeedFactor = 0.2;

    private const double MaxSpeedFactor = 1.3;

    // Metres of gap to the nearest member beyond which it closes in.
    private const double MaxGap = 0.25;

    // Metres from its goal within which it ignores the group.
    private const double ReleaseDistance = 0.8;

    public static Vec2 Adjust(in Situation situation, Vec2 preferred)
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
            if (other.Gap < gap)
            {
                gap = other.Gap;
                toNearest = -other.Away;
            }
        }

        if (count == 0 || situation.ToGoal.Length < ReleaseDistance)
            return preferred;

        var direction = preferred.Unit();
        var closing = direction.Left() * (direction.Cross(toNearest) * Math.Clamp(gap - MaxGap, 0, 0.5) * 2 * preferred.Length);
        return preferred * Math.Clamp(1 + CatchUpGain * direction.Dot(sum / count), MinSpeedFactor, MaxSpeedFactor) + closing;
    }
}
