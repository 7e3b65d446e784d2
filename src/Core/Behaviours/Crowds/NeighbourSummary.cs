using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Crowds;

/// <summary>Statistics of the pedestrians around one car, for one planning step.</summary>
/// <param name="Crowding">How crowded it is: each pedestrian adds from 0 at a gap of a metre to 1 at contact.</param>
/// <param name="Flow">The weighted mean velocity of nearby pedestrians that move in the same direction.</param>
/// <param name="FlowWeight">The sum of their weights.</param>
/// <param name="Ahead">How many are close ahead.</param>
/// <param name="Leaving">How many of those are moving away.</param>
internal readonly record struct NeighbourSummary(double Crowding, Vec2 Flow, double FlowWeight, int Ahead, int Leaving)
{
    /// <summary>
    /// The fraction of the car's speed, along its direction, above which a neighbour counts as going the same way.
    /// </summary>
    public const double SameDirectionFraction = 0.3;

    /// <summary>The crowding from one or two neighbours, which is not yet a crowd.</summary>
    public const double LightCrowding = 1;

    // Metres of gap within which a pedestrian adds to the crowding.
    private const double CrowdingRange = 1;

    // Metres of gap within which it adds to the flow.
    private const double FlowRange = 0.9;

    // Metres of gap within which it counts as close ahead.
    private const double BlockingRange = 0.8;

    // The velocity difference, as a multiple of the car's speed, at which a neighbour's weight in the flow falls to 0.
    private const double MaxVelocityDifference = 1.3;

    // m/s above which a pedestrian ahead is moving away, and so not in the way.
    private const double LeavingSpeed = 0.1;

    /// <param name="metre">The length that stands for 1 m among people.</param>
    public static NeighbourSummary Around(in Situation situation, double speed, double metre)
    {
        var direction = situation.ToGoal.Unit();
        var within = Math.Min(BlockingRange * metre, situation.ToGoal.Length);
        var crowding = 0.0;
        var flow = Vec2.Zero;
        var flowWeight = 0.0;
        var ahead = 0;
        var leaving = 0;
        foreach (ref readonly var other in situation.Neighbours)
        {
            if (other.Gap >= CrowdingRange * metre || !other.Kind.Walks())
                continue;

            var gap = Math.Max(0, other.Gap);
            var along = other.Velocity.Dot(direction);
            crowding += 1 - gap / (CrowdingRange * metre);
            if (gap < within && other.Away.Dot(direction) < 0)
            {
                ahead++;
                leaving += along > LeavingSpeed ? 1 : 0;
            }
            if (gap < FlowRange && along > SameDirectionFraction * speed && speed > 0)
            {
                var weight =
                    (1 - gap / FlowRange)
                    * Math.Max(0, 1 - (other.Velocity - situation.Self.Velocity).Length / (MaxVelocityDifference * speed));
                flow += other.Velocity * weight;
                flowWeight += weight;
            }
        }

        return new NeighbourSummary(crowding, flowWeight > 0 ? flow / flowWeight : Vec2.Zero, flowWeight, ahead, leaving);
    }
}
