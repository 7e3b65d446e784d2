using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

internal static class CarReader
{
    /// <param name="enters">The tick at which it is put on the floor.</param>
    public static void Read(Section section, CarSettings defaults, Stage stage, int enters = 0)
    {
        var name = stage.Names.Give(section["name"], "car", stage.Cars.Count + 1);
        var startSetting = section.Required("start", "[0, 0]");
        var heading = section["heading_deg"]?.Radians();
        var goals = section["goals"];
        var settings = defaults.OverriddenBy(section);
        var velocitySetting = section["velocity"];
        var velocity = velocitySetting?.Pair(Limits.Velocity, "[vx, vy], such as [0.3, 0]") ?? Vec2.Zero;
        var roams = goals?.Node is ScalarNode { IsNull: false } && goals.Choice("random") is not null;
        var (points, places) = ReadPoints(goals);
        if (startSetting?.Point() is not { } start)
            return;

        var car = settings.ToCar(name, start, heading, points, roams ? stage.Everywhere(start) : null);
        if (car.Vehicle.Rolls && heading is null && velocity != Vec2.Zero)
            car = car with { Start = car.Start with { Heading = velocity.Angle } };
        if (VelocityFault(car, velocity, enters) is { } fault)
            velocitySetting?.Error(fault);

        car = car with { Start = car.Start with { Velocity = velocity }, Schedule = Schedule.Empty with { Enters = enters } };
        stage.Add(car, settings.Jitter, startSetting.At, places);
    }

    /// <summary>The goals, where they are given as points, and where each was written.</summary>
    public static (ImmutableArray<Vec2> Points, ImmutableArray<Location> Places) ReadPoints(Setting? goals)
    {
        var items = goals is { Node: not ScalarNode } ? goals.PointItems() : [];
        var read = items.Select(item => (Point: item.Point(), item.At)).Where(goal => goal.Point is not null).ToList();
        return ([.. read.Select(goal => goal.Point.GetValueOrDefault())], [.. read.Select(goal => goal.At)]);
    }

    private static string? VelocityFault(CarSpec car, Vec2 velocity, int enters) =>
        velocity.Length > car.Vehicle.MaxSpeed
            ? $"is {velocity.Length:0.###} m/s, above the car's top speed of {car.Vehicle.MaxSpeed}. Lower it, or raise max_speed."
        : car.Vehicle.Rolls && Math.Abs(velocity.Cross(Vec2.FromAngle(car.Start.Heading))) > 1e-3
            ? "is sideways, which this vehicle cannot be. Remove heading_deg."
        : enters > 0 && velocity != Vec2.Zero ? "is set, but a car that is added later starts at rest. Remove it."
        : null;
}
