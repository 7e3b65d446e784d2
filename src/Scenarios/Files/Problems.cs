namespace SwarmActors.Scenarios.Files;

/// <summary>A place in what someone wrote. Lines and columns count from 1; line 0 means the whole file or option.</summary>
public readonly record struct Location(string File, int Line = 0, int Column = 0)
{
    public override string ToString() => Line == 0 ? File : $"{File}:{Line}:{Column}";
}

/// <summary>Something wrong with the input, with its cause and its remedy. A warning does not stop a run.</summary>
public sealed record Problem(Location At, string Message, bool IsWarning = false)
{
    /// <summary>Messages quote the input, which must not be able to steer a terminal.</summary>
    public static string Harmless(string text) => string.Concat(text.Select(c => char.IsControl(c) ? '\uFFFD' : c));

    public override string ToString() => Harmless($"{At}: {(IsWarning ? "warning: " : "")}{Message}");
}

/// <summary>Collects problems, so that people see all of them at once.</summary>
public sealed class Problems
{
    // Beyond this, one mistake is being repeated, and the rest would only bury it.
    private const int MostKept = 200;

    private readonly List<Problem> _found = [];
    private readonly HashSet<bool> _more = [];

    /// <summary>The files that were opened on the way.</summary>
    public List<string> Files { get; } = [];

    /// <summary>Null unless a schema is being drawn up.</summary>
    internal Schemas.ReaderTrace? Questions { get; init; }

    public int Errors { get; private set; }

    /// <summary>Whether there are more errors than are shown, so that it is no use reading on.</summary>
    public bool IsFull => Errors > MostKept;

    public void Error(Location at, string message)
    {
        Keep(new Problem(at, message));
        Errors++;
    }

    public void Warn(Location at, string message) => Keep(new Problem(at, message, IsWarning: true));

    /// <summary>File by file, from top to bottom.</summary>
    public ImmutableArray<Problem> InOrder() =>
        [
            .. _found.GroupBy(problem => problem.At.File).SelectMany(file => file.OrderBy(p => (p.At.Line, p.At.Column))),
            .. _more.Select(isWarning => new Problem(
                new Location(_found[^1].At.File),
                $"there are more {(isWarning ? "warnings" : "problems")}, which are not shown.",
                isWarning
            )),
        ];

    private void Keep(Problem problem)
    {
        if (_found.Contains(problem))
            return;

        // Errors and warnings are counted apart, so that no error is hidden behind warnings.
        if (_found.Count(kept => kept.IsWarning == problem.IsWarning) < MostKept)
            _found.Add(problem);
        else
            _more.Add(problem.IsWarning);
    }
}

/// <summary>The input cannot be used, and nothing has been written.</summary>
public sealed class BadInputException(ImmutableArray<Problem> problems) : Exception(string.Join('\n', problems))
{
    public BadInputException(string where, string message)
        : this(new Location(where), message) { }

    public BadInputException(Location at, string message)
        : this([new Problem(at, message)]) { }

    public ImmutableArray<Problem> Problems { get; } = problems;
}
