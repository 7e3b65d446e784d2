using System.CommandLine;
using SwarmActors.Cli.Output;
using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Files;
using SwarmActors.Trials.Files;

namespace SwarmActors.Cli.Commands;

internal sealed class NewCommand : Subcommand
{
    private const string DefaultTemplate = "head-on";

    private readonly Argument<string> _name = new("NAME") { Description = "A built-in to copy, or a name of your own." };
    private readonly Option<string> _from = new("--from")
    {
        Description = $"The built-in to copy under your own name. Default: {DefaultTemplate}",
        HelpName = "BUILT-IN",
        CompletionSources = { ScenarioOptions.BuiltIns },
    };
    private readonly Option<string> _out = new("--out")
    {
        Description = "The file to write. Default: NAME.yaml",
        HelpName = "FILE",
    };

    public NewCommand(Terminal terminal)
        : base("new", "Start a scenario file from a built-in.", terminal) => Takes(_name, _from, _out, Force);

    protected override Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var file = new NewFile(args.GetRequiredValue(_name), "swarm new");
        var from = args.GetValue(_from) ?? (BuiltInScenarios.Names.Contains(file.Name) ? file.Name : DefaultTemplate);
        var template = BuiltInScenarios.Find(from)
            ?? throw new BadInputException(
                $"--from {from}",
                $"there is no such built-in. {SpellingSuggester.Suggest(from, BuiltInScenarios.Names)}"
            );

        var path = args.GetValue(_out) ?? file.Path;
        OutputFile.CheckFree(path, args.GetValue(Force));
        OutputFile.Write(path, args.GetValue(Force), file.TextFrom(template.Text, from));
        Terminal.Print([$"Wrote {path}, a copy of {from}. Edit it, and give it to `swarm check` or `swarm run`."]);
        return Task.FromResult(ExitStatus.Done);
    }
}
