using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Behaviours;

/// <summary>The inputs for checking that a formation fits: its settings, its cars and the size of the floor.</summary>
/// <param name="Radius">The largest car's.</param>
/// <param name="Floor">Width and height; null if it is open.</param>
public sealed record FormationRoom(BehaviourSpec Settings, int Cars, double Radius, Vec2? Floor)
{
    /// <summary>The width and height that the cars' centres can use without a wall pushing them.</summary>
    public Vec2? Space => Floor - new Vec2(2, 2) * (Radius + Steering.WallZone);

    /// <summary>For so many of a scenario's cars on its floor, each taken to be as large as its largest.</summary>
    internal static FormationRoom In(Scenario scenario, BehaviourSpec settings, int cars) =>
        new(
            settings,
            cars,
            scenario.Cars.Select(car => car.Radius).DefaultIfEmpty().Max(),
            scenario.Walls?.Floor.Shape.HalfSize * 2
        );

    /// <summary>Null if a shape of this width and height fits, and otherwise why not.</summary>
    public string? Holds(Vec2 span, string remedy) =>
        Space is { } space && (span.X > space.X + Vec2.Negligible || span.Y > space.Y + Vec2.Negligible)
            ? $"it is {span.X:0.##} x {span.Y:0.##} m, and the floor has room for {space.X:0.##} x {space.Y:0.##}. {remedy}, or give it more floor"
            : null;
}
