namespace SwarmActors.Scenarios.Files;

/// <summary>A place in what someone wrote. Lines and columns count from 1; line 0 means the whole file or option.</summary>
public readonly record struct SourceLocation(string File, int Line = 0, int Column = 0)
{
    public override string ToString() =>
        Line > 0 ? $"{File}:{Line}:{Column}"
        : File is "" ? "\"\""
        : File;
}

/// <summary>Something wrong with the input, with its cause and its remedy. A warning does not stop a run.</summary>
public sealed record Problem(SourceLocation At, string Message, bool IsWarning = false)
{
    /// <summary>
    /// Replaces control characters. Messages quote the input, which must not be able to send escape codes to a terminal.
    /// </summary>
    public static string WithoutControlCharacters(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) ? '\uFFFD' : c));

    public override string ToString() => WithoutControlCharacters($"{At}: {(IsWarning ? "warning: " : "")}{Message}");
}

/// <summary>Collects problems, so that people see all of them at once.</summary>
public sealed class Problems
{
    // More problems than this are usually one mistake repeated, and would hide it.
    private const int MaxKept = 200;

    private readonly List<Problem> _found = [];

    // The values of IsWarning for which problems were dropped.
    private readonly HashSet<bool> _truncatedKinds = [];

    /// <summary>The files that were opened while reading.</summary>
    public List<string> Files { get; } = [];

    /// <summary>Records what the readers ask for. Null unless a schema is being generated.</summary>
    internal Schemas.ReaderTrace? Trace { get; init; }

    public int Errors { get; private set; }

    /// <summary>Whether there are more errors than are shown, so that it is no use reading on.</summary>
    public bool IsFull => Errors > MaxKept;

    public void Error(SourceLocation at, string message)
    {
        Keep(new Problem(at, message));
        Errors++;
    }

    public void Warn(SourceLocation at, string message) => Keep(new Problem(at, message, IsWarning: true));

    /// <summary>File by file, from top to bottom.</summary>
    public ImmutableArray<Problem> InOrder() =>
        [
            .. _found.GroupBy(problem => problem.At.File).SelectMany(file => file.OrderBy(p => (p.At.Line, p.At.Column))),
            .. _truncatedKinds.Select(isWarning => new Problem(
                new SourceLocation(_found[^1].At.File),
                $"there are more {(isWarning ? "warnings" : "problems")}, which are not shown.",
                isWarning
            )),
        ];

    private void Keep(Problem problem)
    {
        if (_found.Contains(problem))
            return;

        // Errors and warnings are counted apart, so that no error is hidden behind warnings.
        if (_found.Count(kept => kept.IsWarning == problem.IsWarning) < MaxKept)
            _found.Add(problem);
        else
            _truncatedKinds.Add(problem.IsWarning);
    }
}

/// <summary>The input cannot be used, and nothing has been written.</summary>
public sealed class BadInputException(ImmutableArray<Problem> problems) : Exception(string.Join('\n', problems))
{
    public BadInputException(string where, string message)
        : this(new SourceLocation(where), message) { }

    public BadInputException(SourceLocation at, string message)
        : this([new Problem(at, message)]) { }

    public ImmutableArray<Problem> Problems { get; } = problems;
}
