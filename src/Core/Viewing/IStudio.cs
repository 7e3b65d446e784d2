namespace SwarmActors.Core.Viewing;

/// <summary>What a dashboard shows: a live run, a recorded one, or one on another node.</summary>
public interface IStudio
{
    IViewer Admit();
}

/// <summary>One open page. Its two calls may come from different threads at once.</summary>
public interface IViewer : IDisposable
{
    /// <summary>The whole update while there is no run to show.</summary>
    static byte[] Idle => [.. """{"type":"idle"}"""u8];

    /// <summary>Takes one message of JSON from the page.</summary>
    void Hear(string message);

    /// <summary>What the page has not seen, as of now: what happened in between is skipped. JSON begins with a brace.</summary>
    IReadOnlyList<byte[]> Update();
}
