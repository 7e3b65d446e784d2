using System.CommandLine;
using System.CommandLine.Parsing;
using SwarmActors.Cli.Output;
using SwarmActors.Cli.Studies;
using SwarmActors.Core.Behaviours;
using SwarmActors.Episodes;
using SwarmActors.Episodes.Benchmarking;
using SwarmActors.Scenarios.Files;
using SwarmActors.Trials.Files;

namespace SwarmActors.Cli.Commands;

internal sealed class BenchmarkCommand : Subcommand
{
    private const double UsualTimeout = 10;
    private const string PageName = "report.html";
    private const string TableName = "episodes.csv";

    private readonly Argument<string> _builtIn = new("CONTROLLER")
    {
        Description = $"A built-in controller: {string.Join(", ", Baselines.Names)}.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string> _command = new("--command")
    {
        Description = "Instead: a program that speaks the protocol of `swarm env`, with its arguments.",
        HelpName = "COMMAND",
    };
    private readonly Option<string> _out = new("--out")
    {
        Description = "Write a page, a table and the run of each failure to this folder.",
        HelpName = "DIR",
    };
    private readonly Option<string> _scenes = new("--scenes")
    {
        Description = $"Only some of {string.Join(", ", Suite.Scenes.Select(scene => scene.Name))}.",
        HelpName = "A,B",
    };
    private readonly Option<string> _baselines = new("--baselines")
    {
        Description = "The built-ins to compare with, or none. Default: all",
        HelpName = "A,B",
    };
    private readonly Option<double?> _episodes = Number(
        "--episodes",
        "N",
        "Episodes of each scene, instead of the suite's.",
        1,
        100_000,
        isWhole: true
    );
    private readonly Option<double?> _seed = Number(
        "--seed",
        "N",
        "The first seed, instead of the suite's.",
        0,
        1e15,
        isWhole: true
    );
    private readonly Option<double?> _timeout = EnvCommand.TimeoutOption(
        $"Fail if the program is silent for this long. Default: {UsualTimeout}"
    );

    private readonly BatchOptions _batch = new(keepsResults: true);

    public BenchmarkCommand(Terminal terminal)
        : base("benchmark", "Score a wheelchair controller on a fixed suite of crowds, beside the baselines.", terminal) =>
        Takes(_builtIn, _command, _out, Force, _scenes, _baselines, _episodes, _seed, _timeout, _batch.Cluster, Json);

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var command = args.GetValue(_command) is { } line ? CommandLineParser.SplitCommandLine(line).ToList() : [];
        var builtIn = args.GetValue(_builtIn) is { } given ? NameAmong(Baselines.Names, given, "CONTROLLER") : null;
        if (builtIn is null == (command.Count == 0))
        {
            throw new BadInputException(
                "swarm benchmark",
                "give either a built-in controller, such as mpc, or --command with your own."
            );
        }

        var name = builtIn ?? Problem.WithoutControlCharacters($"\"{string.Join(' ', command)}\"");
        var cases = CasesIn(args);
        var baselines = NamesIn(args, _baselines, [.. Baselines.Names, "none"]).Except([name, "none"]).ToList();
        var folder = args.GetValue(_out);
        CheckFolder(folder, args.GetValue(Force));

        await using var batch = await _batch.StartAsync(args, plugins: null, Terminal);
        await batch.AwaitWorkersAsync(stop);
        var host = new EpisodeHost(batch.Runner.Engine, BehaviourCatalogue.BuiltIn);
        var runner = new BenchmarkRunner(host, cases, folder) { MayReplace = args.GetValue(Force) };
        var running = RunAllAsync();
        await batch.WhileAsync(running, "episodes", () => runner.Finished, cases.Length * (1 + baselines.Count));

        // What was finished is reported, however the rest ended.
        var failure = running.Exception?.InnerException is ControllerException error ? error.Message : null;
        if (runner.Finished > 0)
        {
            Report(
                args,
                new BenchmarkReport(name, runner.Scores, CaveatOf(args, running.IsCompletedSuccessfully, failure)),
                isComplete: running.IsCompletedSuccessfully
            );
        }

        if (failure is not null && runner.Scores is [.., { IsComplete: false } last])
        {
            var kept = last.Replay is null
                ? "With --out it would be kept"
                : $"It is kept in {Path.Combine(folder!, last.Replay)}";
            throw new ControllerException($"{failure}. That was in {last.Scene} with seed {last.Seed}. {kept}");
        }

        await running;
        batch.Complete();
        return ExitStatus.Done;

        async Task RunAllAsync()
        {
            if (builtIn is not null)
            {
                await runner.RunAsync(batch.Runner, builtIn, recordsFailures: true, stop);
            }
            else
            {
                using var process = new ControllerProcess(command);
                await process.RunAsync(host, runner, name, TimeSpan.FromSeconds(args.GetValue(_timeout) ?? UsualTimeout), stop);
            }

            foreach (var baseline in baselines)
                await runner.RunAsync(batch.Runner, baseline, recordsFailures: false, stop);
        }
    }

    private static string NameAmong(ImmutableArray<string> known, string given, string where) =>
        known.FirstOrDefault(name => name.Equals(given, StringComparison.OrdinalIgnoreCase))
        ?? throw new BadInputException(where, $"{given} is not known. {SpellingSuggester.Suggest(given, known)}");

    /// <summary>The names that an option lists, or all if it is not given.</summary>
    private static ImmutableArray<string> NamesIn(ParseResult args, Option<string> option, ImmutableArray<string> known) =>
        args.GetValue(option) is { } list
            ? [.. list.Split(',', StringSplitOptions.TrimEntries).Select(name => NameAmong(known, name, option.Name))]
            : known;

    private static void CheckFolder(string? folder, bool force)
    {
        if (folder is null)
            return;

        OutputFile.CheckFolder(folder);
        OutputFile.CheckFree(Path.Combine(folder, PageName), force);
        OutputFile.CheckFree(Path.Combine(folder, TableName), force);
    }

    private ImmutableArray<(SuiteScene Scene, long Seed)> CasesIn(ParseResult args)
    {
        var names = NamesIn(args, _scenes, [.. Suite.Scenes.Select(scene => scene.Name)]);
        var firstSeed = (long?)args.GetValue(_seed) ?? Suite.FirstSeed;
        return
        [
            .. from scene in Suite.Scenes
            where names.Contains(scene.Name)
            from number in Enumerable.Range(0, (int?)args.GetValue(_episodes) ?? scene.Episodes)
            select (scene, firstSeed + number),
        ];
    }

    private string? CaveatOf(ParseResult args, bool isComplete, string? failure) =>
        !isComplete ? $"The benchmark is incomplete: {failure ?? "it was interrupted"}."
        : IsGiven(args, _episodes) || IsGiven(args, _seed)
            ? "These are not the suite's own episodes, so compare them only with each other."
        : null;

    private void Report(ParseResult args, BenchmarkReport report, bool isComplete)
    {
        var folder = args.GetValue(_out);
        if (folder is not null)
        {
            OutputFile.Write(Path.Combine(folder, TableName), args.GetValue(Force), report.ToCsv());
            OutputFile.Write(Path.Combine(folder, PageName), args.GetValue(Force), report.ToHtml());
        }

        if (!args.GetValue(Json))
        {
            var closing = folder is null
                ? "Add --out DIR for a page, and the replay of each failure."
                : $"Wrote {Path.Combine(folder, PageName)}, which lists each failure with its replay.";
            Terminal.Print([
                .. report.ToLines(),
                .. report.Caveat is { } caveat && isComplete ? [caveat] : Array.Empty<string>(),
                closing,
            ]);
        }
        else if (isComplete)
        {
            Terminal.Print(report.ToJson());
        }
    }
}
