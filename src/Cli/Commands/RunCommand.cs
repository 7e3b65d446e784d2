using System.CommandLine;
using System.Reflection;
using SwarmActors.Cli.Labs;
using SwarmActors.Cli.Output;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Recording.Journal;
using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Files;
using SwarmActors.Supervisors.Clocks;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Supervisors.Runs;
using SwarmActors.Supervisors.Stress;

namespace SwarmActors.Cli.Commands;

internal sealed class RunCommand : Subcommand
{
    private const int RehearsalTicks = 20;

    private readonly ScenarioInput _scenario = new();
    private readonly Option<string> _out = new("--out")
    {
        Description = "Where to record. Default: runs/NAME-DATE-TIME.db",
        HelpName = "RUN.db",
    };
    private readonly Option<bool> _noRecord = new("--no-record") { Description = "Write no file." };
    private readonly Option<bool> _realTime = new("--realtime")
    {
        Description = "Follow the clock and draw the floor, instead of running flat out.",
    };
    private readonly Option<string> _lab = LabInput.Option("Run on this lab's real cars and tracker.");
    private readonly Option<bool> _arm = LabInput.Arm();
    private readonly Option<bool> _injectFaults = new("--inject-faults")
    {
        Description = "With --lab: let the scenario's faults strike real hardware.",
    };

    public RunCommand(Terminal terminal)
        : base("run", "Run a scenario and record it.", terminal) =>
        Takes([.. _scenario.Symbols, _out, Force, _noRecord, _realTime, _lab, _arm, _injectFaults, Json]);

    private static string Version =>
        typeof(RunCommand).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion ?? "";

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var given = await _scenario.LoadAsync(args, Terminal, stop);
        if (args.GetValue(_lab) is not { } labPath)
        {
            return args.GetValue(_arm)
                ? throw new BadInputException("swarm run", "--arm is for real cars. Add --lab with a lab file, or remove it.")
                : await RunTrialAsync(args, given, ChoosePath(args, given), lab: null, stop);
        }

        if (!given.Loaded.Scenario.Faults.IsEmpty && !args.GetValue(_injectFaults))
        {
            throw new BadInputException(
                "swarm run",
                "the scenario has faults, and this run has real hardware. Add --inject-faults if you mean it, or --set 'faults=[]'."
            );
        }

        var (file, run) = LabInput.Play(labPath, given.Loaded.Scenario, Terminal);
        given = given.In(file);
        var path = ChoosePath(args, given);
        foreach (var line in TextReport.Of(run))
            await Terminal.Error.WriteLineAsync(line);

        using var lab = new LabSession(run, Terminal);
        Scenario trial;
        await using (var engine = await Engine.StartAsync())
        {
            await RehearseAsync(engine, given.Loaded.Scenario, given.Behaviours, stop);
            trial = await new Preparation(lab, file.Path, args.GetValue(_arm), Terminal).RunAsync(engine, stop);
        }

        return await RunTrialAsync(
            args,
            given with
            {
                Loaded = new LoadedScenario(trial, given.Loaded.Warnings),
            },
            path,
            lab,
            stop
        );
    }

    // Compiling the tick's code takes several ticks' time. A simulated rehearsal gets that done before any deadline.
    private static Task<RunSummary> RehearseAsync(
        Engine engine,
        Scenario scenario,
        BehaviourCatalogue behaviours,
        CancellationToken stop
    ) =>
        engine.RunAsync(
            scenario with
            {
                Duration = scenario.Rate.SecondsIn(RehearsalTicks),
            },
            new RunOptions { Behaviours = behaviours },
            stop
        );

    private async Task<int> RunTrialAsync(
        ParseResult args,
        GivenScenario given,
        string? path,
        LabSession? lab,
        CancellationToken stop
    )
    {
        var (loaded, behaviours, source, _) = given;
        var scenario = loaded.Scenario;
        var realTime = args.GetValue(_realTime) || lab is not null;
        var startedAt = TimeProvider.System.GetLocalNow();
        var display = new ProgressDisplay(Terminal, scenario, "running", scenario.LastTick, drawFloor: realTime);
        var mishaps = new Mishaps(scenario);
        var auditor = lab is null && (Auditor.IsPutToTheTest(scenario) || !scenario.Guarded) ? new Auditor(scenario) : null;
        var options = new RunOptions
        {
            Clock = realTime ? new Metronome(TimeProvider.System) : null,
            Record = path is null
                ? null
                : new RunStarted(RunFormat.Version, Version, startedAt, realTime, scenario, source, loaded.DriveDeviation),
            Behaviours = behaviours,
            Watch = (frame, _) =>
            {
                display.Note(frame);
                mishaps.Note(frame);
                auditor?.Note(frame);
            },
        };

        options = lab?.Driving(scenario, options, isTrial: true) ?? options;
        var summary = await display.WhileAsync(() => RunAsync(scenario, options, path, args.GetValue(Force), stop));
        auditor?.Conclude(summary);
        var report = new RunReport(scenario, summary, realTime, path, loaded.DriveDeviation) { Violations = auditor?.Violations };
        if (args.GetValue(Json))
            Terminal.Print(JsonReport.Of(report));
        else
            Terminal.Print(TextReport.Of(report));

        var kept = path is null ? "" : ", and the file keeps what was saved before";
        if (summary.Reason is { } reason)
            Terminal.Complain(path ?? scenario.Name, $"{reason.TrimEnd('.')}. The cars were stopped{kept}.");
        foreach (var mishap in mishaps.Describe())
            Terminal.Warn(scenario.Name, mishap);
        return summary.Outcome == Outcome.Failed || summary.Tally.Contacts > 0 || auditor?.Violations.Count > 0
            ? ExitStatus.Failed
            : ExitStatus.Done;
    }

    private static async Task<RunSummary> RunAsync(
        Scenario scenario,
        RunOptions options,
        string? path,
        bool replace,
        CancellationToken stop
    )
    {
        using var journal = path is null ? null : OutputFile.CreateJournal(path, replace);
        await using var engine = await Engine.StartAsync(akka => journal?.AddTo(akka));
        if (options.Clock is not null && options.Hardware is null)
            await RehearseAsync(engine, scenario, options.Behaviours, stop);

        return await engine.RunAsync(scenario, options, stop);
    }

    private string? ChoosePath(ParseResult args, GivenScenario given)
    {
        var path = args.GetValue(_out);
        if (args.GetValue(_noRecord))
        {
            return path is null
                ? null
                : throw new BadInputException("swarm run", "--out and --no-record contradict each other. Keep one.");
        }

        if (path is null)
            return OutputFile.FreeRunPath(given.Loaded.Scenario.Name, TimeProvider.System.GetLocalNow());

        OutputFile.CheckFree(path, args.GetValue(Force), given.Files);
        return path;
    }
}
