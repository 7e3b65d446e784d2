using SwarmActors.Core.Geometry;
using SwarmActors.Core.Scripts;

namespace SwarmActors.Studies.Scoring;

/// <summary>
/// A published force model that a behaviour is compared with. It is a formula on the recorded tracks, as the straight line is, and
/// shares no code with the behaviours.
/// </summary>
/// <param name="Key">Its name in JSON.</param>
/// <param name="Push">The acceleration from one neighbour.</param>
public sealed record ForceBaseline(string Key, string Name, ForceBaseline.Interaction Push)
{
    // Seconds in which the velocity relaxes towards the goal.
    private const double RelaxationTime = 0.5;

    // Metres beyond which a neighbour has no effect.
    private const double Range = 10;

    // Seconds to each side over which a neighbour's velocity is measured.
    private const double VelocityReach = 0.2;

    /// <param name="offset">From the neighbour's centre.</param>
    /// <param name="velocity">Relative to the neighbour's.</param>
    /// <param name="radii">The sum of both.</param>
    public delegate Vec2 Interaction(Vec2 offset, Vec2 velocity, double radii);

    public static ImmutableArray<ForceBaseline> All { get; } =
    [
        new("goal_only", "goal only", (_, _, _) => Vec2.Zero),
        new("helbing", "Helbing", (offset, _, radii) => offset.Unit() * (10 * Math.Exp((radii - offset.Length) / 0.2))),
        new("time_to_collision", "time to collision", PowerLaw),
    ];

    /// <summary>Positions by tick, until the goal is reached or the window ends.</summary>
    public List<Vec2> PathOf(ScoredPedestrian pedestrian)
    {
        var dt = pedestrian.Rate.Dt;
        var position = pedestrian.Start;
        var velocity = pedestrian.InitialVelocity;
        List<Vec2> path = [position];
        for (var tick = 0; tick < pedestrian.Rate.TicksToCover(pedestrian.Seconds) && !pedestrian.HasArrived(position); tick++)
        {
            var time = pedestrian.Begins + tick * dt;
            var force = ((pedestrian.Goal - position).Unit() * pedestrian.Speed - velocity) / RelaxationTime;
            foreach (var other in pedestrian.Others.Where(other => Polyline.Spans(other.Points, time)))
            {
                if (position - other.CentreNearest(position, time) is { Length: <= Range } offset)
                {
                    var relative = velocity - other.Line.VelocityAt(time, VelocityReach);
                    force += Push(offset, relative, Walk.PersonRadius + other.Shape.Radius);
                }
            }

            velocity = (velocity + force.Cap(ScoredPedestrian.MaxAccel) * dt).Cap(pedestrian.MaxSpeed);
            position += velocity * dt;
            path.Add(position);
        }

        return path;
    }

    // Karamouzas, Skinner and Guy (2014).
    private static Vec2 PowerLaw(Vec2 offset, Vec2 velocity, double radii)
    {
        const double Strength = 1.5;
        const double CutOffSeconds = 3;
        radii = offset.Length <= radii ? 0.99 * offset.Length : radii;
        var a = velocity.LengthSquared;
        var b = -offset.Dot(velocity);
        var discriminant = b * b - a * (offset.LengthSquared - radii * radii);
        if (a < 1e-6 || discriminant <= 0 || (b - Math.Sqrt(discriminant)) / a is not (> 0 and var seconds))
            return Vec2.Zero;

        var size = Strength * Math.Exp(-seconds / CutOffSeconds) / (a * seconds * seconds) * (2 / seconds + 1 / CutOffSeconds);
        return ((offset * a + velocity * b) / Math.Sqrt(discriminant) - velocity) * size;
    }
}
