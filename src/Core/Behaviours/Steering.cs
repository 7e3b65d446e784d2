using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours;

/// <summary>Terms that several behaviours share.</summary>
public static class Steering
{
    // Metres of gap over which a wall's push grows from 0 to 1 m/s.
    private const double WallZone = 0.15;

    /// <summary>The direction of the goal, fading to nothing over the last <paramref name="slowWithin"/> metres.</summary>
    public static Vec2 Towards(Vec2 toGoal, double distance, double slowWithin) =>
        distance < Vec2.Negligible ? Vec2.Zero : toGoal / Math.Max(distance, slowWithin);

    /// <summary>The velocity that keeps a car off the walls.</summary>
    public static Vec2 OffWalls(Arena? arena, Vec2 position, double radius)
    {
        var push = Vec2.Zero;
        for (var wall = 0; arena is not null && wall < Arena.Walls; wall++)
        {
            var (distance, away) = arena.ClearanceOf(position, wall);
            if (distance - radius < WallZone)
                push += away * (1 - (distance - radius) / WallZone);
        }

        return push;
    }
}
