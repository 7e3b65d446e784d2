using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maps;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Maps;

/// <summary>Reads a map: a ROS or MovingAI file, told apart by their content, or rows drawn in the scenario itself.</summary>
internal static class MapReader
{
    public static GridMap? Read(Setting setting, string folder) =>
        setting.Node is ScalarNode
            ? Read(setting, cell: null, folder)
            : setting.Group(section =>
                (section["cell"], section["rows"]) is (var cell, { } rows) ? Drawn(rows, cell)
                : section.Required("file", "lab.yaml") is { } file ? Read(file, section["cell"], folder)
                : null
            );

    /// <summary>Rows of "." and "#", as seen from above, with the origin at the lower left.</summary>
    private static GridMap? Drawn(Setting setting, Setting? cell)
    {
        var rows = (setting.Node as ScalarNode)?.Text.Split(
            '\n',
            StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
        ) ?? [];
        if (
            rows.Any(row => row.Contains('.'))
            && rows.All(row => row.Length == rows[0].Length && !row.AsSpan().ContainsAnyExcept('.', '#'))
        )
        {
            return GridMap.Of(Vec2.Zero, yaw: 0, cell?.Number(InputLimits.Cell) ?? 1, rows[0].Length, rows.Length, (x, y) =>
                rows[^(y + 1)][x] == '#'
            );
        }

        setting.Error(
            "must be lines of equal length, with . for free and # for blocked. Write rows: | and indent them below it."
        );
        return null;
    }

    private static GridMap? Read(Setting file, Setting? cell, string folder)
    {
        if (file.FilePath(folder) is not { } path || Files.TextFile.Read(path, file.At, file.Problems) is not { } text)
            return null;

        GridMap? map;
        if (MovingAiMapReader.Is(path, text))
        {
            map = MovingAiMapReader.Read(text, path, cell?.Number(InputLimits.Cell) ?? 1, file.Problems);
        }
        else
        {
            cell?.Error("is for MovingAI maps, and a ROS map has its own resolution. Remove it.");
            map = RosMapReader.Read(text, path, file.Problems);
        }

        if (map is null || Enumerable.Range(0, map.Columns * map.Rows).Any(i => !map.IsBlocked(i % map.Columns, i / map.Columns)))
            return map;

        file.Error("has no free cell. For a ROS map, check negate and free_thresh.");
        return null;
    }
}
