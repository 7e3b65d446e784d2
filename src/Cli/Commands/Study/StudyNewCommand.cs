using System.CommandLine;
using SwarmActors.Cli.Output;
using SwarmActors.Scenarios.Protocols;
using SwarmActors.Trials.Files;

namespace SwarmActors.Cli.Commands.Study;

internal sealed class StudyNewCommand : Subcommand
{
    private readonly Argument<string> _name = new("NAME")
    {
        Description = "The study's name.",
        DefaultValueFactory = _ => "pilot",
    };
    private readonly Option<string> _out = new("--out")
    {
        Description = "The file to write. Default: NAME.yaml",
        HelpName = "FILE",
    };

    public StudyNewCommand(Terminal terminal)
        : base("new", "Start a protocol file.", terminal) => Takes(_name, _out, Force);

    protected override Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var file = new NewFile(args.GetRequiredValue(_name), "swarm study new");
        var path = args.GetValue(_out) ?? file.Path;
        OutputFile.CheckFree(path, args.GetValue(Force));
        OutputFile.Write(path, args.GetValue(Force), file.TextFrom(ProtocolFile.Template, "pilot"));
        Terminal.Print([$"Wrote {path}. Edit it, and give it to `swarm study plan` or `swarm study run`."]);
        return Task.FromResult(ExitStatus.Done);
    }
}
