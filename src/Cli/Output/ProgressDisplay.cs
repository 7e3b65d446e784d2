using System.Collections.Concurrent;
using Spectre.Console;
using Spectre.Console.Rendering;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Trials.Operators;

namespace SwarmActors.Cli.Output;

/// <summary>
/// Shows how far some work over a run's frames has got: redrawn on a screen, and as a line now and then in a log. The work
/// only leaves its newest frame here, so a slow terminal cannot hold a tick up.
/// </summary>
internal sealed class ProgressDisplay(Terminal terminal, Scenario scenario, string activity, int lastTick, bool drawFloor)
    : IProgressDisplay
{
    private static readonly TimeSpan Redraw = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LogEvery = TimeSpan.FromSeconds(2);

    private readonly Alerts _alerts = new(scenario);
    private readonly ConcurrentQueue<string> _unsaid = [];
    private volatile Frame? _newest;

    public void Note(Frame frame)
    {
        _newest = frame;
        foreach (var alert in _alerts.In(frame))
            ShowMessage(alert);
    }

    public void ShowMessage(string news) => _unsaid.Enqueue(Problem.Harmless(news));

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
            var logAt = LogEvery;
            for (var start = TimeProvider.System.GetTimestamp(); Await(task, terminal.Error.WriteLine); )
            {
                if (TimeProvider.System.GetElapsedTime(start) < logAt)
                    continue;
                terminal.Error.WriteLine(Status());
                logAt += LogEvery;
            }

            return;
        }

        var floor = drawFloor ? new FloorView(scenario, screen.Profile.Width - 1, screen.Profile.Height - 3) : null;
        screen
            .Live(Render(floor))
            .AutoClear(!drawFloor)
            .Start(live =>
            {
                while (Await(task, Overwrite))
                    live.UpdateTarget(Render(floor));
                live.UpdateTarget(Render(floor));
            });

        // An alert is written where the picture stood, so it must cover the whole of each line.
        void Overwrite(string alert)
        {
            foreach (var part in alert.Chunk(screen.Profile.Width - 1))
                screen.WriteLine(new string(part).PadRight(screen.Profile.Width - 1));
        }
    }

    /// <summary>Waits a moment, passes on the alerts, and gives whether the work is still going on.</summary>
    private bool Await(Task task, Action<string> say)
    {
        var isDone = Task.WaitAny([task], Redraw) >= 0;
        while (_unsaid.TryDequeue(out var alert))
            say(alert);
        return !isDone;
    }

    private IRenderable Render(FloorView? floor) =>
        floor is null ? new Text(Status()) : new Rows(floor.Draw(_newest), new Text(Status()));

    private string Status() =>
        _newest is { } frame
            ? $"{activity} {scenario.Name}: {scenario.Rate.SecondsIn(frame.Tick):0.00} of {scenario.Rate.SecondsIn(lastTick):0.##} s{(frame.Notes.Circumstances.Stop ? ", braking" : frame.Notes.IsDisarmed ? ", STOPPED" : "")}"
            : $"{activity} {scenario.Name}: starting";
}
