namespace SwarmActors.Studies.Reports;

/// <summary>Counts in sentences.</summary>
internal static class Plural
{
    /// <summary>For example "1 car" or "1,000 cars".</summary>
    public static string Count(long number, string noun) => $"{number:N0} {noun}{(number == 1 ? "" : "s")}";
}
