namespace SwarmActors.Scenarios.Files;

/// <summary>The units in which a file may give a position.</summary>
public static class LengthUnits
{
    public static ImmutableArray<string> Units { get; } = ["m", "cm", "mm"];

    /// <summary>Null for any other word.</summary>
    internal static double? MetresIn(string? unit) =>
        unit switch
        {
            "m" => 1,
            "cm" => 0.01,
            "mm" => Core.Tracking.Axes.Millimetres,
            _ => null,
        };
}
