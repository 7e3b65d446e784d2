namespace SwarmActors.Studies.Statistics;

/// <summary>Holm's correction, which bounds the chance of any false finding within a family of tests.</summary>
internal static class Holm
{
    /// <summary>The corrected p-values, in the same order. A missing one is no test, and does not count.</summary>
    public static double?[] Correct(IReadOnlyList<double?> family)
    {
        var ascending = family.Index().Where(each => each.Item is not null).OrderBy(each => each.Item).ToList();
        var corrected = new double?[family.Count];
        var greatest = 0.0;
        foreach (var (rank, (index, p)) in ascending.Index())
            corrected[index] = greatest = Math.Max(greatest, Math.Min(1, (ascending.Count - rank) * p!.Value));
        return corrected;
    }
}
