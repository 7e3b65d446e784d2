using Parquet;
using Parquet.Schema;

namespace SwarmActors.Recording.Export.Tables;

/// <summary>Writes a table as an Apache Parquet file. Its text is as it was given, since nothing runs it.</summary>
public static class ParquetTable
{
    private const int RowsPerGroup = 65_536;

    // The library has no other interface, and the streams here are local files.
    public static void Write(Table table, Stream output) => WriteAsync(table, output).GetAwaiter().GetResult();

    private static async Task WriteAsync(Table table, Stream output)
    {
        var fields = table.Columns.Select(column => new DataField(column.Name, TypeOf(column), isNullable: true)).ToArray();
        var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), output).ConfigureAwait(false);
        await using var closing = writer.ConfigureAwait(false);
        foreach (var rows in table.Rows.Chunk(RowsPerGroup))
        {
            using var group = writer.CreateRowGroup();
            foreach (var (index, field) in fields.Index())
            {
                var writing = table.Columns[index].Type switch
                {
                    ColumnType.Text or ColumnType.Label => group.WriteAsync(
                        field,
                        Array.ConvertAll(rows, row => row[index].Text)
                    ),
                    ColumnType.Whole => group.WriteAsync<long>(field, Array.ConvertAll(rows, row => (long?)row[index].Number)),
                    _ => group.WriteAsync<double>(field, Array.ConvertAll(rows, row => row[index].Number)),
                };
                await writing.ConfigureAwait(false);
            }
        }
    }

    private static Type TypeOf(Column column) =>
        column.Type switch
        {
            ColumnType.Text or ColumnType.Label => typeof(string),
            ColumnType.Whole => typeof(long),
            _ => typeof(double),
        };
}
