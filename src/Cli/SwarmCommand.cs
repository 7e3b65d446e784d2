using System.CommandLine;
using System.CommandLine.Help;
using SwarmActors.Cli.Commands;
using SwarmActors.Cli.Commands.Study;
using SwarmActors.Cli.Output;
using SwarmActors.Episodes;
using SwarmActors.Recording.Playback;
using SwarmActors.Scenarios.Files;
using SwarmActors.Studies.Sweeps;
using SwarmActors.Trials.Files;

namespace SwarmActors.Cli;

/// <summary>
/// The <c>swarm</c> command: it picks the subcommand, and turns whatever goes wrong into a message and an exit status.
/// </summary>
internal static class SwarmCommand
{
    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken stop)
    {
        var root = Build(terminal);

        // Response files are switched off, so an argument that starts with @ is not read as a file of arguments.
        var parsed = root.Parse(args is [] ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var json = args.Contains("--json");
        try
        {
            ThrowIfMisused(parsed);
            var configuration = new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };
            return await parsed.InvokeAsync(configuration, stop);
        }
        catch (BadInputException invalid)
        {
            return Fail(ExitStatus.BadInput, invalid.Problems);
        }
        catch (RunFileException invalid)
        {
            return Fail(ExitStatus.BadInput, [new Problem(new SourceLocation(invalid.Path), invalid.Message)]);
        }
        catch (Exception error)
        {
            var message = error switch
            {
                OperationCanceledException => "interrupted before it had finished.",
                StudyException => error.Message,
                ControllerException => $"{error.Message}.",
                _ when WriteErrors.CauseOf(error) is { } cause => cause,
                _ =>
                    $"an unexpected error, which is a bug in swarm: {error.GetBaseException().GetType().Name}: {error.GetBaseException().Message}",
            };
            return Fail(ExitStatus.Failed, [new Problem(new SourceLocation("swarm"), message)]);
        }

        int Fail(int status, ImmutableArray<Problem> problems)
        {
            terminal.Report(problems);
            if (json)
                terminal.Print(JsonReport.Of(problems));
            return status;
        }
    }

    public static RootCommand Build(Terminal terminal)
    {
        var root = new RootCommand("Runs, records and replays a crowd of small lab cars around a powered wheelchair.")
        {
            new RunCommand(terminal),
            new CheckCommand(terminal),
            new ScenariosCommand(terminal),
            new NewCommand(terminal),
            new ReplayCommand(terminal),
            new ExportCommand(terminal),
            new PlotCommand(terminal),
            new ReportCommand(terminal),
            new SweepCommand(terminal),
            new Command("study", "Plan, run and report a whole study.")
            {
                new StudyNewCommand(terminal),
                new StudyPlanCommand(terminal),
                new StudyRunCommand(terminal),
                new StudyMarkCommand(terminal),
                new StudyReportCommand(terminal),
                new StudyExportCommand(terminal),
            },
            new TuneCommand(terminal),
            new ScoreCommand(terminal),
            new ValidateCommand(terminal),
            new StressCommand(terminal),
            new EnvCommand(terminal),
            new RosCommand(terminal),
            new BenchmarkCommand(terminal),
            new TrackCommand(terminal),
            new DoctorCommand(terminal),
            new CalibrateCommand(terminal),
            new Command("firmware", "Update the cars' firmware.") { new FirmwareFlashCommand(terminal) },
            new VirtualLabCommand(terminal),
            new Command("cluster", "Set up a lab's PCs as a cluster, and show their status.")
            {
                new ClusterInitCommand(terminal),
                new ClusterStatusCommand(terminal),
            },
            new NodeCommand(terminal),
            new SchemaCommand(terminal),
            new CompletionCommand(terminal),
        };
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples(new HelpAction());
        return root;
    }

    public static string NameOf(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{NameOf(parent)} {command.Name}" : "swarm";

    private static void ThrowIfMisused(ParseResult parsed)
    {
        if (parsed.Errors.Count == 0)
            return;

        var command = parsed.CommandResult.Command;
        var name = NameOf(command);
        if (command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [var unknown, ..])
        {
            throw new BadInputException(
                name,
                $"{unknown} is not a command. {SpellingSuggester.Suggest(unknown, command.Subcommands.Select(known => known.Name))}"
            );
        }

        if (parsed.Tokens.Select(token => token.Value).FirstOrDefault(IsUnknownOption) is { } option)
        {
            throw new BadInputException(
                name,
                $"{option} is not an option. {SpellingSuggester.Suggest(option, [.. command.Options.Select(known => known.Name), "--help"])}"
            );
        }

        throw new BadInputException([
            .. parsed.Errors.Select(error => new Problem(
                new SourceLocation(name),
                $"{error.Message.Replace("\n\t", " ")} See `{name} --help`."
            )),
        ]);

        bool IsUnknownOption(string token) => token is ['-', '-', _, ..] && command.Options.All(known => known.Name != token);
    }
}
