namespace SwarmActors.Scenarios.Tracks;

/// <summary>The format options that the user gave for a file of tracks. Any that is null is detected from the file.</summary>
/// <param name="Columns">The columns' names in order, with commas between.</param>
/// <param name="FormatOption">Formats an option's name and value as the user would write them, for messages.</param>
public sealed record TrackFormat(double? Fps, string? Unit, string? Columns, Func<string, string, string> FormatOption);
