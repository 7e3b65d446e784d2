using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Crowds;

/// <summary>What a pedestrian makes of the walkers around it in one look.</summary>
/// <param name="Press">How hemmed in it is: each walker adds from 0 at a gap of a metre to 1 at the touch.</param>
/// <param name="Flow">The mean velocity of those close by who walk as it does.</param>
/// <param name="Fellows">How many those count for.</param>
/// <param name="Ahead">How many are close ahead.</param>
/// <param name="Leaving">How many of those are walking on.</param>
internal readonly record struct NeighbourSummary(double Press, Vec2 Flow, double Fellows, int Ahead, int Leaving)
{
    /// <summary>The share of its own speed at which another counts as going its way.</summary>
    public const double Along = 0.3;

    /// <summary>The press of a neighbour or two, which make no crowd.</summary>
    public const double Light = 1;

    // Metres of gap within which a walker presses, may be a fellow, and holds it up.
    private const double Pressing = 1;
    private const double Beside = 0.9;
    private const double CloseAhead = 0.8;

    // A difference in velocity of this many times its speed makes a stranger, and one who leaves at this many m/s is not in the way.
    private const double Unlike = 1.3;
    private const double WalkingOn = 0.1;

    public static NeighbourSummary Around(in Situation situation, double speed)
    {
        var way = situation.ToGoal.Unit();
        var within = Math.Min(CloseAhead, situation.ToGoal.Length);
        var press = 0.0;
        var flow = Vec2.Zero;
        var fellows = 0.0;
        var ahead = 0;
        var leaving = 0;
        foreach (ref readonly var other in situation.Neighbours)
        {
            if (other.Gap >= Pressing || !other.Kind.Walks())
                continue;

            var gap = Math.Max(0, other.Gap);
            var along = other.Velocity.Dot(way);
            press += 1 - gap / Pressing;
            if (gap < within && other.Away.Dot(way) < 0)
            {
                ahead++;
                leaving += along > WalkingOn ? 1 : 0;
            }
            if (gap < Beside && along > Along * speed && speed > 0)
            {
                var weight =
                    (1 - gap / Beside) * Math.Max(0, 1 - (other.Velocity - situation.Self.Velocity).Length / (Unlike * speed));
                flow += other.Velocity * weight;
                fellows += weight;
            }
        }

        return new NeighbourSummary(press, fellows > 0 ? flow / fellows : Vec2.Zero, fellows, ahead, leaving);
    }
}
