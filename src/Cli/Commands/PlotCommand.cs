using System.CommandLine;
using SwarmActors.Cli.Output;
using SwarmActors.Cli.Studies;
using SwarmActors.Recording.Playback;
using SwarmActors.Scenarios.Files;
using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Plots;
using SwarmActors.Trials.Files;

namespace SwarmActors.Cli.Commands;

internal sealed class PlotCommand : Subcommand
{
    private const int MaxPanels = 4;

    private static readonly Dictionary<string, ImmutableArray<PlotView>> Views = new()
    {
        ["both"] = [PlotView.Paths, PlotView.SpaceTime],
        ["paths"] = [PlotView.Paths],
        ["space-time"] = [PlotView.SpaceTime],
        ["speed"] = [PlotView.Speed],
        ["gap"] = [PlotView.Gap],
    };

    private readonly RunInputs _inputs = new(
        "plot",
        "The label along the x axis, and after it those that get a line each.",
        "Draw this metric against the conditions."
    );
    private readonly Option<string> _out = new("--out")
    {
        Description = "The file to write.",
        HelpName = "FILE.png|svg|pdf",
        Required = true,
    };
    private readonly Option<string> _view = Choice(
        "--view",
        "What to draw of runs. Default: both for one, and paths for several",
        [.. Views.Keys]
    );
    private readonly Option<double?> _from = Number("--from", "SECONDS", "Leave out what came before this time.", 0, 1e9);
    private readonly Option<double?> _to = Number("--to", "SECONDS", "Leave out what came after this time.", 0, 1e9);
    private readonly Option<double?> _width = Number(
        "--width",
        "MM",
        $"Its width in print. Default: {Figure.OneColumn} for one plot, and {Figure.TwoColumns} for more",
        40,
        500
    );
    private readonly Option<string> _xLabel = new("--x-label")
    {
        Description = "With --metric: the title of the x axis.",
        HelpName = "TEXT",
    };

    private readonly Option<string> _legend = new("--legend")
    {
        Description = "With --metric: the words before each line's level.",
        HelpName = "TEXT",
    };

    public PlotCommand(Terminal terminal)
        : base("plot", "Draw a run, runs over each other, or a metric against the conditions.", terminal) =>
        Takes([.. _inputs.Symbols, _out, Force, _view, _from, _to, _width, _xLabel, _legend]);

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var path = args.GetRequiredValue(_out);
        var format = FormatOf(path);
        var files = _inputs.FilesIn(args);
        var metrics = _inputs.MetricsIn(args);
        var views = Views[args.GetValue(_view) ?? (files is [_] ? "both" : "paths")];
        CheckOptions(args, files, metrics, views);
        OutputFile.CheckFree(path, args.GetValue(Force), _inputs.AllFilesIn(args));

        var panels = metrics is [] ? views.Length : metrics.Count;
        var width = args.GetValue(_width) ?? (panels == 1 ? Figure.OneColumn : Figure.TwoColumns);
        var (figure, source) =
            metrics is [_, ..] ? await OfMetricsAsync(args, metrics, width, stop)
            : files is [var file] && views[0] is PlotView.Paths or PlotView.SpaceTime
                ? await OfRunAsync(args, file, views, format == PictureFormat.Pdf ? width : args.GetValue(_width), stop)
            : await OfOverlayAsync(args, views[0], width, stop);
        OutputFile.Write(path, args.GetValue(Force), output => figure.Write(format, output));
        if (figure.UndrawableTexts is [_, ..] names)
        {
            Terminal.Warn(
                files[0],
                $"no installed font has the letters of {string.Join(", ", names)}, so they are drawn as boxes. Install one, such as Noto Sans."
            );
        }

        Terminal.Print([Problem.WithoutControlCharacters($"Wrote {path}, from {source}.")]);
        return ExitStatus.Done;
    }

    private static PictureFormat FormatOf(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".png" => PictureFormat.Png,
            ".svg" => PictureFormat.Svg,
            ".pdf" => PictureFormat.Pdf,
            _ => throw new BadInputException(path, "the file's ending names no kind of picture. End it in .png, .svg or .pdf."),
        };

    private void CheckOptions(ParseResult args, List<string> files, List<Metric> metrics, ImmutableArray<PlotView> views)
    {
        var fault =
            args.GetValue(_to) < args.GetValue(_from) ? "--to is before --from. Give --from the earlier time."
            : metrics.Count > MaxPanels ? $"a figure holds at most {MaxPanels} metrics. Make another for the rest."
            : metrics is [_, ..]
            && new Symbol[] { _view, _from, _to }.FirstOrDefault(option => IsGiven(args, option)) is { } ofRuns
                ? $"{ofRuns.Name} does not go with --metric, which is of whole runs. Keep one of them."
            : metrics is [] && files.Find(file => File.Exists(file) && !RunInputs.IsRunFile(file)) is { } table
                ? $"{table} is not a run, and a table has no paths. Name a metric to draw, such as --metric least_gap"
            : files.Count > 1 && views.Contains(PlotView.SpaceTime)
                ? "the space-time view is of one run. For several, give --view paths, speed or gap."
            : null;
        if (fault is not null)
            throw new BadInputException("swarm plot", fault);
    }

    private async Task<(Figure, string)> OfMetricsAsync(
        ParseResult args,
        List<Metric> metrics,
        double width,
        CancellationToken stop
    )
    {
        var (rows, _, comparison) = await _inputs.ReadAsync(args, Terminal, stop);
        if (metrics.Find(metric => rows.TrueForAll(row => row[metric.Key] is null)) is { } missing)
            throw new BadInputException($"--metric {missing.Key}", "none of these runs has this figure. Choose another.");

        return (
            new MetricPicture(comparison, args.GetValue(_legend)).ToFigure(metrics, width, args.GetValue(_xLabel)),
            comparison.Describe()
        );
    }

    private async Task<(Figure, string)> OfRunAsync(
        ParseResult args,
        string file,
        ImmutableArray<PlotView> views,
        double? width,
        CancellationToken stop
    )
    {
        using var run = RunInputs.Open(file, Terminal);
        var tracks = await RunReading.WithProgressAsync(run, Terminal, frames => TracksOf(args, run, frames), stop);
        return (new RunPicture(tracks, views).ToFigure(width), RunReading.Describe(run));
    }

    private async Task<(Figure, string)> OfOverlayAsync(ParseResult args, PlotView view, double width, CancellationToken stop)
    {
        var (_, measured, comparison) = await _inputs.ReadAsync(args, Terminal, stop);
        if (view != PlotView.Paths && measured.Find(run => run.Measurement.ChairSamples is []) is { } without)
        {
            throw new BadInputException(
                without.Row.Source,
                "this run has no wheelchair, whose speed or gap could be drawn. Give --view paths."
            );
        }

        var runs = measured.ConvertAll(each =>
        {
            stop.ThrowIfCancellationRequested();
            using var run = RecordedRun.Open(each.Row.Source);
            var series = comparison.Conditions is [_]
                ? Path.GetFileNameWithoutExtension(run.Path)
                : comparison.TitleOf(comparison.Conditions.First(condition => condition.Rows.Contains(each.Row)));
            return new OverlaidRun(series, TracksOf(args, run, run.Frames()), each.Measurement.ChairSamples);
        });
        return (new OverlayPicture(runs).ToFigure(view, width), comparison.Describe());
    }

    private PlotTracks TracksOf(ParseResult args, RecordedRun run, IEnumerable<Core.Runs.Frame> frames)
    {
        var from = args.GetValue(_from) ?? 0;
        var tracks = new PlotTracks(
            run.Scenario,
            run.Summary.Tally.Ticks,
            frames,
            from,
            args.GetValue(_to) ?? double.PositiveInfinity
        );
        if (from > tracks.To)
        {
            Terminal.Warn(
                run.Path,
                $"--from {from} is after the run's end at {tracks.To:0.00} s, so the picture shows only the end."
            );
        }

        return tracks;
    }
}
