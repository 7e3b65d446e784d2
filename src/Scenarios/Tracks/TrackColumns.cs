using System.Text.RegularExpressions;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Scenarios.Tracks;

/// <summary>The column index of each value in a file of tracks.</summary>
/// <param name="When">A frame's number, or seconds if <paramref name="IsTimed"/>.</param>
/// <param name="Unit">Of x and y, if the header gives it.</param>
internal sealed partial record TrackColumns(
    int Id,
    int When,
    int X,
    int Y,
    bool IsTimed = false,
    int? Kind = null,
    int? Heading = null,
    string? Unit = null
)
{
    public int Width => 1 + new[] { Id, When, X, Y, Kind ?? 0, Heading ?? 0 }.Max();

    /// <summary>The name of one of these columns, if it occurs twice in the header.</summary>
    public string? DuplicateName { get; private init; }

    /// <summary>
    /// Finds the columns from the first header that names them all, or else by a guess that no header contradicts.
    /// </summary>
    public static TrackColumns? Detect(List<IEnumerable<string>> headers, List<TableCell[]> rows)
    {
        if (headers.Select(Named).FirstOrDefault(named => named is not null) is { } columns)
            return columns;

        var partial = headers.Select(NamesIn).Where(names => names.Count == rows[0].Length).ToList();
        return
            Guessed(rows) is { } guess && partial.TrueForAll(names => Agrees(names, "x", guess.X) && Agrees(names, "y", guess.Y))
            ? guess with
            {
                Unit = partial.Select(names => UnitOf(names[guess.X])).FirstOrDefault(unit => unit is not null),
            }
            : null;

        static bool Agrees(List<Match> names, string word, int index) => (IndexOf(names, word) ?? index) == index;
    }

    /// <summary>Null unless they name an id, a frame or time, x and y.</summary>
    public static TrackColumns? Named(IEnumerable<string> header)
    {
        var names = NamesIn(header);
        return
            (Find("id", "name", "person", "pedestrian"), Find("frame", "fr") ?? Find("t", "time"), Find("x"), Find("y"))
                is ({ } id, { } when, { } x, { } y)
            ? new TrackColumns(
                id,
                when,
                x,
                y,
                Find("frame", "fr") is null,
                Find("kind", "label"),
                Find("heading", "psi"),
                UnitOf(names[x])
            )
            {
                DuplicateName = new[] { id, when, x, y }
                    .Select(index => WordOf(names[index]))
                    .FirstOrDefault(word => names.Count(name => WordOf(name) == word) > 1),
            }
            : null;

        int? Find(params string[] words) => IndexOf(names, words);
    }

    // Where spaces separate the columns, the unit of "x (m)" comes as a word of its own.
    private static List<Match> NamesIn(IEnumerable<string> header)
    {
        var names = new List<string>();
        foreach (var word in header)
        {
            if (word is ['(' or '[', ..] && names is [_, ..])
                names[^1] += $" {word}";
            else
                names.Add(word);
        }

        return names.ConvertAll(name => Name().Match(name.ToLowerInvariant()));
    }

    private static int? IndexOf(List<Match> names, params string[] words) =>
        names.FindIndex(name => words.Contains(WordOf(name))) is var index and >= 0 ? index : null;

    private static string WordOf(Match name) => name.Groups["word"].Value;

    private static string? UnitOf(Match name) => name.Groups["unit"] is { Success: true } unit ? unit.Value : null;

    /// <summary>The usual layouts of files without a header. Null if the rows fit none, or more than one.</summary>
    private static TrackColumns? Guessed(List<TableCell[]> rows)
    {
        TrackColumns[] layouts = rows[0].Length switch
        {
            4 or 5 => [new(Id: 0, When: 1, X: 2, Y: 3), new(Id: 1, When: 0, X: 2, Y: 3)],
            8 when rows.TrueForAll(row => row is [_, _, _, { Number: 0 }, ..]) => [new(Id: 1, When: 0, X: 2, Y: 4)],
            _ => [],
        };
        if (!rows.TrueForAll(row => row.Take(2).All(cell => cell.Number is not { } number || double.IsInteger(number))))
            return null;

        // With the id and the frame swapped, a track would jump from person to person. So the layout with the shortest steps
        // wins.
        return layouts.Select(layout => (Layout: layout, Step: layout.MeanStep(rows))).OrderBy(each => each.Step).ToList() switch
        {
            [var only] => only.Layout,
            [var best, var other] when 1.5 * best.Step < other.Step => best.Layout,
            _ => null,
        };
    }

    // Such as x, x_est, x/cm and x (m).
    [GeneratedRegex(@"^(?<word>[a-z]+)(_est)?([ _/(\[]+((?<unit>m|cm|mm)|s)[)\]]?)?$")]
    private static partial Regex Name();

    private double MeanStep(List<TableCell[]> rows) =>
        rows.Where(row => row.Length >= Width)
            .GroupBy(row => row[Id].Number)
            .Select(track => track.OrderBy(row => row[When].Number).ToList())
            .SelectMany(track =>
                track.Zip(track.Skip(1), (a, b) =>
                    Math.Abs(a[X].Number - b[X].Number ?? 0) + Math.Abs(a[Y].Number - b[Y].Number ?? 0)
                )
            )
            .DefaultIfEmpty(double.PositiveInfinity)
            .Average();
}
