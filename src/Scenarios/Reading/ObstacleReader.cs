using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

internal static class ObstacleReader
{
    public static ObstacleSpec? Read(Section section, int number, Stage stage)
    {
        var name = stage.Name(section["name"], "obstacle", number);
        var at = section.Required("at", "[2, 2]")?.Point();
        var (radius, size, heading) = (section["radius"], section["size"], section["heading_deg"]?.Radians() ?? 0);
        if ((radius is null) == (size is null))
        {
            section.Whole.Error($"has {(radius is null ? "neither radius nor" : "both radius and")} size. Give radius for a disc, or size for a box.");
            return null;
        }

        var shape = radius?.Number(Limits.Radius) is { } metres ? Shape.Disc(metres)
            : size?.Pair(Limits.Length, "[width, depth], such as [1, 0.5]") is { } sides ? Shape.Box(sides, heading)
            : null;
        if (at is not { } centre || shape is null)
            return null;

        var obstacle = new ObstacleSpec(name, centre, shape);
        stage.Add(obstacle);
        return obstacle;
    }
}
