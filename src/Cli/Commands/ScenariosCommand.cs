using System.CommandLine;
using SwarmActors.Cli.Output;
using SwarmActors.Scenarios;

namespace SwarmActors.Cli.Commands;

internal sealed class ScenariosCommand(Terminal terminal) : Subcommand("scenarios", "List the built-in scenarios.", terminal)
{
    protected override Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var width = BuiltInScenarios.Names.Max(name => name.Length);
        Terminal.Print(BuiltInScenarios.Summaries().Select(scenario => $"{scenario.Name.PadRight(width)}  {scenario.Summary}"));
        return Task.FromResult(ExitStatus.Done);
    }
}
