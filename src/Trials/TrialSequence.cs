using SwarmActors.Dashboard.Live;
using SwarmActors.Dashboard.Serving;
using SwarmActors.Scenarios.Files;
using SwarmActors.Trials.Clusters;
using SwarmActors.Trials.Labs;
using SwarmActors.Trials.Operators;
using SwarmActors.Trials.Reports;

namespace SwarmActors.Trials;

/// <summary>
/// The entry point for running trials. It runs one plan, and then any further trials that the dashboard asks for. They share
/// the dashboard, the cluster and the lab's devices.
/// </summary>
public sealed class TrialSequence : IAsyncDisposable
{
    private readonly LiveDashboard _dashboard;
    private readonly TrialPlan _plan;
    private readonly TrialSettings _settings;
    private readonly IOperatorUi _ui;
    private ClusterSession? _cluster;
    private LabSession? _lab;

    /// <exception cref="BadInputException">The plan has faults and real hardware, and the settings do not allow that.</exception>
    public TrialSequence(TrialPlan plan, TrialSettings settings, IOperatorUi ui)
    {
        if (plan.Lab is not null && !plan.Start.Scenario.Faults.IsEmpty && !settings.AllowsFaultsInLab)
        {
            throw new BadInputException(
                "swarm run",
                $"the scenario has faults, and this run has real hardware. Add --inject-faults if you mean it{(plan.RunToResume is null ? ", or --set 'faults=[]'" : "")}."
            );
        }

        _plan = plan;
        _settings = settings;
        _ui = ui;
        _dashboard = new LiveDashboard(TimeProvider.System) { Lab = plan.Lab is { } lab ? new LiveLab(lab.Run) : null };
        if (plan is { DashboardPermissions.Draft: { } draft, Lab: null })
            _dashboard.Editor.Replace(draft);
    }

    /// <summary>What a <see cref="DashboardServer"/> for this session serves.</summary>
    public LiveDashboard Dashboard => _dashboard;

    /// <summary>Makes this process the gateway of a cluster, whose workers then host the cars. Call it at most once.</summary>
    /// <param name="path">The cluster file.</param>
    public void OpenCluster(string path) => _cluster = new ClusterSession(path, _plan.Behaviours, _dashboard, _ui);

    /// <param name="server">Null if this process serves no page. Then exactly one trial is run.</param>
    /// <param name="onReport">Gets each trial's report as soon as that trial has ended.</param>
    public Task RunAsync(DashboardServer? server, Action<RunReport> onReport, CancellationToken stop)
    {
        var dashboard = server is not null || _cluster?.HasDashboards == true ? _dashboard : null;
        var first = _plan with
        {
            DashboardPermissions = _plan.DashboardPermissions with
            {
                AllowsRunControl = server is not null && _plan.Lab is null,
                AllowsTrialControl = server is not null && _plan.Lab is not null,
                AllowsFaults = _plan.Lab is null || _settings.AllowsFaultsInLab,
            },
        };
        return server is null
            ? RunTrialAsync(first, stop)
            : new DashboardRunLoop(_dashboard, _ui).RunAsync(first, RunTrialAsync, NextPlan, stop);

        async Task RunTrialAsync(TrialPlan plan, CancellationToken stopTrial) =>
            onReport(await RunOneAsync(plan, dashboard is not null, stopTrial));
    }

    /// <summary>Runs one trial, for a caller that chooses each plan itself. A lab's devices stay open after it.</summary>
    public Task<RunReport> RunOneAsync(TrialPlan plan, bool hasPage, CancellationToken stop)
    {
        var dashboard = hasPage ? _dashboard : null;
        return new TrialRunner(plan, _cluster, dashboard, () => OpenLab(plan, dashboard), _ui)
        {
            LogLevel = _settings.LogLevel,
        }.RunAsync(stop);
    }

    /// <summary>Shows a trial's set-up on the page before it is begun, with the checks and batteries of any lab.</summary>
    public void Preview(TrialPlan plan)
    {
        _dashboard.Open(plan.Lab?.Run.Scenario ?? plan.Start.Scenario, plan.DashboardPermissions);
        OpenLab(plan, _dashboard);
    }

    /// <summary>Publishes on the lab's ROS, if it has one.</summary>
    public void PublishEvent(string text) => _lab?.HardwareInterface.Ros?.PublishEvent(text);

    public ValueTask DisposeAsync()
    {
        _lab?.Dispose();
        return _cluster?.DisposeAsync() ?? ValueTask.CompletedTask;
    }

    private LabSession? OpenLab(TrialPlan plan, LiveDashboard? dashboard)
    {
        if (plan.Lab?.Run is not { } run)
            return null;

        _dashboard.Lab?.Run = run;
        _lab?.SwitchTo(run);
        return _lab ??= new LabSession(run, _ui, _settings.HasArmFlag, dashboard);
    }

    private TrialPlan NextPlan(TrialPlan previous) => previous.Next(_dashboard.Editor.Draft, _settings.FirstPath);
}
