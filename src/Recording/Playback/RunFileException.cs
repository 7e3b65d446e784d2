namespace SwarmActors.Recording.Playback;

/// <summary>A file cannot be read as a run. The message gives the cause and the remedy.</summary>
public sealed class RunFileException(string path, string message) : Exception(message)
{
    public string Path { get; } = path;
}
