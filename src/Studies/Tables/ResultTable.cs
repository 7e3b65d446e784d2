using System.Globalization;
using nietras.SeparatedValues;
using SwarmActors.Recording.Export.Tables;
using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Files;
using SwarmActors.Studies.Metrics;

namespace SwarmActors.Studies.Tables;

/// <summary>
/// Writes and reads rows as CSV. Text is escaped so that a spreadsheet cannot run it as a formula, and it reads back unchanged.
/// </summary>
/// <param name="labels">The labels that get a column.</param>
public sealed class ResultTable(IEnumerable<string> labels)
{
    // Put before a label's name if that is also the name of a built-in column.
    private const string LabelPrefix = "label.";

    private static readonly string[] FixedColumns =
    [
        "scenario",
        "seed",
        "outcome",
        "shortfall",
        "digest",
        "source",
        "settings",
        "setup",
    ];
    private static readonly HashSet<string> BuiltInColumns = new(
        [.. FixedColumns, .. Metric.All.Select(metric => metric.Key)],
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

    /// <summary>The header, with its newline. Each <see cref="Line"/> has one too.</summary>
    public string Header =>
        Join([
            .. FixedColumns[..2],
            .. _labels.Select(label =>
                CsvTable.AsLabel(
                    BuiltInColumns.Contains(label) || label.StartsWith(LabelPrefix, StringComparison.Ordinal)
                        ? LabelPrefix + label
                        : label
                )
            ),
            .. FixedColumns[2..4],
            .. Metric.All.Select(metric => metric.Key),
            .. FixedColumns[4..],
        ]);

    /// <summary>The rows of a table that was written here, also after a spreadsheet has saved it again.</summary>
    public static List<ResultRow> Read(string text, string file, Problems problems)
    {
        var rows = DelimitedTableReader
            .RowsAround(text, file, IsHeader)
            .SkipWhile(row => !IsHeader(row))
            .Where(row => row.Any(cell => cell.Text != ""))
            .ToList();
        var duplicate = rows.FirstOrDefault([])
            .Where(cell => cell.Text != "")
            .GroupBy(KeyOf)
            .FirstOrDefault(name => name.Count() > 1);
        if (duplicate is not null)
        {
            DelimitedTableReader.ReportDuplicateColumn(duplicate.Last().At, duplicate.Key, problems);
            return [];
        }

        if (rows is [var header, _, ..])
            return [.. rows.Skip(1).Select(row => Read(header, row, problems)).OfType<ResultRow>()];
        problems.Error(
            new SourceLocation(file),
            rows is []
                ? "this is neither a run nor a table of runs. Give what `swarm run` or `swarm sweep` wrote."
                : "this table has no runs in it."
        );
        return [];

        static bool IsHeader(TableCell[] row) => row.Any(cell => cell.Is("seed")) && row.Any(cell => cell.Is("outcome"));
    }

    public string Line(ResultRow row) =>
        Join([
            CsvTable.AsLabel(row.Scenario),
            $"{row.Seed}",
            .. _labels.Select(label => CsvTable.AsLabel(row.Label(label) ?? "")),
            CsvTable.AsLabel(row.Outcome),
            CsvTable.AsLabel(row.Shortfall),
            .. Metric.All.Select(metric => row[metric.Key]?.ToString("0.######", CultureInfo.InvariantCulture) ?? ""),
            CsvTable.AsLabel(row.Digest),
            CsvTable.AsLabel(row.Source),
            CsvTable.AsLabel(row.SetUp.Settings),
            CsvTable.AsLabel(row.SetUp.Digest),
        ]);

    private static ResultRow? Read(TableCell[] header, TableCell[] row, Problems problems)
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
                    ? $"this row has {row.Length} values, and the header has {header.Length}. Correct it, or delete it."
                    : $"{wrong.FirstOrDefault("seed")} is not a number in this row. Correct it, or delete the row."
            );
            return null;
        }

        if (cells.GroupBy(cell => cell.Key, StringComparer.OrdinalIgnoreCase).FirstOrDefault(IsAmbiguous) is { } label)
        {
            problems.Error(
                label.Last().Value.At,
                $"this row has two values for the label {label.Key[LabelPrefix.Length..]}, "
                    + "whose letter case does not count. Keep one."
            );
            return null;
        }

        if (TextOf("outcome") == "")
        {
            problems.Error(row[0].At, "this row has no outcome, so it is no run. Delete it if it holds totals.");
            return null;
        }

        return new ResultRow(
            TextOf("scenario"),
            seed,
            cells
                .Where(cell => !BuiltInColumns.Contains(cell.Key))
                .ToImmutableSortedDictionary(
                    cell => cell.Key[LabelPrefix.Length..],
                    cell => Unescape(cell.Value),
                    StringComparer.Ordinal
                ),
            TextOf("outcome").ToLowerInvariant(),
            TextOf("shortfall"),
            TextOf("digest"),
            TextOf("source"),
            Metric
                .All.Where(metric => cells.ContainsKey(metric.Key))
                .ToImmutableDictionary(metric => metric.Key, metric => cells[metric.Key].Number!.Value)
        )
        {
            SetUp = new RunSetUp(TextOf("settings"), TextOf("setup")),
        };

        static bool IsAmbiguous(IEnumerable<KeyValuePair<string, TableCell>> sameLabel) =>
            sameLabel.DistinctBy(cell => cell.Value.Text).Skip(1).Any();

        string TextOf(string key) => cells.TryGetValue(key, out var cell) ? Unescape(cell) : "";
    }

    /// <summary>A column's key. A label's key always has the prefix, even if its column name does not.</summary>
    private static string KeyOf(TableCell name) =>
        BuiltInColumns.TryGetValue(name.Text, out var builtIn) ? builtIn
        : name.Text.StartsWith(LabelPrefix, StringComparison.Ordinal) ? name.Text
        : LabelPrefix + Unescape(name);

    private static string Unescape(TableCell cell) =>
        cell.Text is ['\'', .. var rest] && CsvTable.AsText(rest) == cell.Text ? rest : cell.Text;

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
