namespace SwarmActors.Dashboard.Serving;

/// <summary>Which of the embedded pages a server has.</summary>
/// <param name="Home">The file that its address opens.</param>
/// <param name="MaxMessageBytes">Of one message from the page.</param>
public sealed record Site(string Home, int MaxMessageBytes)
{
    public static Site Dashboard { get; } = new("index.html", MaxMessageBytes: 2048);

    /// <summary>Its messages hold typed answers.</summary>
    public static Site Participant { get; } = new("participant.html", MaxMessageBytes: 16_384);

    /// <summary>The file for a request's path; null for the other site's page.</summary>
    internal string? FileAt(string? path) =>
        path is not ['/', _, ..] ? Home
        : path.EndsWith(".html", StringComparison.Ordinal) && path[1..] != Home ? null
        : path[1..];
}
