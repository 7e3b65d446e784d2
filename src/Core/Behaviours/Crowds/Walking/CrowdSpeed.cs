using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;

namespace SwarmActors.Core.Behaviours.Crowds.Walking;

/// <summary>How fast a pedestrian can walk at the density just ahead of it, by Weidmann's curve.</summary>
/// <param name="Limit">m/s.</param>
/// <param name="IsQueue">Whether those ahead move its way, so that being slow is no sign of a deadlock.</param>
/// <param name="Aside">From −1 to 1: how much thinner the crowd is to the left, where it holds the car up.</param>
/// <param name="Oncoming">How many come the other way, each weighted from 0 to 1 by its nearness.</param>
internal readonly record struct CrowdSpeed(double Limit, bool IsQueue, double Aside, double Oncoming)
{
    // Weidmann's free speed in m/s, his fitted constant, and the people per m² at which all stand.
    private const double FreeSpeed = 1.34;
    private const double Gamma = 1.913;
    private const double JamDensity = 5.4;

    // The density is measured by a quartic kernel of this radius, centred so far ahead. Both are in metres.
    private const double KernelRadius = 1.2;
    private const double KernelAhead = 0.7;

    // Makes up for the car itself, and for walls within the kernel.
    private const double DensityGain = 1.45;

    // The fraction of the free speed that is left at any density, so that a jam can dissolve.
    private const double LeastFraction = 0.1;

    // Where those ahead or the car itself are faster than the curve, the limit rises by this share of the difference.
    private const double KeepingUp = 0.9;

    // The multiple of its speed below which a limit makes a car look for a thinner part of the crowd.
    private const double SpreadBelow = 1.3;

    // A walker crosses or is oncoming if it advances by this many m/s less than OwnWayCosine of its speed. It is avoided, and adds no density.
    private const double OwnWayTolerance = 0.15;
    private const double OwnWayCosine = 0.7;

    // Those ahead are a queue if they advance at this share of the curve's speed, and no more than this share of them is oncoming.
    private const double QueueSpeed = 0.4;
    private const double QueueOncoming = 0.2;

    // On open floor they must also close in sideways at under this share of their advance. A crowd that converges is about to jam.
    private const double QueueConvergence = 0.1;

    public static CrowdSpeed Free { get; } = new(double.PositiveInfinity, IsQueue: false, Aside: 0, Oncoming: 0);

    /// <param name="speed">The car's preferred one.</param>
    /// <param name="metre">The length that stands for 1 m among people.</param>
    public static CrowdSpeed Ahead(in Situation situation, Vec2 direction, double speed, double metre)
    {
        var centre = situation.Self.Position + direction * (KernelAhead * metre);
        var perArea = 1 / (KernelRadius * KernelRadius * metre * metre);
        var people = 0.0;
        var oncoming = 0.0;
        var flow = 0.0;
        var left = 0.0;
        var converging = 0.0;
        foreach (ref readonly var other in situation.Neighbours)
        {
            var nearness = 1 - (other.Position - centre).LengthSquared * perArea;
            if (nearness <= 0 || !other.Kind.Walks())
                continue;

            var along = other.Velocity.Dot(direction);
            if (along < OwnWayCosine * other.Velocity.Length - OwnWayTolerance * metre)
            {
                oncoming += along < -OwnWayTolerance * metre ? nearness * nearness : 0;
                continue;
            }

            people += nearness * nearness;
            flow += nearness * nearness * along;
            converging -=
                nearness * nearness * Math.Sign(direction.Cross(other.Position - centre)) * direction.Cross(other.Velocity);
            left += nearness * nearness * direction.Cross(other.Position - centre);
        }

        if (people == 0)
            return Free with { Oncoming = oncoming };

        flow /= people;
        var density = DensityGain * people * 3 / (Math.PI * KernelRadius * KernelRadius);
        var fraction = Math.Max(LeastFraction, 1 - PortableMath.Exp(-Gamma * (1 / density - 1 / JamDensity)));
        var onCurve = fraction * Math.Max(speed, FreeSpeed * metre);
        var limit = onCurve + KeepingUp * Math.Max(0, Math.Max(flow, situation.Self.Velocity.Dot(direction)) - onCurve);
        return new CrowdSpeed(
            limit,
            IsQueue: (situation.IsBeforeWaypoint || converging / people < QueueConvergence * flow)
                && flow > QueueSpeed * Math.Min(onCurve, speed)
                && oncoming < QueueOncoming * people,
            Aside: -left / (Math.Max(people, 1) * KernelRadius * metre) * Math.Clamp(SpreadBelow - limit / speed, 0, 1),
            oncoming
        );
    }
}
