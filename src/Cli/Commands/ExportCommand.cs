using System.CommandLine;
using SwarmActors.Cli.Output;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Recording.Export;
using SwarmActors.Recording.Export.Mcap;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Cli.Commands;

internal sealed class ExportCommand : ConvertCommand
{
    private readonly Option<string> _format = Choice(
        "--format",
        "The kind of file. Default: mcap if the name ends in .mcap, else csv",
        ["csv", "mcap", "pedpy", "controls"]
    );

    public ExportCommand(Terminal terminal)
        : base("export", "Write a run as a table, for Foxglove, or for PedPy.", "FILE", terminal) => Takes(_format);

    protected override Conversion ChooseConversion(ParseResult args, string path) =>
        (args.GetValue(_format) ?? FormatOf(path)) switch
        {
            "mcap" => (run, frames, output) => McapExport.Write(run.Start, frames, output),
            "pedpy" => AsText(PedPyExport.Write),
            "controls" => AsText(ControlsExport.Write),
            _ => AsText(CsvExport.Write),
        };

    private static string FormatOf(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".mcap" => "mcap",
            ".json" or ".xlsx" or ".db" or ".png" => throw new BadInputException(
                path,
                "the export would be CSV, but this ending names another format. End it in .csv, or add --format csv."
            ),
            _ => "csv",
        };

    private static Conversion AsText(Action<Scenario, IEnumerable<Frame>, TextWriter> write) =>
        (run, frames, output) =>
        {
            using var text = new StreamWriter(output, leaveOpen: true);
            write(run.Scenario, frames, text);
        };
}
