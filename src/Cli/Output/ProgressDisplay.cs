using System.Collections.Concurrent;
using Spectre.Console;
using Spectre.Console.Rendering;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Trials.Operators;

namespace SwarmActors.Cli.Output;

/// <summary>
/// Shows the progress of a pass over a run's frames: redrawn on a screen, or as a line every two seconds in a log. The work only
/// stores its newest frame here, so a slow terminal cannot delay a tick.
/// </summary>
internal sealed class ProgressDisplay(Terminal terminal, Scenario scenario, string activity, int lastTick, bool drawFloor)
    : IProgressDisplay
{
    private static readonly TimeSpan RedrawInterval = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(2);

    private readonly Alerts _alerts = new(scenario);
    private readonly ConcurrentQueue<string> _messages = [];
    private volatile Frame? _newest;

    public void Note(Frame frame)
    {
        _newest = frame;
        foreach (var alert in _alerts.In(frame))
            ShowMessage(alert);
    }

    public void ShowMessage(string message) => _messages.Enqueue(Problem.WithoutControlCharacters(message));

    public IEnumerable<Frame> Noting(IEnumerable<Frame> frames, CancellationToken stop)
    {
        foreach (var frame in frames)
        {
            stop.ThrowIfCancellationRequested();
            Note(frame);
            yield return frame;
        }
    }

    public async Task<T> WhileAsync<T>(Func<Task<T>> work)
    {
        // Drawing blocks on the terminal, so it has a thread of its own and takes none from the actors.
        var task = Task.Run(work);
        await Task.Factory.StartNew(
            () => ShowUntil(task),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        return await task;
    }

    private void ShowUntil(Task task)
    {
        if (terminal.Screen is not { } screen)
        {
            var logAt = LogInterval;
            for (var start = TimeProvider.System.GetTimestamp(); WaitAndFlush(task, terminal.Error.WriteLine);)
            {
                if (TimeProvider.System.GetElapsedTime(start) < logAt)
                    continue;
                terminal.Error.WriteLine(Status());
                logAt += LogInterval;
            }

            return;
        }

        var floor = drawFloor ? new TerminalFloorView(scenario, screen.Profile.Width - 1, screen.Profile.Height - 3) : null;
        screen
            .Live(Render(floor))
            .AutoClear(!drawFloor)
            .Start(live =>
            {
                while (WaitAndFlush(task, Overwrite))
                    live.UpdateTarget(Render(floor));
                live.UpdateTarget(Render(floor));
            });

        // A message is written over the picture, so each line is padded to the full width.
        void Overwrite(string alert)
        {
            foreach (var part in alert.Chunk(screen.Profile.Width - 1))
                screen.WriteLine(new string(part).PadRight(screen.Profile.Width - 1));
        }
    }

    /// <summary>
    /// Waits for up to one redraw interval and writes the queued messages. Returns whether the work is still running.
    /// </summary>
    private bool WaitAndFlush(Task task, Action<string> write)
    {
        var isDone = Task.WaitAny([task], RedrawInterval) >= 0;
        while (_messages.TryDequeue(out var alert))
            write(alert);
        return !isDone;
    }

    private IRenderable Render(TerminalFloorView? floor) =>
        floor is null ? new Text(Status()) : new Rows(floor.Draw(_newest), new Text(Status()));

    private string Status() =>
        _newest is { } frame
            ? $"{activity} {scenario.Name}: {scenario.Rate.SecondsIn(frame.Tick):0.00} of {scenario.Rate.SecondsIn(lastTick):0.##} s{(frame.Notes.Circumstances.Stop ? ", braking" : frame.Notes.IsDisarmed ? ", STOPPED" : "")}"
            : $"{activity} {scenario.Name}: starting";
}
