using System.CommandLine;
using SwarmActors.Cli.Output;
using SwarmActors.Scenarios.Schemas;

namespace SwarmActors.Cli.Commands;

internal sealed class SchemaCommand : Subcommand
{
    private readonly Argument<string> _kind = new Argument<string>("KIND")
    {
        Description = "The kind of file.",
    }.AcceptOnlyFromAmong([.. JsonSchemas.Kinds]);
    private readonly PluginOption _plugins = new();

    public SchemaCommand(Terminal terminal)
        : base("schema", "Print a JSON Schema, with which an editor completes and checks a file.", terminal) =>
        Takes(_kind, _plugins.Option);

    protected override Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        Terminal.Print(JsonSchemas.Of(args.GetRequiredValue(_kind), _plugins.Load(args, Terminal)));
        return Task.FromResult(ExitStatus.Done);
    }
}
