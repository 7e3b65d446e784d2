using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

internal static class CarReader
{
    // Metres: the side of the square that a single car roams on an open floor.
    private const double OpenFloorSide = 6;

    public static CarSpec? Read(Section section, CarSettings defaults, Stage stage)
    {
        var name = stage.Name(section["name"], "car", stage.Cars.Count + 1);
        var startSetting = section.Required("start", "[0, 0]");
        var heading = section["heading_deg"]?.Radians();
        var goals = section["goals"];
        var settings = defaults.OverriddenBy(section);
        var velocity = ReadVelocity(section["velocity"], settings);
        var roams = goals?.Node is ScalarNode { IsNull: false } && goals.Choice("random") is not null;
        var points = ReadPoints(goals, settings, stage);
        if (startSetting?.Point() is not { } start)
            return null;

        var car = settings.ToCar(name, start, heading, points, roams ? WholeFloor(stage.Arena, start, OpenFloorSide) : null);
        car = car with { Start = car.Start with { Velocity = velocity } };
        stage.Add(car, settings.Jitter, startSetting.At);
        return car;
    }

    /// <summary>The goals, where they are given as points.</summary>
    public static ImmutableArray<Vec2> ReadPoints(Setting? goals, CarSettings settings, Stage stage)
    {
        var points = ImmutableArray.CreateBuilder<Vec2>();
        foreach (var item in goals is { Node: not ScalarNode } ? goals.PointItems() : [])
        {
            if (item.Point() is not { } point)
                continue;

            points.Add(point);
            stage.WarnIfBlocked(point, settings.Radius - settings.ArriveWithin, item.At, item.Path, "no car can reach it. Move it clear");
        }

        return points.ToImmutable();
    }

    /// <summary>The arena, or on an open floor a square of this side.</summary>
    public static Region WholeFloor(Arena? arena, Vec2 centre, double side) => arena is null
        ? new Region(centre, Shape.Box(new Vec2(side, side), heading: 0))
        : new Region(Vec2.Zero, Shape.Box(new Vec2(arena.Width, arena.Height), heading: 0));

    private static Vec2 ReadVelocity(Setting? setting, CarSettings settings)
    {
        var velocity = setting?.Pair(Limits.Velocity, "[vx, vy], such as [0.3, 0]") ?? Vec2.Zero;
        if (velocity.Length > settings.Vehicle.MaxSpeed)
            setting?.Error($"is {velocity.Length:0.###} m/s, above the car's top speed of {settings.Vehicle.MaxSpeed}. Lower it, or raise max_speed.");
        return velocity;
    }
}
