using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maps;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Scenarios.Maps;

/// <summary>
/// Reads a MovingAI grid. Column x of row y, both from 0, covers x to x + 1 and y to y + 1 cells from the origin.
/// </summary>
internal static class MovingAiMapReader
{
    private const string Free = ".GS";
    private const string Blocked = "@OTW";

    public static bool Is(string path, string text) =>
        path.EndsWith(".map", StringComparison.OrdinalIgnoreCase)
        || text.TrimStart().StartsWith("type ", StringComparison.OrdinalIgnoreCase);

    public static GridMap? Read(string text, string path, double cell, Problems problems)
    {
        var lines = text.Split('\n')
            .Select((line, index) => (Text: line.Trim(), Number: index + 1))
            .Where(line => line.Text != "")
            .ToList();
        var start = 1 + lines.FindIndex(line => line.Text.Equals("map", StringComparison.OrdinalIgnoreCase));
        if (Header("width") is not (> 0 and var width) || Header("height") is not (> 0 and var height))
        {
            return Refuse(
                1,
                1,
                "a MovingAI map starts with the lines type, height, width and map, and this does not. Correct its header."
            );
        }

        var rows = lines[start..];
        if (rows.Count != height)
        {
            return Refuse(
                lines[^1].Number,
                1,
                $"the map has {rows.Count} rows, and its header says {height}. It may have been cut off; copy it again."
            );
        }

        foreach (var (row, number) in rows)
        {
            if (row.AsSpan().IndexOfAnyExcept(Free + Blocked) is var odd and >= 0)
            {
                return Refuse(
                    number,
                    odd + 1,
                    $"\"{row[odd]}\" is no kind of cell. Use one of {Free} for free, or of {Blocked} for blocked."
                );
            }

            if (row.Length != width)
            {
                return Refuse(
                    number,
                    Math.Min(row.Length, width) + 1,
                    $"this row has {row.Length} cells, and the header says {width}. Correct one of them."
                );
            }
        }

        return GridMap.Of(Vec2.Zero, yaw: 0, cell, width, height, (x, y) => Blocked.Contains(rows[y].Text[x]));

        int? Header(string key) =>
            lines
                .Take(start)
                .Select(line => line.Text.ToLowerInvariant().Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
                .Select(words =>
                    words is [var name, var value]
                    && name == key
                    && NumberParser.Whole(value) is >= int.MinValue and <= int.MaxValue and var number
                        ? (int)number
                        : (int?)null
                )
                .Max();

        GridMap? Refuse(int line, int column, string message)
        {
            problems.Error(new SourceLocation(path, line, column), message);
            return null;
        }
    }
}
