namespace SwarmActors.Recording.Export.Tables;

public enum ColumnType
{
    Text,

    /// <summary>Text that may be a plain number, such as a factor's level.</summary>
    Label,
    Whole,

    /// <summary>CSV has it to six decimals, which is what a run's file holds.</summary>
    Number,

    /// <summary>CSV has it to twelve significant digits.</summary>
    Statistic,
}

/// <summary>A column, as a data dictionary describes it.</summary>
public sealed record Column(string Name, ColumnType Type, string Unit, string Description);

/// <summary>One value, which may be missing.</summary>
public readonly record struct Cell(double? Number, string? Text);

/// <summary>A table to write. Its rows are made as they are read, so that memory does not grow with them.</summary>
public sealed record Table(string Name, ImmutableArray<Column> Columns, IEnumerable<Cell[]> Rows);

/// <summary>Defines a table's columns, each with how a row gives its value.</summary>
public sealed class TableBuilder<TRow>(string name, IEnumerable<TRow> rows)
{
    private readonly List<(Column Column, Func<TRow, Cell> Of)> _columns = [];

    public TableBuilder<TRow> Text(string column, string description, Func<TRow, string?> of, ColumnType type = ColumnType.Text)
    {
        _columns.Add((new Column(column, type, "", description), row => new Cell(null, of(row))));
        return this;
    }

    public TableBuilder<TRow> Number(
        string column,
        string unit,
        string description,
        Func<TRow, double?> of,
        ColumnType type = ColumnType.Number
    )
    {
        _columns.Add(
            (new Column(column, type, unit, description), row => new Cell(
                of(row) is { } value && double.IsFinite(value) ? value : null,
                null
            ))
        );
        return this;
    }

    public TableBuilder<TRow> Whole(string column, string description, Func<TRow, long?> of) =>
        Number(column, "", description, row => of(row), ColumnType.Whole);

    /// <summary>A column of 1 and 0.</summary>
    public TableBuilder<TRow> Flag(string column, string description, Func<TRow, bool?> of) =>
        Whole(column, description, row => of(row) is { } holds ? (holds ? 1 : 0) : null);

    public Table Build() =>
        new(name, [.. _columns.Select(each => each.Column)], rows.Select(row => _columns.Select(each => each.Of(row)).ToArray()));
}
