using System.Runtime.Intrinsics;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;

namespace SwarmActors.Core.Behaviours;

/// <summary>Terms that several behaviours share.</summary>
public static class Steering
{
    /// <summary>Metres of gap over which a wall's push grows from 0 to 1 m/s.</summary>
    public const double WallZone = 0.15;

    /// <summary>The direction of the goal, fading to nothing over the last <paramref name="slowWithin"/> metres.</summary>
    public static Vec2 Towards(Vec2 toGoal, double distance, double slowWithin) =>
        distance < Vec2.Negligible ? Vec2.Zero : toGoal / Math.Max(distance, slowWithin);

    /// <summary>
    /// The sum of exp((space − gap) / falloff) away from each neighbour. The wheelchair has a space of its own.
    /// </summary>
    public static Vec2 Repulsion(ReadOnlySpan<Neighbour> neighbours, double falloff, double space, double chairSpace)
    {
        Vector256<double> x = default,
            y = default;
        for (var first = 0; first < neighbours.Length; first += 4)
        {
            // Lanes past the end repeat the last neighbour, and are masked out.
            var rest = neighbours[first..];
            ref readonly Neighbour a = ref rest[0],
                b = ref rest[Math.Min(1, rest.Length - 1)];
            ref readonly Neighbour c = ref rest[Math.Min(2, rest.Length - 1)],
                d = ref rest[Math.Min(3, rest.Length - 1)];
            var present = Vector256.LessThan(Vector256<double>.Indices, Vector256.Create((double)rest.Length));
            var push = present & PortableMath.Exp(Vector256.Create(Depth(a), Depth(b), Depth(c), Depth(d)) / falloff);
            x += push * Vector256.Create(a.Away.X, b.Away.X, c.Away.X, d.Away.X);
            y += push * Vector256.Create(a.Away.Y, b.Away.Y, c.Away.Y, d.Away.Y);
        }

        return new Vec2(x[0] + x[1] + x[2] + x[3], y[0] + y[1] + y[2] + y[3]);

        double Depth(in Neighbour other) => (other.Kind == BodyKind.Wheelchair ? chairSpace : space) - other.Gap;
    }

    /// <summary>The <see cref="Repulsion"/> of all neighbours, turned and scaled, and shown one by one.</summary>
    public static Vec2 Push(
        in Situation situation,
        double falloff,
        double space,
        double chairSpace,
        double turn,
        double strength,
        double shownTimes = 1
    )
    {
        for (var i = 0; situation.Forces is not null && i < situation.Neighbours.Length; i++)
        {
            situation.Show(
                "push",
                Repulsion(situation.Neighbours.Slice(i, 1), falloff, space, chairSpace).Turn(turn) * strength,
                situation.Neighbours[i].Id,
                shownTimes
            );
        }

        return Repulsion(situation.Neighbours, falloff, space, chairSpace).Turn(turn) * strength;
    }

    /// <summary>The velocity that keeps a car off the walls.</summary>
    public static Vec2 OffWalls(ReadOnlySpan<Clearance> walls, double radius)
    {
        var push = Vec2.Zero;
        foreach (var (distance, away) in walls)
            push += away * Math.Max(0, 1 - (distance - radius) / WallZone);
        return push;
    }
}
