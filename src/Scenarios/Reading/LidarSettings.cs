using SwarmActors.Core.Controllers;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;
using static SwarmActors.Scenarios.Yaml.YamlNodes;

namespace SwarmActors.Scenarios.Reading;

/// <summary>Reads and writes the wheelchair's <c>lidar</c>.</summary>
internal static class LidarSettings
{
    private const int MaxBeams = 10_000;

    /// <returns>Null for none.</returns>
    public static Lidar? Read(Setting? setting) =>
        setting is null || setting.IsWord("none")
            ? null
            : setting.Group(section => new Lidar(
                (int?)section["beams"]?.WholeNumber(1, MaxBeams) ?? Lidar.Usual.Beams,
                section["fov_deg"]?.Number(new Interval(1, 360)) / 360 * Math.Tau ?? Lidar.Usual.FieldOfView,
                section["range"]?.Number(new Interval(0.1, 200)) ?? Lidar.Usual.Range,
                section["noise"]?.Number(new Interval(0, 1)) ?? Lidar.Usual.Noise,
                section["at"]?.Pair(new Interval(-5, 5), "[x, y] in the chair's frame, such as [0.3, 0]") ?? Lidar.Usual.At
            ));

    public static MapNode Write(Lidar lidar) =>
        Map(
            ("beams", Number(lidar.Beams)),
            ("fov_deg", Degrees(lidar.FieldOfView)),
            ("range", Number(lidar.Range)),
            ("noise", Number(lidar.Noise)),
            ("at", Point(lidar.At))
        );
}
