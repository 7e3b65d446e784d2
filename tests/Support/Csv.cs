using Microsoft.VisualBasic.FileIO;

namespace SwarmActors.Tests.Support;

internal static class Csv
{
    /// <summary>Reads with .NET's parser, which shares nothing with the tool's writer.</summary>
    public static List<Dictionary<string, string>> Read(string path)
    {
        using var parser = new TextFieldParser(path) { Delimiters = [","] };
        var header = parser.ReadFields()!;
        List<Dictionary<string, string>> rows = [];
        while (parser.ReadFields() is { } cells)
            rows.Add(header.Zip(cells).ToDictionary());
        return rows;
    }
}
