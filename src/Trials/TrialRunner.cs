using Microsoft.Extensions.Logging;
using SwarmActors.Core.Acts;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Dashboard.Live;
using SwarmActors.Recording.Journal;
using SwarmActors.Recording.Playback;
using SwarmActors.Recording.Verdicts;
using SwarmActors.Scenarios.Files;
using SwarmActors.Supervisors.Clocks;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Supervisors.Resuming;
using SwarmActors.Supervisors.Runs;
using SwarmActors.Supervisors.Verification;
using SwarmActors.Trials.Clusters;
using SwarmActors.Trials.Labs;
using SwarmActors.Trials.Operators;
using SwarmActors.Trials.Reports;

namespace SwarmActors.Trials;

/// <summary>
/// Runs one trial: it waits for the cluster's workers, recomputes the recorded part of a resumed run, prepares the lab, runs the
/// scenario and makes the report.
/// </summary>
/// <param name="dashboard">Null if no dashboard can be open.</param>
/// <param name="openLab">Opens the lab's devices, unless an earlier trial has. It returns null for a simulation.</param>
internal sealed class TrialRunner(
    TrialPlan plan,
    ClusterSession? cluster,
    LiveDashboard? dashboard,
    Func<LabSession?> openLab,
    IOperatorUi ui
)
{
    private RunHistory _history = new(plan.Start.Scenario);
    private LiveSession? _liveSession = dashboard?.Open(
        plan is { Lab: { } lab, RunToResume: null } ? lab.Run.Scenario : plan.Start.Scenario,
        plan.DashboardPermissions
    );
    private readonly SafetyInvariantChecker? _checker =
        plan is { Lab: null, Start.Scenario: var scenario } && (SafetyInvariantChecker.AppliesTo(scenario) || !scenario.Guarded)
            ? new SafetyInvariantChecker(scenario)
            : null;

    private readonly DriveRecorder _drives = DriveRecorder.ForMarksOf(plan.Path);

    // Whether the run that is resumed ended with the lab's emergency stop latched.
    private bool _wasLabDisarmed;
    private JournalFile? _journal;

    /// <summary>The lowest level of the run's log that is shown to the operator.</summary>
    public LogLevel LogLevel { get; init; } = LogLevel.None;

    public async Task<RunReport> RunAsync(CancellationToken stop)
    {
        if (plan.Path is not null)
            JournalWarmUp.Begin(plan.Start);

        foreach (var line in plan.Lab is null ? [] : TrialText.Of(plan.Lab.Run))
            ui.ShowMessage(line);

        await (cluster?.GatewayNode.AwaitWorkersAsync(stop) ?? Task.CompletedTask);
        var resumption = plan.RunToResume is { } recorded ? await CatchUpAsync(recorded, stop) : null;
        var lab = openLab();
        try
        {
            var scenario = lab is null ? plan.Start.Scenario : await PrepareLabAsync(lab, stop);
            return await RunAndReportAsync(scenario, lab, resumption, stop);
        }
        finally
        {
            lab?.EndTrial();
        }
    }

    private async Task<RunReport> RunAndReportAsync(
        Scenario scenario,
        LabSession? lab,
        Resumption? resumption,
        CancellationToken stop
    )
    {
        var display = ui.CreateProgressDisplay(scenario, "running", scenario.LastTick, drawFloor: plan.Start.RealTime);
        var warnings = new RunWarnings();
        var logger = new RunLogger(LogLevel, display.ShowMessage, TimeProvider.System);
        var options = OptionsFor(scenario, stop) with
        {
            Logger = logger,
            Watch = (frame, _) =>
            {
                Note(frame, display);
                plan.Watch?.Invoke(frame, _history.Scenario);
                warnings.Note(frame);
            },
        };
        options = lab?.PrepareToDrive(scenario, options, isTrial: true, display) ?? options;
        dashboard?.Lab?.Phase = LabPhase.Running;
        var summary = await display.WhileAsync(() =>
            RecordAndRunAsync(scenario, resumption?.Resume(options) ?? options, display, stop)
        );
        _checker?.Conclude(summary);
        var report = new RunReport(_history.Scenario, summary, plan.Start.RealTime, plan.Path, plan.Start.DriveDeviation)
        {
            Violations = _checker?.Violations,
            ShutInCars = _checker?.ShutInCars ?? [],
            Homes = _history.Homes,
            Meetings = _history.Encounters.Meetings,
            Cues = _history.Events.Cues.Results,
            Verdict = Verdict.Of(_history.Events, summary, isCutShort: false),
            MarksFiles = _drives.Files,
            TimeAxis = _history.TimeAxis,
            Copies = cluster?.Copies ?? [],
            IsFileUnfinished = _journal?.CloseFailure is not null,
            Warnings =
            [
                .. new[] { _journal?.CloseFailure }.OfType<string>(),
                .. warnings.Describe(_history.Scenario),
                .. RunWarnings.AboutTimeline(_history.Scenario, summary),
                .. RunWarnings.AboutTiming(summary.Tally, _history.TimeAxis),
                .. _history.Homes.HaveChanged && !plan.Start.RealTime
                    ? [RunWarnings.CarsMovedBetweenNodes]
                    : Array.Empty<string>(),
            ],
        };
        _liveSession?.End(report.Verdict, plan.Path);
        dashboard?.Lab?.Phase = LabPhase.Finished;
        return report.HasFailed && plan.Path is { } path ? report with { LogFile = logger.SaveBeside(path) } : report;
    }

    private RunOptions OptionsFor(Scenario scenario, CancellationToken stop) =>
        new()
        {
            Clock = !plan.Start.RealTime
                ? null
                : _liveSession?.Pausable(new WallClock(TimeProvider.System), stop) ?? new WallClock(TimeProvider.System),
            Record = plan.Path is null
                ? null
                : plan.Start with
                {
                    Scenario = scenario,
                    StartedAt = TimeProvider.System.GetLocalNow(),
                },
            Behaviours = plan.Behaviours,
            Workers = cluster?.GatewayNode,
            Console = dashboard,
            EndedBy = () => _liveSession?.IsEndRequested == true ? StopSource.Dashboard : StopSource.Terminal,
        };

    private void Note(Frame frame, IProgressDisplay display)
    {
        display.Note(frame);
        _history.Note(frame);
        _checker?.Note(frame);
    }

    private async Task<Resumption> CatchUpAsync(RecordedRun run, CancellationToken stop)
    {
        var display = ui.CreateProgressDisplay(run.Scenario, "catching up with", run.Summary.Tally.Ticks, drawFloor: false);
        var isHalted = false;
        var options = new RunOptions
        {
            Behaviours = plan.Behaviours,
            Watch = (frame, _) =>
            {
                Note(frame, display);
                isHalted = frame.Notes.Circumstances.IsHalted;
                _wasLabDisarmed = frame.Notes.Readings?.Armed == false;
                _liveSession?.AddFrame(frame);
            },
        };
        await using var engine = await Engine.StartAsync();
        var resumption = await display.WhileAsync(() =>
            Resumption.PrepareAsync(engine, run, options, TimeProvider.System.GetLocalNow(), stop)
        );
        run.Dispose();
        if (isHalted)
        {
            if (dashboard is null)
                throw new BadInputException(run.Path, "its emergency stop is latched. Add --ui, and arm the cars there.");
            dashboard.Stop();
        }

        return resumption.Divergence is { } divergence
            ? throw new BadInputException(
                run.Path,
                $"this run cannot be resumed: {TrialText.Of(divergence, run.Scenario)}. Use the version ({run.Start.ToolVersion}) and plug-ins that recorded it, or another copy."
            )
            : resumption;
    }

    private async Task<Scenario> PrepareLabAsync(LabSession lab, CancellationToken stop)
    {
        if (_wasLabDisarmed)
            lab.HardwareInterface.Disarm();
        dashboard?.Lab?.Failure = null;
        dashboard?.Lab?.IsResuming = plan.RunToResume is not null;
        var preparation = new TrialPreparation(lab, plan.Lab!.File.Path, _drives, dashboard, ui);
        await using var engine = await Engine.StartAsync();
        if (cluster is not null)
            ui.ShowMessage("warming up the nodes");

        await WarmUpAsync(engine, stop);
        await lab.WarmUpAsync(lab.Run.Scenario, plan.Behaviours);
        if (plan.RunToResume is not null)
        {
            await preparation.ResumeAsync(stop);
            return plan.Start.Scenario;
        }

        var trial = await preparation.RunAsync(stop);
        trial = plan.Start.Scenario.Cars is [.., { IsSpare: true }] ? trial.WithSpares() : trial;
        _history = new RunHistory(trial);
        _liveSession = dashboard?.Open(trial, plan.DashboardPermissions);
        return trial;
    }

    private async Task<RunSummary> RecordAndRunAsync(
        Scenario scenario,
        RunOptions options,
        IProgressDisplay display,
        CancellationToken stop
    )
    {
        using var journal = _journal = plan.OpenJournal();
        await using var engine = await Engine.StartAsync(akka => journal?.AddTo(akka));
        if (plan is { Start.RealTime: true, Lab: null })
            await WarmUpAsync(engine, stop);

        // Starting the run now would record its end. A run that has not been resumed yet must stay cut short, so that it can be
        // resumed later.
        if (plan.RunToResume is not null)
            stop.ThrowIfCancellationRequested();

        Task<RunSummary> Run() => engine.RunAsync(scenario, options, stop);
        return await (cluster?.RunWithCopiesAsync(scenario.Name, plan.Path, _history.Homes, display, Run) ?? Run());
    }

    private Task WarmUpAsync(Engine engine, CancellationToken stop) =>
        engine.WarmUpAsync(
            plan.Start.Scenario,
            new RunOptions { Behaviours = plan.Behaviours, Workers = cluster?.GatewayNode },
            stop
        );
}
