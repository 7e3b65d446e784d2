using SwarmActors.Cli.Output;
using SwarmActors.Clustering.Workers;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Cli.Clusters;

/// <summary>Draws the floor in a dashboard node's terminal.</summary>
internal sealed class TerminalScreen(Terminal terminal, Newsline news) : IScreen
{
    private TaskCompletionSource<bool>? _over;

    public void Begin(Scenario scenario)
    {
        var over = _over = new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously);
        news.Display = new ProgressDisplay(terminal, scenario, "watching", scenario.LastTick, drawFloor: true);
        _ = news.Display.WhileAsync(() => over.Task);
    }

    public void Show(Frame frame) => news.Display?.Note(frame);

    public void Clear()
    {
        news.Display = null;
        _over?.TrySetResult(true);
    }
}
