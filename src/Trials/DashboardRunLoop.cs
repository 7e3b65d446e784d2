using SwarmActors.Dashboard.Live;
using SwarmActors.Dashboard.Serving;
using SwarmActors.Trials.Operators;

namespace SwarmActors.Trials;

/// <summary>A run with its dashboard, and the further runs that the page asks for.</summary>
internal sealed class DashboardRunLoop(LiveDashboard dashboard, DashboardServer server, IOperatorUi ui)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    // A page that is being reloaded is back within this long.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    /// <param name="next">Plans a run of the built-in with this name, or with null of the last scenario again.</param>
    public async Task RunAsync(
        TrialPlan plan,
        Func<TrialPlan, CancellationToken, Task> run,
        Func<TrialPlan, string?, TrialPlan> next,
        CancellationToken stop
    )
    {
        if (ui.IsAttended && plan.Lab is null)
        {
            ui.ShowMessage("The run starts when that page is open.");
            while (server.Viewers == 0)
                await Task.Delay(PollInterval, stop);
        }

        while (await PlayAsync(plan, run, stop) is { IsCompleted: true } wish && !stop.IsCancellationRequested)
            plan = next(plan, await wish);
    }

    /// <summary>Gives the page's wish for another run, which is not complete if it had none.</summary>
    private async Task<Task<string?>> PlayAsync(
        TrialPlan plan,
        Func<TrialPlan, CancellationToken, Task> run,
        CancellationToken stop
    )
    {
        var wish = new TaskCompletionSource<string?>();
        using var over = CancellationTokenSource.CreateLinkedTokenSource(stop);
        dashboard.Replaced += Replace;
        try
        {
            await run(plan, over.Token);
            await AwaitPagesAsync(over.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return wish.Task;
        }
        catch (OperationCanceledException) when (wish.Task.IsCompleted && !stop.IsCancellationRequested)
        {
            return wish.Task;
        }
        finally
        {
            dashboard.Replaced -= Replace;
        }

        void Replace(string? builtIn)
        {
            if (wish.TrySetResult(builtIn))
                _ = over.CancelAsync();
        }
    }

    // A script gets its result as soon as nobody is looking.
    private async Task AwaitPagesAsync(CancellationToken over)
    {
        if (over.IsCancellationRequested || (!ui.IsAttended && server.Viewers == 0))
            return;

        ui.ShowMessage($"The dashboard stays until Ctrl-C{(ui.IsAttended ? "" : ", or until its last page is closed")}.");
        for (
            var empty = TimeSpan.Zero;
            ui.IsAttended || empty < Grace;
            empty = server.Viewers == 0 ? empty + PollInterval : TimeSpan.Zero
        )
        {
            await Task.Delay(PollInterval, over);
        }
    }
}
