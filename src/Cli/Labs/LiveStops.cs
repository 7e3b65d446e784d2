namespace SwarmActors.Cli.Labs;

/// <summary>The emergency stops that would work now. Ctrl-C always does.</summary>
/// <param name="RosTopic">Null if the lab has none.</param>
internal sealed record LiveStops(StandardInput Input, bool IsPageOpen, string? RosTopic)
{
    /// <summary>Null unless Ctrl-C is all that is left.</summary>
    public string? Warning =>
        Others.Any()
            ? null
            : "only Ctrl-C can stop the cars, because standard input is closed. Run this in a terminal, or add --ui and open the page.";

    private IEnumerable<string> Others =>
        new[]
        {
            Input switch
            {
                StandardInput.Keyboard => "any key in this terminal",
                StandardInput.Stream => "a byte on standard input",
                _ => null,
            },
            IsPageOpen ? "STOP on the dashboard" : null,
            RosTopic is null ? null : $"true on {RosTopic}",
        }.OfType<string>();

    public override string ToString() =>
        $"Emergency stops: {string.Join(", ", Others.Append("Ctrl-C"))}.{(Input == StandardInput.Closed ? " No key is one." : "")}";
}

internal enum StandardInput
{
    Keyboard,
    Stream,
    Closed,
}
