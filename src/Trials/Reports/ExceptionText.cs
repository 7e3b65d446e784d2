using SwarmActors.Scenarios.Files;

namespace SwarmActors.Trials.Reports;

public static class ExceptionText
{
    /// <summary>An exception's message and stack trace, line by line, with control characters replaced.</summary>
    public static IEnumerable<string> LinesOf(Exception exception) =>
        $"{exception}".ReplaceLineEndings("\n").Split('\n').Select(Problem.WithoutControlCharacters);
}
