using Spectre.Console;
using Spectre.Console.Rendering;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Cli.Output;

/// <summary>
/// Shows how far some work over a run's frames has got: redrawn on a screen, and as a line now and then in a log. The work
/// only leaves its newest frame here, so a slow terminal cannot hold a tick up.
/// </summary>
internal sealed class ProgressDisplay(Terminal terminal, Scenario scenario, string doing, int lastTick, bool drawFloor)
{
    private static readonly TimeSpan Redraw = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LogEvery = TimeSpan.FromSeconds(2);

    private volatile Frame? _newest;

    public void Note(Frame frame) => _newest = frame;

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
            while (Task.WaitAny([task], LogEvery) < 0)
                terminal.Error.WriteLine(Status());
            return;
        }

        var floor = drawFloor ? new FloorView(scenario, screen.Profile.Width - 1, screen.Profile.Height - 3) : null;
        screen
            .Live(Render(floor))
            .AutoClear(!drawFloor)
            .Start(live =>
            {
                while (Task.WaitAny([task], Redraw) < 0)
                    live.UpdateTarget(Render(floor));
                live.UpdateTarget(Render(floor));
            });
    }

    private IRenderable Render(FloorView? floor) =>
        floor is null ? new Text(Status()) : new Rows(floor.Draw(_newest), new Text(Status()));

    private string Status() =>
        _newest is { } frame
            ? $"{doing} {scenario.Name}: {scenario.Rate.SecondsIn(frame.Tick):0.00} of {scenario.Rate.SecondsIn(lastTick):0.##} s{(frame.Notes.Circumstances.Stop ? ", braking" : "")}"
            : $"{doing} {scenario.Name}: starting";
}
