using System.CommandLine;
using SwarmActors.Cli.Output;
using SwarmActors.Core.Runs;
using SwarmActors.Episodes;
using SwarmActors.Episodes.Protocol;
using SwarmActors.Scenarios.Files;
using SwarmActors.Trials.Files;

namespace SwarmActors.Cli.Commands;

internal sealed class EnvCommand : Subcommand
{
    private readonly ScenarioOptions _scenario = new();
    private readonly Option<double?> _step = StepOption();
    private readonly Option<string> _out = new("--out") { Description = "Record each episode in this folder.", HelpName = "DIR" };
    private readonly Option<string> _suggest = Choice(
        "--suggest",
        "Add to each reply what this built-in controller would do, for imitation.",
        Baselines.Names
    );
    private readonly Option<bool> _packedScan = new("--packed-scan")
    {
        Description = "Give the scan as base64 of 32-bit floats, which is faster.",
    };
    private readonly Option<double?> _timeout = TimeoutOption("Fail if the controller is silent for this long. Default: never");

    public EnvCommand(Terminal terminal)
        : base("env", "Let your own controller drive the wheelchair, over JSON Lines on standard input and output.", terminal) =>
        Takes([.. _scenario.Symbols, _step, _out, _suggest, _packedScan, _timeout]);

    public static Option<double?> StepOption() =>
        Number(
            "--step",
            "SECONDS",
            $"For how long each command holds. Default: {EpisodePlan.UsualStep}, or a benchmark scene's",
            min: 0.001,
            max: 10
        );

    public static Option<double?> TimeoutOption(string description) =>
        Number("--timeout", "SECONDS", description, min: 0.01, max: 86_400);

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var (input, output) = Terminal.OpenPipes();
        var given = await _scenario.LoadAsync(args, Terminal, stop);
        var first = EpisodePlan.Of(given.Loaded.Scenario, args.GetValue(_step), given.Source);
        var suggester = args.GetValue(_suggest) is { } name ? Baselines.Named(name) : null;
        if (suggester is not null && first.Scenario.ChairGoal is null)
            throw new BadInputException("--suggest", "a built-in controller needs a goal. Give the wheelchair one.");

        var folder = args.GetValue(_out);
        if (folder is not null)
            OutputFile.CheckFolder(folder);

        var episodes = new ScenarioEpisodes(first, given.WithSeed, folder);
        await using var host = await EpisodeHost.StartAsync(given.Behaviours);
        using var session = new ProtocolSession(host, episodes, suggester, args.GetValue(_packedScan));
        var server = new ProtocolServer(session, input, output, TimeProvider.System)
        {
            Timeout = args.GetValue(_timeout) is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
        };
        try
        {
            await server.ServeAsync(stop);
            return ExitStatus.Done;
        }
        finally
        {
            if (!session.IsOver && episodes.Last is { Result.Summary.Outcome: Outcome.Stopped or Outcome.Failed } last)
            {
                Terminal.Warn(
                    "swarm env",
                    $"the last episode was not finished. {(last.Plan.Path is { } path ? $"It is kept in {path}" : "With --out it would be kept")}."
                );
            }
        }
    }
}
