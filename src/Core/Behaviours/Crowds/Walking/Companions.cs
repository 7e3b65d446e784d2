using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;

namespace SwarmActors.Core.Behaviours.Crowds.Walking;

/// <summary>The walkers who go a pedestrian's way, each weighted by how near it is and how alike their velocities are.</summary>
/// <param name="Direction">The weighted mean of their unit vectors.</param>
/// <param name="Speed">The weighted mean, in m/s.</param>
/// <param name="Weight">The sum of the weights.</param>
internal readonly record struct Companions(Vec2 Direction, double Speed, double Weight)
{
    // A weight falls by a factor of e over so many metres of gap, and over this squared difference in velocity, relative to the car's speed.
    private const double GapFalloff = 0.31;
    private const double VelocityFalloff = 0.35;

    // The logarithm of how much more one straight behind counts than one beside it.
    private const double BehindBias = 0.089;

    public static Companions Around(in Situation situation, Vec2 direction, double speed, double metre)
    {
        var directions = Vec2.Zero;
        var speeds = 0.0;
        var weights = 0.0;
        foreach (ref readonly var other in situation.Neighbours)
        {
            if (!other.Kind.Walks() || other.Velocity.Dot(direction) <= NeighbourSummary.SameDirectionFraction * speed)
                continue;

            var difference = (other.Velocity - situation.Self.Velocity).LengthSquared / (speed * speed);
            var weight = PortableMath.Exp(
                BehindBias * other.Away.Dot(direction)
                    - Math.Max(0, other.Gap) / (GapFalloff * metre)
                    - difference / VelocityFalloff
            );
            var otherSpeed = other.Velocity.Length;
            directions += other.Velocity * (weight / otherSpeed);
            speeds += otherSpeed * weight;
            weights += weight;
        }

        return weights > 0 ? new Companions(directions / weights, speeds / weights, weights) : default;
    }

    /// <summary>From 0 to 1: how fully a car with this gain matches them.</summary>
    public double Pull(double gain) => gain * Weight / (1 + gain * Weight);
}
