using System.CommandLine;
using SkiaSharp;
using SwarmActors.Cli.Output;
using SwarmActors.Cli.Studies;
using SwarmActors.Core.Runs;
using SwarmActors.Recording.Export;
using SwarmActors.Recording.Export.Mcap;
using SwarmActors.Recording.Export.Tables;
using SwarmActors.Recording.Playback;
using SwarmActors.Scenarios.Files;
using SwarmActors.Studies.Export;
using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Plots;
using SwarmActors.Studies.Sweeps;
using SwarmActors.Studies.Video;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Trials.Files;

namespace SwarmActors.Cli.Commands;

internal sealed class ExportCommand : Subcommand
{
    private const string ScenarioFile = "scenario.yaml";

    private readonly Option<string> _out = new("--out")
    {
        Description = "The file to write, or with a slash at its end a folder for all of the run's tables.",
        HelpName = "FILE|DIR/",
        Required = true,
    };

    private readonly Option<string> _format = Choice(
        "--format",
        "What to write. folder and parquet are folders of tables. Default: by the name's ending, or else csv",
        ["csv", "mcap", "pedpy", "controls", "folder", "parquet", "mp4", "avi"]
    );

    private readonly PluginOption _plugins = new();

    public ExportCommand(Terminal terminal)
        : base("export", "Write a run as tables, as a video, for Foxglove, or for PedPy.", terminal) =>
        Takes(RunFile, _out, Force, _format, _plugins.Option);

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var path = args.GetRequiredValue(_out);
        var format = args.GetValue(_format) ?? FormatOf(path);
        using var run = RunInputs.Open(args.GetRequiredValue(RunFile), Terminal);
        if (format is "folder" or "parquet" || (format == "csv" && Path.EndsInDirectorySeparator(path)))
        {
            await WriteFolderAsync(args, run, path, isParquet: format == "parquet", stop);
        }
        else
        {
            OutputFile.CheckFree(path, args.GetValue(Force), run.Path);
            await WriteAsync(args, run, path, (frames, output) => Convert(run, format, frames, output), stop);
        }

        Terminal.Print([$"Wrote {path}, from {RunReading.Describe(run)}."]);
        return ExitStatus.Done;
    }

    private static string FormatOf(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".mcap" => "mcap",
            ".mp4" => "mp4",
            ".avi" => "avi",
            ".webm" or ".gif" or ".mov" or ".mkv" => throw new BadInputException(
                path,
                "a video is MP4 or AVI. End the name in .mp4 or .avi."
            ),
            ".parquet" => throw new BadInputException(
                path,
                "Parquet is written as a folder of tables. Name one, and add --format parquet."
            ),
            ".json" or ".xlsx" or ".db" or ".png" => throw new BadInputException(
                path,
                "the export would be CSV, but this ending names another format. End it in .csv, or add --format csv."
            ),
            _ => "csv",
        };

    private static void Convert(RecordedRun run, string format, IEnumerable<Frame> frames, Stream output)
    {
        if (format == "mcap")
        {
            McapExport.Write(run.Start with { StartedAt = run.BeganAt }, frames, output);
            return;
        }

        if (format is "mp4" or "avi")
        {
            var film = new RunFilm(new PlotTracks(run.Scenario, run.Summary.Tally.Ticks, run.Frames()));
            Action<RunFilm, IEnumerable<SKBitmap>, Stream> write = format == "mp4" ? Mp4Writer.Write : AviWriter.Write;
            write(film, film.Pictures(frames), output);
            return;
        }

        using var text = new StreamWriter(output, leaveOpen: true);
        if (format == "pedpy")
        {
            PedPyExport.Write(run.Scenario, frames, text);
        }
        else
        {
            CsvTable.Write(
                format == "controls"
                    ? FrameTables.Controls(run.Scenario, frames)
                    : FrameTables.Trajectories(run.Scenario, frames),
                text
            );
        }
    }

    private Task<bool> WriteAsync(
        ParseResult args,
        RecordedRun run,
        string path,
        Action<IEnumerable<Frame>, Stream> write,
        CancellationToken stop
    ) =>
        RunReading.WithProgressAsync(
            run,
            Terminal,
            frames =>
            {
                OutputFile.Write(path, args.GetValue(Force), output => write(frames, output));
                return true;
            },
            stop
        );

    private async Task WriteFolderAsync(ParseResult args, RecordedRun run, string folder, bool isParquet, CancellationToken stop)
    {
        OutputFile.CheckFolder(folder);
        foreach (var file in RunFolder.TableNames.Select(PathOf).Append(Path.Combine(folder, ScenarioFile)))
            OutputFile.CheckFree(file, args.GetValue(Force), run.Path);

        await using var engine = await Engine.StartAsync();
        var export = new RunFolder(run);
        var runner = new BatchRunner(engine, _plugins.Load(args, Terminal));
        var measuring = Task.Run(() => MeasuredRun.OfAsync(run, runner, export.Note, stop), stop);
        await Terminal.WhileAsync(measuring, () => $"measuring {run.Path}");
        var measured = await measuring;

        Action<Table, Stream> write = isParquet ? ParquetTable.Write : CsvTable.Write;
        await WriteAsync(
            args,
            run,
            PathOf("trajectories"),
            (frames, output) => write(FrameTables.Trajectories(run.Scenario, frames), output),
            stop
        );
        foreach (var table in export.OtherTables(measured))
            OutputFile.Write(PathOf(table.Name), args.GetValue(Force), output => write(table, output));
        OutputFile.Write(Path.Combine(folder, ScenarioFile), args.GetValue(Force), run.Start.Source);

        string PathOf(string table) => Path.Combine(folder, table + (isParquet ? ".parquet" : ".csv"));
    }
}
