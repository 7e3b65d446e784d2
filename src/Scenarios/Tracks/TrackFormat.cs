namespace SwarmActors.Scenarios.Tracks;

/// <summary>What the user has said of a file of tracks. Whatever is null is to be told from the file.</summary>
/// <param name="Columns">The columns' names in order, with commas between.</param>
/// <param name="Spelt">How the user would give one of these, from its name and a value.</param>
public sealed record TrackFormat(double? Fps, string? Unit, string? Columns, Func<string, string, string> Spelt);
