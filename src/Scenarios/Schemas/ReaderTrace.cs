namespace SwarmActors.Scenarios.Schemas;

/// <summary>The keys and value forms that the readers requested from one document, by the paths that messages use.</summary>
internal sealed class ReaderTrace
{
    public List<(string Group, string Key)> Keys { get; } = [];

    public List<(string Path, ValueForm Form)> Forms { get; } = [];

    /// <summary>An example value for each required key.</summary>
    public Dictionary<(string Group, string Key), string> Examples { get; } = [];
}

/// <summary>One form in which a reader accepts a value.</summary>
internal abstract record ValueForm
{
    public sealed record Keyword(string Spelling) : ValueForm;

    public sealed record Number(double Least, double Most, bool IsWhole) : ValueForm;

    public sealed record Pair(double Least, double Most) : ValueForm;

    public sealed record Flag : ValueForm;

    public sealed record Text : ValueForm;

    public sealed record List : ValueForm;

    public sealed record Group : ValueForm;

    /// <summary>A group whose keys are the user's own.</summary>
    public sealed record OpenGroup : ValueForm;
}
