using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

/// <summary>
/// Scatters <c>random_obstacles</c> by the seed, clear of every body, goal and scripted route that is known so far.
/// </summary>
internal static class RandomObstacleReader
{
    private const int MaxDraws = 500;

    public static void Read(YamlSection section, BodyPlacer bodyPlacer)
    {
        var discs = section["discs"]?.WholeNumber(0, InputLimits.Obstacles) ?? 0;
        var boxes = section["boxes"]?.WholeNumber(0, InputLimits.Obstacles) ?? 0;
        var radii = ReadRange(section["radius"], new Vec2(0.2, 0.4)) * section.Scale;
        var sides = ReadRange(section["size"], new Vec2(0.3, 0.8)) * section.Scale;
        var region = bodyPlacer.WholeFloor(Vec2.Zero);
        var random = SeededRandom.For(bodyPlacer.Seed, body: 0, RandomPurpose.World);
        var reserved = bodyPlacer
            .Cars.SelectMany(car => car.Goals.Add(car.Start.Position).Select(point => (Point: point, car.Radius)))
            .Concat(
                bodyPlacer.Scripted.SelectMany(body =>
                    body.Script.Route().Select(point => (Point: point, Radius: body.Shape.Extent))
                )
            )
            .ToList();

        for (var placed = 0; placed < discs + boxes; placed++)
        {
            if (Draw(isDisc: placed < discs) is not var (at, shape))
            {
                section.Whole.Error(
                    $"asks for {discs + boxes}, but there is room for only {placed}. Ask for fewer or smaller ones, or enlarge the arena."
                );
                return;
            }

            var name =
                placed < discs
                    ? bodyPlacer.Names.Assign(null, "disc", placed + 1)
                    : bodyPlacer.Names.Assign(null, "box", (int)(placed - discs) + 1);
            bodyPlacer.Add(new ObstacleSpec(name, at, shape));
        }

        (Vec2 At, Shape Shape)? Draw(bool isDisc)
        {
            for (var draw = 0; draw < MaxDraws; draw++)
            {
                var shape = isDisc
                    ? Shape.Disc(DrawFrom(radii))
                    : Shape.Box(new Vec2(DrawFrom(sides), DrawFrom(sides)), heading: 0);
                var at = region.Draw(ref random);
                if (
                    bodyPlacer.HasRoom(at, shape.Extent)
                    && reserved.All(spot => shape.ClearanceOf(spot.Point - at).Distance >= spot.Radius + FloorPlan.Margin)
                )
                {
                    return (at, shape);
                }
            }

            return null;
        }

        double DrawFrom(Vec2 range) => random.Between(range.X, range.Y);
    }

    private static Vec2 ReadRange(Setting? setting, Vec2 usual) =>
        setting?.Span(InputLimits.Length, $"[least, most], such as {usual}") ?? usual;
}
