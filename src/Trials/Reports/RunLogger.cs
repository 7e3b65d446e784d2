using Microsoft.Extensions.Logging;
using SwarmActors.Scenarios.Files;
using SwarmActors.Trials.Files;

namespace SwarmActors.Trials.Reports;

/// <summary>
/// Keeps the newest lines of a run's log, to be saved if the run fails, and shows the lines of the chosen levels.
/// </summary>
/// <param name="shownFrom">The lowest level that is shown. Information and above is always kept.</param>
/// <param name="show">Shows one line. It must not block.</param>
internal sealed class RunLogger(LogLevel shownFrom, Action<string> show, TimeProvider time) : ILogger
{
    private const int MaxLines = 10_000;

    private readonly Queue<string> _lines = [];

    public bool IsEnabled(LogLevel logLevel) => logLevel >= shownFrom || logLevel >= LogLevel.Information;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        if (!IsEnabled(logLevel))
            return;
        string[] lines =
        [
            Problem.WithoutControlCharacters(
                $"{time.GetLocalNow():yyyy-MM-dd HH:mm:ss.fff} {logLevel.ToString().ToLowerInvariant()}: {formatter(state, exception)}"
            ),
            .. exception is null ? [] : ExceptionText.LinesOf(exception),
        ];
        foreach (var line in lines)
        {
            Keep(line);
            if (logLevel >= shownFrom)
                show(line);
        }
    }

    /// <summary>
    /// Writes NAME.log beside NAME.db, or under the next free name. Returns its path, or null if it cannot be written.
    /// </summary>
    public string? SaveBeside(string run)
    {
        var path = OutputFile.FreeAfter(Path.ChangeExtension(run, ".log"));
        try
        {
            lock (_lines)
            {
                OutputFile.Write(
                    path,
                    replace: false,
                    string.Concat(_lines.Prepend($"swarm {ToolVersion.Text}").Select(line => line + '\n'))
                );
            }

            return path;
        }
        catch (Exception error) when (error is IOException or BadInputException)
        {
            // The run may have failed because the disk is full, and its own message says so.
            return null;
        }
    }

    private void Keep(string line)
    {
        lock (_lines)
        {
            _lines.Enqueue(line);
            if (_lines.Count > MaxLines)
                _lines.Dequeue();
        }
    }
}
