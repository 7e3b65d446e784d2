using SwarmActors.Core.Runs;
using SwarmActors.Recording.Playback;

namespace SwarmActors.Cli.Output;

/// <summary>Reads a run's frames with its progress on the terminal, and warns afterwards if its time axis is in doubt.</summary>
internal static class RunReading
{
    public static async Task<T> WithProgressAsync<T>(
        RecordedRun run,
        Terminal terminal,
        Func<IEnumerable<Frame>, T> read,
        CancellationToken stop
    )
    {
        var display = new ProgressDisplay(terminal, run.Scenario, "reading", run.Summary.Tally.Ticks, drawFloor: false);
        var timeAxis = new TickClockCheck(run.Scenario.Rate);
        var result = await display.WhileAsync(() => Task.FromResult(read(timeAxis.Noting(display.Noting(run.Frames(), stop)))));
        if (timeAxis.Warning is { } doubt)
            terminal.Warn(run.Path, doubt);
        return result;
    }

    public static string Describe(RecordedRun run) =>
        $"a run of {run.Scenario.Name} that lasted {run.Scenario.Rate.SecondsIn(run.Summary.Tally.Ticks):0.00} s";
}
