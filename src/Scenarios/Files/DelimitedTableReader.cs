using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace SwarmActors.Scenarios.Files;

/// <summary>
/// Reads named columns from a table as spreadsheets save it: with any usual separator, in any order and letter case,
/// among other columns, below a title, and between blank or comment rows.
/// </summary>
public static partial class DelimitedTableReader
{
    /// <summary>A reader gives up after this many bad rows, which are usually one mistake repeated.</summary>
    public const int MostErrors = 10;

    private const int HeaderWithinLines = 50;
    private static readonly char[] Separators = [',', ';', '\t', '|', ' '];

    /// <summary>
    /// Each row's cells in the order of <paramref name="columns"/>, or null after reporting that there is no header.
    /// </summary>
    public static IEnumerable<TableCell[]>? Read(string text, string file, ImmutableArray<string> columns, Problems problems)
    {
        var start = 0;
        foreach (var (index, line) in FirstLines(text).Index())
        {
            foreach (var separator in Separators)
            {
                var header = Rows(line.TrimStart('#'), separator, file, index + 1).FirstOrDefault() ?? [];
                var names = Array.ConvertAll(header, cell => cell.Text.ToLowerInvariant());
                var indices = columns.Select(column => Array.IndexOf(names, column)).ToArray();
                if (indices.Contains(-1))
                    continue;

                foreach (var duplicate in indices.Where(column => Array.LastIndexOf(names, names[column]) != column))
                    ReportDuplicateColumn(header[duplicate].At, names[duplicate], problems);
                var rows = Rows(text[Math.Min(text.Length, start + line.Length + 1)..], separator, file, index + 2);
                return SelectColumns(rows, indices, header.Length, problems);
            }

            start += line.Length + 1;
        }

        problems.Error(
            new SourceLocation(file, 1, 1),
            $"no header names the columns {string.Join(", ", columns)}. Add the line: {string.Join(',', columns)}"
        );
        return null;
    }

    /// <summary>
    /// Every row, split at the separator that makes one of the first lines a header; no rows if no separator does.
    /// </summary>
    public static IEnumerable<TableCell[]> RowsAround(string text, string file, Func<TableCell[], bool> isHeader) =>
        FirstLines(text)
            .SelectMany((line, index) => Separators.Where(separator => Rows(line, separator, file, index + 1).Any(isHeader)))
            .Take(1)
            .SelectMany(separator => Rows(text, separator, file, 1));

    /// <summary>
    /// Reports an error and returns false if a row has values beyond the last column, as decimal commas in a CSV file cause.
    /// </summary>
    public static bool Fits(TableCell[] row, int width, Problems problems)
    {
        if (row.Skip(width).All(cell => cell.Text == ""))
            return true;

        problems.Error(
            row[width].At,
            $"this row has {row.Length} values, and the header has {width}. Write decimals with a point, or separate the columns with semicolons."
        );
        return false;
    }

    /// <summary>Reports that two columns have the same name.</summary>
    public static void ReportDuplicateColumn(SourceLocation at, string name, Problems problems) =>
        problems.Error(at, $"two columns are called {name}. Rename the one that is not meant.");

    /// <summary>
    /// Whether a line or a first cell begins with a spreadsheet's error value, such as #N/A, #NV or #DIV/0!, and so is not a
    /// comment.
    /// </summary>
    public static bool IsSpreadsheetError(string text) => SpreadsheetError().IsMatch(text);

    [GeneratedRegex(@"^#(N/[AD]|NV\b|[A-Z]+[/!?])")]
    private static partial Regex SpreadsheetError();

    private static IEnumerable<string> FirstLines(string text)
    {
        using var lines = new StringReader(text);
        for (var count = 0; count < HeaderWithinLines && lines.ReadLine() is { } line; count++)
            yield return line;
    }

    private static IEnumerable<TableCell[]> SelectColumns(
        IEnumerable<TableCell[]> rows,
        int[] indices,
        int width,
        Problems problems
    ) =>
        from row in rows
        where !IsBlankOrComment(row) && Fits(row, width, problems)
        select Array.ConvertAll(indices, column => column < row.Length ? row[column] : row[^1] with { Text = "" });

    private static bool IsBlankOrComment(TableCell[] row) =>
        row.All(cell => cell.Text == "")
        || (row[0].Text.StartsWith('#') && (!IsSpreadsheetError(row[0].Text) || row.All(cell => cell.Number is null)));

    private static string Unquoted(ReadOnlySpan<char> cell) =>
        cell is ['"', .. var inner, '"'] ? inner.Trim().ToString().Replace("\"\"", "\"") : cell.Trim('"').ToString();

    /// <exception cref="BadInputException">The table is beyond the limits.</exception>
    private static bool MoveNext(SepReader reader, SourceLocation at, ref int values) =>
        CatchOverlongRow(at, reader.MoveNext)
        && (
            reader.Current.Span.Length > InputLimits.RowLength ? throw TooLong(at)
            : (values += reader.Current.ColCount) <= InputLimits.TableValues ? true
            : throw new BadInputException(
                at,
                $"the table has more than {InputLimits.TableValues:N0} values. Split it, or leave out the columns that are not needed."
            )
        );

    private static T CatchOverlongRow<T>(SourceLocation at, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (NotSupportedException)
        {
            throw TooLong(at);
        }
    }

    private static BadInputException TooLong(SourceLocation at) =>
        new(at, $"this row is longer than {InputLimits.RowLength:N0} characters. Check for a quote that is not closed.");

    private static IEnumerable<TableCell[]> Rows(string text, char separator, string file, int firstLine)
    {
        using var reader = CatchOverlongRow(new SourceLocation(file, firstLine, 1), () =>
            Sep.New(separator).Reader(options => options with { HasHeader = false, DisableColCountCheck = true }).FromText(text)
        );

        var values = 0;

        // Lines are counted here, because without a header Sep numbers the first one wrongly.
        for (
            var line = firstLine;
            MoveNext(reader, new SourceLocation(file, line, 1), ref values);
            line += 1 + reader.Current.Span.Count('\n')
        )
        {
            var cells = new List<TableCell>();
            for (int i = 0, column = 1; i < reader.Current.ColCount; i++)
            {
                var raw = reader.Current[i].Span;
                if (separator != ' ' || !raw.IsEmpty)
                    cells.Add(new TableCell(Unquoted(raw.Trim()), new SourceLocation(file, line, column)));
                column += raw.Length + 1;
            }

            yield return [.. cells];
        }
    }
}

/// <summary>One cell of a table, with its location in the file.</summary>
public readonly record struct TableCell(string Text, SourceLocation At)
{
    public bool Is(string word) => Text.Equals(word, StringComparison.OrdinalIgnoreCase);

    /// <summary>The cell's finite number, written with a decimal point or a decimal comma.</summary>
    public double? Number => NumberParser.Parse(Text);
}
