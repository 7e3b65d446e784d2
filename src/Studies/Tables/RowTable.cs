using System.Globalization;
using nietras.SeparatedValues;
using SwarmActors.Recording.Export;
using SwarmActors.Scenarios.Files;
using SwarmActors.Studies.Metrics;

namespace SwarmActors.Studies.Tables;

/// <summary>Rows as CSV. No text can become a formula, and what was written reads back the same.</summary>
/// <param name="labels">Those that get a column.</param>
public sealed class RowTable(IEnumerable<string> labels)
{
    // Before the name of a label that is also that of another column.
    private const string Prefix = "label.";

    private static readonly string[] Facts = ["scenario", "seed", "outcome", "shortfall", "digest", "source"];
    private static readonly HashSet<string> Own = new(
        [.. Facts, .. Metric.All.Select(metric => metric.Key)],
        StringComparer.OrdinalIgnoreCase
    );

    // Names that differ only in letter case are one column, which takes the spelling that is nearest to lower case.
    private readonly string[] _labels =
    [
        .. labels
            .OrderDescending(StringComparer.Ordinal)
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>With its line's end, as is each <see cref="Line"/>.</summary>
    public string Header =>
        Join([
            .. Facts[..2],
            .. _labels.Select(label =>
                Text(Own.Contains(label) || label.StartsWith(Prefix, StringComparison.Ordinal) ? Prefix + label : label)
            ),
            .. Facts[2..4],
            .. Metric.All.Select(metric => metric.Key),
            .. Facts[4..],
        ]);

    /// <summary>The rows of a table that was written here, also after a spreadsheet has saved it again.</summary>
    public static List<Row> Read(string text, string file, Problems problems)
    {
        var rows = Table
            .RowsAround(text, file, IsHeader)
            .SkipWhile(row => !IsHeader(row))
            .Where(row => row.Any(cell => cell.Text != ""))
            .ToList();
        var twice = rows.FirstOrDefault([])
            .Where(cell => cell.Text != "")
            .GroupBy(KeyOf)
            .FirstOrDefault(name => name.Count() > 1);
        if (twice is not null)
        {
            Table.RefuseNamesake(twice.Last().At, twice.Key, problems);
            return [];
        }

        if (rows is [var header, _, ..])
            return [.. rows.Skip(1).Select(row => Read(header, row, problems)).OfType<Row>()];
        problems.Error(
            new Location(file),
            rows is []
                ? "this is neither a run nor a table of runs. Give what `swarm run` or `swarm sweep` wrote."
                : "this table has no runs in it."
        );
        return [];

        static bool IsHeader(Cell[] row) => row.Any(cell => cell.Is("seed")) && row.Any(cell => cell.Is("outcome"));
    }

    public string Line(Row row) =>
        Join([
            Text(row.Scenario),
            $"{row.Seed}",
            .. _labels.Select(label => Text(row.Label(label) ?? "")),
            Text(row.Outcome),
            Text(row.Shortfall),
            .. Metric.All.Select(metric => row[metric.Key]?.ToString("0.######", CultureInfo.InvariantCulture) ?? ""),
            Text(row.Digest),
            Text(row.Source),
        ]);

    private static Row? Read(Cell[] header, Cell[] row, Problems problems)
    {
        var cells = header
            .Zip(row)
            .Where(pair => pair.First.Text != "" && pair.Second.Text != "")
            .ToDictionary(pair => KeyOf(pair.First), pair => pair.Second);
        var wrong = Metric
            .All.Select(metric => metric.Key)
            .Where(key => cells.TryGetValue(key, out var cell) && cell.Number is null)
            .ToList();
        if (NumberParser.Whole(TextOf("seed")) is not { } seed || wrong is [_, ..] || row.Length != header.Length)
        {
            problems.Error(
                row[0].At,
                row.Length != header.Length
                    ? $"this row has {row.Length} values, and the header has {header.Length}. Mend it, or delete it."
                    : $"{wrong.FirstOrDefault("seed")} is not a number in this row. Mend it, or delete the row."
            );
            return null;
        }

        if (cells.GroupBy(cell => cell.Key, StringComparer.OrdinalIgnoreCase).FirstOrDefault(IsAmbiguous) is { } label)
        {
            problems.Error(
                label.Last().Value.At,
                $"this row has two values for the label {label.Key[Prefix.Length..]}, whose letter case does not count. Keep one."
            );
            return null;
        }

        if (TextOf("outcome") == "")
        {
            problems.Error(row[0].At, "this row has no outcome, so it is no run. Delete it if it holds totals.");
            return null;
        }

        return new Row(
            TextOf("scenario"),
            seed,
            cells
                .Where(cell => !Own.Contains(cell.Key))
                .ToImmutableSortedDictionary(
                    cell => cell.Key[Prefix.Length..],
                    cell => Plain(cell.Value),
                    StringComparer.Ordinal
                ),
            TextOf("outcome").ToLowerInvariant(),
            TextOf("shortfall"),
            TextOf("digest"),
            TextOf("source"),
            Metric
                .All.Where(metric => cells.ContainsKey(metric.Key))
                .ToImmutableDictionary(metric => metric.Key, metric => cells[metric.Key].Number!.Value)
        );

        static bool IsAmbiguous(IEnumerable<KeyValuePair<string, Cell>> namesakes) =>
            namesakes.DistinctBy(cell => cell.Value.Text).Skip(1).Any();

        string TextOf(string key) => cells.TryGetValue(key, out var cell) ? Plain(cell) : "";
    }

    /// <summary>A label's has the prefix, whether its column has or not.</summary>
    private static string KeyOf(Cell name) =>
        Own.TryGetValue(name.Text, out var own) ? own
        : name.Text.StartsWith(Prefix, StringComparison.Ordinal) ? name.Text
        : Prefix + Plain(name);

    // A plain number is no formula, even with a minus.
    private static string Text(string text) =>
        double.TryParse(
            text,
            NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out var number
        ) && double.IsFinite(number)
            ? text
            : CsvExport.AsText(text);

    private static string Plain(Cell cell) =>
        cell.Text is ['\'', .. var rest] && CsvExport.AsText(rest) == cell.Text ? rest : cell.Text;

    private static string Join(string[] cells)
    {
        using var writer = Sep.New(',').Writer(options => options with { Escape = true, WriteHeader = false }).ToText();
        using (var row = writer.NewRow())
        {
            foreach (var (column, cell) in cells.Index())
                row[column].Set(cell);
        }

        return writer.ToString().ReplaceLineEndings("\n");
    }
}
