using System.CommandLine;
using System.Reflection;
using SwarmActors.Cli.Output;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Recording.Journal;
using SwarmActors.Scenarios.Files;
using SwarmActors.Supervisors.Clocks;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Supervisors.Runs;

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

    public RunCommand(Terminal terminal)
        : base("run", "Run a scenario and record it.", terminal) =>
        Takes([.. _scenario.Symbols, _out, Force, _noRecord, _realTime, Json]);

    private static string Version =>
        typeof(RunCommand).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion ?? "";

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var (loaded, behaviours, source, inputs) = await _scenario.LoadAsync(args, Terminal, stop);
        var scenario = loaded.Scenario;
        var realTime = args.GetValue(_realTime);
        var startedAt = TimeProvider.System.GetLocalNow();
        var path = ChoosePath(args, scenario, startedAt, inputs);
        var display = new ProgressDisplay(Terminal, scenario, "running", scenario.LastTick, drawFloor: realTime);
        var mishaps = new Mishaps(scenario);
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
            },
        };

        var summary = await display.WhileAsync(() => RunAsync(scenario, options, path, args.GetValue(Force), stop));
        var report = new RunReport(scenario, summary, realTime, path, loaded.DriveDeviation);
        if (args.GetValue(Json))
            Terminal.Print(JsonReport.Of(report));
        else
            Terminal.Print(TextReport.Of(report));

        var kept = path is null ? "" : ", and the file keeps what was saved before";
        if (summary.Reason is { } reason)
            Terminal.Complain(path ?? scenario.Name, $"{reason.TrimEnd('.')}. The cars were stopped{kept}.");
        foreach (var mishap in mishaps.Describe())
            Terminal.Warn(scenario.Name, mishap);
        return summary.Outcome == Outcome.Failed || summary.Tally.Contacts > 0 ? ExitStatus.Failed : ExitStatus.Done;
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

        // Compiling the tick's code takes several ticks' time. A simulated rehearsal gets that done before any deadline.
        if (options.Clock is not null)
        {
            await engine.RunAsync(
                scenario with
                {
                    Duration = scenario.Rate.SecondsIn(RehearsalTicks),
                },
                new RunOptions { Behaviours = options.Behaviours },
                stop
            );
        }

        return await engine.RunAsync(scenario, options, stop);
    }

    private string? ChoosePath(ParseResult args, Scenario scenario, DateTimeOffset now, ImmutableArray<string> inputs)
    {
        var path = args.GetValue(_out);
        if (args.GetValue(_noRecord))
        {
            return path is null
                ? null
                : throw new BadInputException("swarm run", "--out and --no-record contradict each other. Keep one.");
        }

        if (path is null)
            return OutputFile.FreeRunPath(scenario.Name, now);

        OutputFile.CheckFree(path, args.GetValue(Force), inputs);
        return path;
    }
}
