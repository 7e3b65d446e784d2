namespace SwarmActors.Core.Viewing;

/// <summary>The source of a dashboard's views: a live run, a recorded one, or one on another node.</summary>
public interface IStudio
{
    /// <summary>Creates the view for a page that has connected.</summary>
    IViewer Admit();
}

/// <summary>The view of one open dashboard page. Its two methods may be called from different threads at once.</summary>
public interface IViewer : IDisposable
{
    /// <summary>The whole update while there is no run to show.</summary>
    static byte[] Idle => [.. """{"type":"idle"}"""u8];

    /// <summary>Takes one message of JSON from the page.</summary>
    void Hear(string message);

    /// <summary>
    /// The messages that bring the page up to date, skipping any states in between. A JSON message begins with a brace.
    /// </summary>
    IReadOnlyList<byte[]> Update();
}
