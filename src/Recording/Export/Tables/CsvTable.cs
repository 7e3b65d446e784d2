using System.Globalization;
using nietras.SeparatedValues;

namespace SwarmActors.Recording.Export.Tables;

/// <summary>Writes a table as CSV, in which a spreadsheet can run no text as a formula.</summary>
public static class CsvTable
{
    public static void Write(Table table, Stream output)
    {
        using var text = new StreamWriter(output, leaveOpen: true);
        Write(table, text);
    }

    public static void Write(Table table, TextWriter output)
    {
        using var writer = Sep.New(',').Writer(options => options with { Escape = true }).To(output, leaveOpen: true);
        writer.Header.Add([.. table.Columns.Select(column => AsText(column.Name))]);
        writer.Header.Write();
        foreach (var cells in table.Rows)
        {
            using var row = writer.NewRow();
            for (var index = 0; index < cells.Length; index++)
            {
                var type = table.Columns[index].Type;
                if (cells[index].Number is not { } number)
                    row[index].Set(type == ColumnType.Label ? AsLabel(cells[index].Text ?? "") : AsText(cells[index].Text ?? ""));
                else if (type == ColumnType.Statistic)
                    row[index].Format(number + 0.0, "G12");
                else
                    row[index].Format(Math.Round(number, 6) + 0.0, "0.######");
            }
        }
    }

    /// <summary>A spreadsheet runs a cell that starts like a formula, even in quotes. A leading apostrophe keeps it text.</summary>
    public static string AsText(string cell) => cell.TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{cell}" : cell;

    /// <summary>The same, but a plain number stays as it is. That cannot be a formula, even with a leading minus.</summary>
    public static string AsLabel(string cell) =>
        double.TryParse(
            cell,
            NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out var number
        ) && double.IsFinite(number)
            ? cell
            : AsText(cell);
}
