using SwarmActors.Dashboard.Live;
using SwarmActors.Dashboard.Serving;
using SwarmActors.Trials.Operators;

namespace SwarmActors.Trials;

/// <summary>Runs a trial with its dashboard, and then each further trial that the page asks for.</summary>
internal sealed class DashboardRunLoop(LiveDashboard dashboard, DashboardServer server, IOperatorUi ui)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    // A page that is being reloaded reconnects within this time.
    private static readonly TimeSpan ReloadTime = TimeSpan.FromSeconds(3);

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

        while (await RunOneAsync(plan, run, stop) is { IsCompleted: true } request && !stop.IsCancellationRequested)
            plan = next(plan, await request);
    }

    /// <summary>
    /// Runs one trial. Returns the page's request for the next, as a task that is incomplete if there was no request.
    /// </summary>
    private async Task<Task<string?>> RunOneAsync(
        TrialPlan plan,
        Func<TrialPlan, CancellationToken, Task> run,
        CancellationToken stop
    )
    {
        var request = new TaskCompletionSource<string?>();
        using var trialEnd = CancellationTokenSource.CreateLinkedTokenSource(stop);
        dashboard.NewRunRequested += OnRequest;
        try
        {
            await run(plan, trialEnd.Token);
            await KeepOpenAsync(trialEnd.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return request.Task;
        }
        catch (OperationCanceledException) when (request.Task.IsCompleted && !stop.IsCancellationRequested)
        {
            return request.Task;
        }
        finally
        {
            dashboard.NewRunRequested -= OnRequest;
        }

        void OnRequest(string? builtIn)
        {
            if (request.TrySetResult(builtIn))
                _ = trialEnd.CancelAsync();
        }
    }

    // Keeps the dashboard open after a trial. Unattended, it does so only while a page is open, so that a script gets its result.
    private async Task KeepOpenAsync(CancellationToken trialEnd)
    {
        if (trialEnd.IsCancellationRequested || (!ui.IsAttended && server.Viewers == 0))
            return;

        ui.ShowMessage($"The dashboard stays until Ctrl-C{(ui.IsAttended ? "" : ", or until its last page is closed")}.");
        for (
            var timeWithoutViewers = TimeSpan.Zero;
            ui.IsAttended || timeWithoutViewers < ReloadTime;
            timeWithoutViewers = server.Viewers == 0 ? timeWithoutViewers + PollInterval : TimeSpan.Zero
        )
        {
            await Task.Delay(PollInterval, trialEnd);
        }
    }
}
