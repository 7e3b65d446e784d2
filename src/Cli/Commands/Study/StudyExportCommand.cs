using System.CommandLine;
using SwarmActors.Cli.Output;
using SwarmActors.Experiments.Results;
using SwarmActors.Recording.Export.Tables;
using SwarmActors.Scenarios.Files;
using SwarmActors.Trials.Files;
using static SwarmActors.Studies.Reports.Plural;

namespace SwarmActors.Cli.Commands.Study;

internal sealed class StudyExportCommand : Subcommand
{
    private readonly Argument<string> _folder = StudyArguments.Folder();
    private readonly Option<string> _out = new("--out")
    {
        Description = "The table to write, or for BIDS a new folder.",
        HelpName = "FILE.csv|parquet|DIR",
        Required = true,
    };
    private readonly Option<string> _format = Choice(
        "--format",
        "What to write. Default: by the file's ending",
        ["csv", "parquet", "bids"]
    );
    private readonly PluginOption _plugins = new();

    public StudyExportCommand(Terminal terminal)
        : base("export", "Write a study as one table, or as a BIDS-Motion dataset.", terminal) =>
        Takes(_folder, _out, _format, Force, _plugins.Option);

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var path = args.GetRequiredValue(_out);
        var format = args.GetValue(_format) ?? Path.GetExtension(path).ToLowerInvariant().TrimStart('.');
        if (format is not ("csv" or "parquet" or "bids"))
            throw new BadInputException(path, "end the name in .csv or .parquet, or add --format bids.");
        if (format != "bids")
            OutputFile.CheckFree(path, args.GetValue(Force));

        var study = await StudyArguments.ReadResultsAsync(args.GetRequiredValue(_folder), _plugins, args, Terminal, stop);
        if (format == "bids")
        {
            new BidsExport(study, path).Write(stop);
        }
        else
        {
            Action<Table, Stream> write = format == "csv" ? CsvTable.Write : ParquetTable.Write;
            OutputFile.Write(path, args.GetValue(Force), output => write(StudyTables.Trials(study), output));
        }

        Terminal.Print([
            Problem.WithoutControlCharacters($"Wrote {path}, with {Count(study.Included.Count(), "included trial")}."),
        ]);
        return ExitStatus.Done;
    }
}
