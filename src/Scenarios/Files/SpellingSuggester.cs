namespace SwarmActors.Scenarios.Files;

public static class SpellingSuggester
{
    /// <summary>A remedy for a word that is not among the known ones: the one probably meant, or else all of them.</summary>
    public static string Suggest(string word, IEnumerable<string> known)
    {
        var typed = word.ToLowerInvariant();
        var choices = known.ToList();
        var nearest = choices.MinBy(choice => Distance(typed, choice.ToLowerInvariant()));
        var likely =
            nearest is not null && Distance(typed, nearest.ToLowerInvariant()) <= Math.Max(1, nearest.Length / 3)
                ? nearest
                : choices.Find(choice => choice.StartsWith(typed + "_", StringComparison.Ordinal));
        return likely is null ? $"Use one of: {string.Join(", ", choices)}." : $"Did you mean {likely}?";
    }

    /// <summary>The edit distance: letters added, dropped, changed or swapped with their neighbour.</summary>
    private static int Distance(string a, string b)
    {
        if (a.Length > 2 * b.Length + 2)
            return a.Length;

        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                edits[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                            edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }

        return edits[a.Length, b.Length];
    }
}
