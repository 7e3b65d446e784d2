using SwarmActors.Cli.Clusters;
using SwarmActors.Cli.Labs;
using SwarmActors.Cli.Output;
using SwarmActors.Core.Acts;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Dashboard.Live;
using SwarmActors.Recording.Playback;
using SwarmActors.Scenarios.Files;
using SwarmActors.Supervisors.Clocks;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Supervisors.Resuming;
using SwarmActors.Supervisors.Runs;
using SwarmActors.Supervisors.Stress;

namespace SwarmActors.Cli.Trials;

/// <summary>Takes one trial through its steps: gathering the cluster, catching up with the past, preparing the lab, and the run.</summary>
/// <param name="studio">Null if no dashboard can be open.</param>
/// <param name="armsItself">Whether a script has confirmed beforehand that real cars may move.</param>
internal sealed class Conductor(TrialPlan plan, ClusterSession? cluster, LiveStudio? studio, bool armsItself, Terminal terminal)
{
    private Chronicle _chronicle = new(plan.Start.Scenario);
    private Session? _session = studio?.Open(plan.Start.Scenario, plan.Terms);
    private readonly Auditor? _auditor =
        plan is { Lab: null, Start.Scenario: var scenario } && (Auditor.IsPutToTheTest(scenario) || !scenario.Guarded)
            ? new Auditor(scenario)
            : null;

    private readonly DriveRecorder _drives = DriveRecorder.ForMarksOf(plan.Path);

    // Whether the run that is resumed ended with the lab's emergency stop latched.
    private bool _wasLabDisarmed;

    public async Task<RunReport> RunAsync(CancellationToken stop)
    {
        foreach (var line in plan.Lab is null ? [] : TextReport.Of(plan.Lab.Run))
            await terminal.Error.WriteLineAsync(line);

        await (cluster?.Hub.GatherAsync(stop) ?? Task.CompletedTask);
        var past = plan.CutShort is { } cutShort ? await CatchUpAsync(cutShort, stop) : null;
        using var lab = plan.Lab is null ? null : new LabSession(plan.Lab.Run, terminal, armsItself);
        var scenario = lab is null ? plan.Start.Scenario : await PrepareAsync(lab, stop);

        var display = new ProgressDisplay(terminal, scenario, "running", scenario.LastTick, drawFloor: plan.Start.RealTime);
        var mishaps = new Mishaps();
        var options = OptionsFor(scenario, stop) with
        {
            Watch = (frame, _) =>
            {
                Note(frame, display);
                mishaps.Note(frame);
            },
        };
        options = lab?.Driving(scenario, options, isTrial: true, display) ?? options;
        var summary = await display.WhileAsync(() => PlayAsync(scenario, past?.CarryOn(options) ?? options, display, stop));
        _auditor?.Conclude(summary);
        var report = new RunReport(_chronicle.Scenario, summary, plan.Start.RealTime, plan.Path, plan.Start.DriveDeviation)
        {
            Violations = _auditor?.Violations,
            Homes = _chronicle.Homes,
            Meetings = _chronicle.Encounters.Meetings,
            MarksFiles = _drives.Files,
            TimeAxis = _chronicle.TimeAxis,
            Copies = cluster?.Copies ?? [],
            Mishaps =
            [
                .. mishaps.Describe(_chronicle.Scenario),
                .. Mishaps.OfTheClock(summary.Tally, _chronicle.TimeAxis),
                .. _chronicle.Homes.HaveChanged && !plan.Start.RealTime ? [Mishaps.Moved] : Array.Empty<string>(),
            ],
        };
        _session?.End(TextReport.Headline(report));
        return report;
    }

    private RunOptions OptionsFor(Scenario scenario, CancellationToken stop) =>
        new()
        {
            Clock = !plan.Start.RealTime
                ? null
                : _session?.Holding(new Metronome(TimeProvider.System), stop) ?? new Metronome(TimeProvider.System),
            Record = plan.Path is null
                ? null
                : plan.Start with
                {
                    Scenario = scenario,
                    StartedAt = TimeProvider.System.GetLocalNow(),
                },
            Behaviours = plan.Behaviours,
            Workers = cluster?.Hub,
            Desk = studio,
        };

    private void Note(Frame frame, ProgressDisplay display)
    {
        display.Note(frame);
        _chronicle.Note(frame);
        _auditor?.Note(frame);
    }

    private async Task<Resumption> CatchUpAsync(RecordedRun run, CancellationToken stop)
    {
        var display = new ProgressDisplay(terminal, run.Scenario, "catching up with", run.Summary.Tally.Ticks, drawFloor: false);
        var isHalted = false;
        var options = new RunOptions
        {
            Behaviours = plan.Behaviours,
            Watch = (frame, _) =>
            {
                Note(frame, display);
                isHalted = frame.Notes.Circumstances.IsHalted;
                _wasLabDisarmed = frame.Notes.Readings?.Armed == false;
                _session?.Note(frame);
            },
        };
        await using var engine = await Engine.StartAsync();
        var past = await display.WhileAsync(() =>
            Resumption.PrepareAsync(engine, run, options, TimeProvider.System.GetLocalNow(), stop)
        );
        run.Dispose();
        if (isHalted)
        {
            (
                studio
                ?? throw new BadInputException(run.Path, "its emergency stop is latched. Add --ui, and arm the cars there.")
            ).Stop();
        }

        return past.Divergence is { } divergence
            ? throw new BadInputException(
                run.Path,
                $"this run cannot be resumed: {TextReport.Of(divergence, run.Scenario)}. Use the version ({run.Start.ToolVersion}) and plug-ins that recorded it, or another copy."
            )
            : past;
    }

    private async Task<Scenario> PrepareAsync(LabSession lab, CancellationToken stop)
    {
        if (_wasLabDisarmed)
            lab.Station.Disarm();
        studio?.Attach(lab.Station);
        lab.IsPageOpen = () => studio?.IsPageOpen == true;
        var preparation = new Preparation(lab, plan.Lab!.File.Path, _drives, terminal);
        await using var engine = await Engine.StartAsync();
        if (cluster is not null)
            await terminal.Error.WriteLineAsync("warming the nodes up");

        await RehearseAsync(engine, stop);
        if (plan.CutShort is not null)
        {
            await preparation.ResumeAsync(stop);
            return plan.Start.Scenario;
        }

        var trial = await preparation.RunAsync(stop);
        await lab.WarmUpAsync(engine, trial, plan.Behaviours);
        trial = plan.Start.Scenario.Cars[^1].IsSpare ? trial.WithSpares() : trial;
        _chronicle = new Chronicle(trial);
        _session = studio?.Open(trial, plan.Terms);
        return trial;
    }

    private async Task<RunSummary> PlayAsync(
        Scenario scenario,
        RunOptions options,
        ProgressDisplay display,
        CancellationToken stop
    )
    {
        using var journal = plan.OpenJournal();
        await using var engine = await Engine.StartAsync(akka => journal?.AddTo(akka));
        if (plan is { Start.RealTime: true, Lab: null })
            await RehearseAsync(engine, stop);

        // A run that is stopped has ended. One that has not been taken up yet must stay as it is, to be resumed later.
        if (plan.CutShort is not null)
            stop.ThrowIfCancellationRequested();

        Task<RunSummary> Run() => engine.RunAsync(scenario, options, stop);
        return await (cluster?.ShowAsync(scenario.Name, plan.Path, _chronicle.Homes, display, Run) ?? Run());
    }

    private Task RehearseAsync(Engine engine, CancellationToken stop) =>
        engine.RehearseAsync(plan.Start.Scenario, new RunOptions { Behaviours = plan.Behaviours, Workers = cluster?.Hub }, stop);
}
