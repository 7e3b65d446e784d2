namespace SwarmActors.Scenarios.Schemas;

/// <summary>What the readers asked of one document, by the paths that messages use.</summary>
internal sealed class Questions
{
    public List<(string Group, string Key)> Keys { get; } = [];

    public List<(string Path, Form Form)> Forms { get; } = [];

    /// <summary>For each key that had to be there, a value that it could have.</summary>
    public Dictionary<(string Group, string Key), string> Examples { get; } = [];
}

/// <summary>One way in which a reader takes a value.</summary>
internal abstract record Form
{
    public sealed record Word(string Spelling) : Form;

    public sealed record Number(double Least, double Most, bool IsWhole) : Form;

    public sealed record Pair(double Least, double Most) : Form;

    public sealed record Flag : Form;

    public sealed record Text : Form;

    public sealed record List : Form;

    public sealed record Group : Form;

    /// <summary>A group whose keys are the user's own.</summary>
    public sealed record Open : Form;
}
