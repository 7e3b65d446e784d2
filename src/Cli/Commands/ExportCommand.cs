using System.CommandLine;
using SwarmActors.Cli.Output;
using SwarmActors.Recording.Export;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Cli.Commands;

internal sealed class ExportCommand : ConvertCommand
{
    private readonly Option<string> _format = new("--format")
    {
        Description = "The kind of file. Default: csv",
        HelpName = "csv",
    };

    public ExportCommand(Terminal terminal)
        : base("export", "Write a run as a table: t,name,kind,x,y,heading,vx,vy.", "FILE.csv", terminal) => Takes(_format);

    protected override Conversion Choose(ParseResult args, string path)
    {
        if (args.GetValue(_format) is { } format && !format.Equals("csv", StringComparison.OrdinalIgnoreCase))
            throw new BadInputException($"--format {format}", "this format is not known. Use csv.");
        if (
            args.GetValue(_format) is null
            && Path.GetExtension(path).ToLowerInvariant() is ".mcap" or ".json" or ".xlsx" or ".db" or ".png"
        )
        {
            throw new BadInputException(
                path,
                "this would be a CSV file under another ending. End it in .csv, or add --format csv."
            );
        }

        return (run, frames, output) =>
        {
            using var text = new StreamWriter(output, leaveOpen: true);
            CsvExport.Write(run.Scenario, frames, text);
        };
    }
}
