using System.CommandLine;
using SwarmActors.Cli.Output;

namespace SwarmActors.Cli.Commands;

internal sealed class CheckCommand : Subcommand
{
    private readonly ScenarioInput _scenario = new();

    public CheckCommand(Terminal terminal)
        : base("check", "Report every problem in a scenario, without running it.", terminal) =>
        Takes([.. _scenario.Symbols, Json]);

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var loaded = (await _scenario.LoadAsync(args, Terminal, stop)).Loaded;
        if (args.GetValue(Json))
            Terminal.Print(JsonReport.Of(loaded));
        else
            Terminal.Print(TextReport.Of(loaded));
        return ExitStatus.Done;
    }
}
