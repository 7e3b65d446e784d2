using System.CommandLine;
using Microsoft.Extensions.Logging;
using SwarmActors.Cli.Dashboards;
using SwarmActors.Cli.Labs;
using SwarmActors.Cli.Output;
using SwarmActors.Core.Acts;
using SwarmActors.Dashboard.Live;
using SwarmActors.Recording.Journal;
using SwarmActors.Scenarios.Files;
using SwarmActors.Trials;
using SwarmActors.Trials.Files;
using SwarmActors.Trials.Labs;
using SwarmActors.Trials.Reports;

namespace SwarmActors.Cli.Commands;

internal sealed class RunCommand : Subcommand
{
    private readonly ScenarioOptions _scenario = new(isOptional: true);
    private readonly Option<string> _out = new("--out")
    {
        Description = "Where to record. Default: runs/NAME-DATE-TIME.db",
        HelpName = "RUN.db",
    };
    private readonly Option<bool> _noRecord = new("--no-record") { Description = "Write no file." };
    private readonly Option<bool> _realTime = new("--realtime")
    {
        Description = "Run in real time and draw the floor, instead of running as fast as possible.",
    };
    private readonly DashboardOptions _dashboard = new();
    private readonly Option<string> _lab = LabArguments.Option("Run on this lab's real cars and tracker.");
    private readonly Option<bool> _arm = LabArguments.Arm();
    private readonly Option<bool> _injectFaults = new("--inject-faults")
    {
        Description = "With --lab: let the scenario's faults strike real hardware.",
    };
    private readonly Option<string> _cluster = new("--cluster")
    {
        Description = "Run as this cluster's gateway, with the cars hosted on its workers.",
        HelpName = "FILE",
    };
    private readonly Option<string> _resume = new("--resume")
    {
        Description = "Instead of a scenario: carry on with a run that was cut short, in its own file.",
        HelpName = "RUN.db",
    };

    private readonly Option<string> _logLevel = Choice(
        "--log-level",
        "Show the run's log on standard error, from this level up. Default: none",
        ["debug", "information", "warning", "error", "none"]
    );

    public RunCommand(Terminal terminal)
        : base("run", "Run a scenario and record it.", terminal) =>
        Takes([
            .. _scenario.Symbols,
            _out,
            Force,
            _noRecord,
            _realTime,
            _dashboard.Ui,
            _dashboard.Listen,
            _lab,
            _arm,
            _injectFaults,
            _cluster,
            _resume,
            _logLevel,
            Json,
        ]);

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        if (args.GetValue(_arm) && args.GetValue(_lab) is null)
            throw UsageError("--arm is for real cars. Add --lab with a lab file, or remove it.");

        if (!args.GetValue(_noRecord))
            JournalWarmUp.Begin();

        using var suspendStop = args.GetValue(_lab) is null ? null : new SuspendStop();
        using var plan = args.GetValue(_resume) is { } file ? PlanResumedRun(args, file) : await PlanNewRunAsync(args, stop);
        await using var session = new TrialSequence(plan, SettingsOf(args), Terminal with { SuspendStop = suspendStop });
        var hasPage = _dashboard.IsWanted(args);
        if (args.GetValue(_cluster) is { } clusterFile)
            session.OpenCluster(clusterFile);
        await using var server = hasPage ? await _dashboard.ServeAsync(args, session.Dashboard, Terminal) : null;

        RunReport? last = null;
        var hasFailed = false;
        await session.RunAsync(server, OnReport, stop);
        if (last is null)
            throw new OperationCanceledException();

        if (args.GetValue(Json))
            Terminal.Print(JsonReport.Of(last));

        return hasFailed ? ExitStatus.Failed : ExitStatus.Done;

        void OnReport(RunReport report)
        {
            last = report;
            hasFailed |= report.HasFailed;
            Terminal.Print(args.GetValue(Json) ? [] : TextReport.Of(report));
            PrintWarnings(report);
        }
    }

    private TrialSettings SettingsOf(ParseResult args) =>
        new()
        {
            HasArmFlag = args.GetValue(_arm),
            AllowsFaultsInLab = args.GetValue(_injectFaults),
            FirstPath = args.GetValue(_out) ?? args.GetValue(_resume),
            LogLevel = Enum.Parse<LogLevel>(args.GetValue(_logLevel) ?? "none", ignoreCase: true),
        };

    private void PrintWarnings(RunReport report)
    {
        if (report.Summary.Reason is { } reason)
        {
            Terminal.ReportError(
                report.File ?? report.Scenario.Name,
                $"{reason.TrimEnd('.')}. The cars were stopped{(report.File is null ? "" : ", and the file keeps what was saved before")}."
            );
        }

        foreach (var (node, _) in report.Copies.Where(copy => !copy.IsWhole))
        {
            Terminal.Warn(
                node,
                "its copy is not whole: the node was lost, or could not write. Its own terminal says which. Copy the file by hand."
            );
        }

        foreach (var warning in report.Warnings)
            Terminal.Warn(report.Scenario.Name, warning);
    }

    private static BadInputException UsageError(string message) => new("swarm run", message);

    private async Task<TrialPlan> PlanNewRunAsync(ParseResult args, CancellationToken stop)
    {
        if (!_scenario.IsGiven(args))
            throw UsageError("give a scenario file or a built-in, such as head-on. `swarm scenarios` lists them.");

        var given = await _scenario.LoadAsync(args, Terminal, stop);
        var lab = args.GetValue(_lab) is { } path ? LabLoader.Load(path, given.Loaded.Scenario, Terminal) : null;
        var (loaded, behaviours, source, files) = lab is null ? given : given.WithLab(lab.File);
        var realTime = args.GetValue(_realTime) || args.GetValue(_dashboard.Ui) || lab is not null;
        var scenario = args.GetValue(_dashboard.Ui) ? loaded.Scenario.WithSpares() : loaded.Scenario;
        var start = new RunStarted(
            RunFormat.Version,
            ToolVersion.Text,
            TimeProvider.System.GetLocalNow(),
            realTime,
            scenario,
            source,
            loaded.DriveDeviation
        );
        return new TrialPlan(start, behaviours, ChoosePath(args, start, files), lab)
        {
            MayReplace = args.GetValue(Force) && args.GetValue(_out) is not null,
            MayRename = args.GetValue(_out) is null,
            DashboardPermissions = new DashboardPermissions(behaviours) { Draft = given.Draft, Map = loaded.Map },
        };
    }

    private TrialPlan PlanResumedRun(ParseResult args, string file)
    {
        Symbol[] notForResume = [.. _scenario.Changes, _out, _noRecord, Force];
        if (Array.Find(notForResume, symbol => IsGiven(args, symbol)) is { } given)
            throw UsageError($"--resume carries on with the run's own scenario, in its own file. Leave {given.Name} out.");

        var plan = TrialPlan.Resuming(file, _scenario.Plugins.Load(args, Terminal), args.GetValue(_lab), Terminal);
        if (!plan.Start.RealTime && new[] { _realTime, _dashboard.Ui }.FirstOrDefault(args.GetValue) is { } realTimeOption)
        {
            plan.Dispose();
            throw new BadInputException(
                file,
                $"this run was in lockstep, so it cannot be resumed in real time. Leave {realTimeOption.Name} out."
            );
        }

        return plan;
    }

    private string? ChoosePath(ParseResult args, RunStarted start, ImmutableArray<string> inputs)
    {
        var path = args.GetValue(_out);
        if (args.GetValue(_noRecord))
            return path is null ? null : throw UsageError("--out and --no-record contradict each other. Keep one.");

        if (path is null)
        {
            path = OutputFile.FreeRunPath(start.Scenario.Name, start.StartedAt);
            OutputFile.CheckWritable(path);
        }
        else
        {
            OutputFile.CheckFree(
                path,
                args.GetValue(Force),
                args.GetValue(_cluster) is { } cluster ? inputs.Add(cluster) : inputs
            );
        }

        return path;
    }
}
