namespace SwarmActors.Trials.Labs;

/// <summary>The emergency stops that would work now. Ctrl-C always does.</summary>
/// <param name="OperatorStop">The description of the operator's stop control; null if that no longer works.</param>
/// <param name="RosTopic">Null if the lab has no stop topic.</param>
internal sealed record AvailableStops(string? OperatorStop, bool IsPageOpen, string? RosTopic)
{
    /// <summary>Null unless Ctrl-C is the only stop.</summary>
    public string? Warning =>
        OtherThanCtrlC.Any()
            ? null
            : "only Ctrl-C can stop the cars, because standard input is closed. Run this in a terminal, or add --ui and open the page.";

    private IEnumerable<string> OtherThanCtrlC =>
        new[]
        {
            OperatorStop,
            IsPageOpen ? "STOP on the dashboard" : null,
            RosTopic is null ? null : $"true on {RosTopic}",
        }.OfType<string>();

    public override string ToString() =>
        $"Emergency stops: {string.Join(", ", OtherThanCtrlC.Append("Ctrl-C"))}.{(OperatorStop is null ? " No key is one." : "")}";
}
