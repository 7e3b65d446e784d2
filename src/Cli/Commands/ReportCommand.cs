using System.CommandLine;
using System.Text.Json.Nodes;
using SwarmActors.Cli.Output;
using SwarmActors.Cli.Studies;
using SwarmActors.Recording.Export.Tables;
using SwarmActors.Recording.Playback;
using SwarmActors.Scenarios.Files;
using SwarmActors.Studies.Export;
using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Plots;
using SwarmActors.Studies.Reports;
using SwarmActors.Studies.Statistics;
using SwarmActors.Studies.Tables;
using SwarmActors.Trials.Files;

namespace SwarmActors.Cli.Commands;

internal sealed class ReportCommand : Subcommand
{
    private readonly RunInputs _inputs = new(
        "report",
        "A label that is a factor of the conditions.",
        "Compare only this metric."
    );
    private readonly Option<string> _out = new("--out")
    {
        Description = "A page, or a table with a row for each run.",
        HelpName = "FILE.html|csv",
    };
    private readonly Option<string> _stats = new("--stats")
    {
        Description = "A table of the means, differences and effects.",
        HelpName = "FILE.csv",
    };
    private readonly Option<string> _cars = new("--cars")
    {
        Description = "A table with a row for each car of each run file.",
        HelpName = "FILE.csv",
    };

    public ReportCommand(Terminal terminal)
        : base("report", "Measure one run, or compare the conditions of many.", terminal) =>
        Takes([.. _inputs.Symbols, _out, _stats, _cars, Force, Json]);

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var paths = CheckOutputs(args);
        var metrics = _inputs.MetricsIn(args);
        var given = await _inputs.ReadAsync(args, Terminal, stop);
        var (rows, measured, comparison) = given;
        var statistics = StatisticsTable.Of(comparison, metrics is [] ? Metric.All : metrics);
        if (args.GetValue(_out) is { } path)
        {
            var text =
                IsCsv(path) ? CsvOf(rows)
                : measured is [var run] && _inputs.FilesIn(args) is [_] ? RunPageOf(run)
                : ComparisonPage.Of(comparison, metrics);
            OutputFile.Write(path, args.GetValue(Force), text);
        }

        if (args.GetValue(_stats) is { } statsPath)
            OutputFile.Write(statsPath, args.GetValue(Force), output => CsvTable.Write(statistics, output));
        if (args.GetValue(_cars) is { } carsPath)
            OutputFile.Write(carsPath, args.GetValue(Force), output => CsvTable.Write(MeasurementTables.Cars(measured), output));

        if (args.GetValue(Json))
        {
            Terminal.Print(JsonOf(given, statistics, args.GetValue(_out)));
        }
        else
        {
            Terminal.Print([
                Problem.WithoutControlCharacters($"Wrote {string.Join(" and ", paths)}, from {comparison.Describe()}."),
            ]);
        }

        return ExitStatus.Done;
    }

    private static bool IsCsv(string path) => path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase);

    private static string CsvOf(List<ResultRow> rows)
    {
        var table = new ResultTable(rows.SelectMany(row => row.Labels.Keys));
        return string.Concat(rows.Select(table.Line).Prepend(table.Header));
    }

    private static string RunPageOf(MeasuredRun measured)
    {
        using var run = RecordedRun.Open(measured.Row.Source);
        return RunReportPage.Of(measured, new PlotTracks(run.Scenario, run.Summary.Tally.Ticks, run.Frames()));
    }

    private static JsonObject JsonOf(GivenRuns given, Table statistics, string? path)
    {
        var verdicts = given.Measured.ToDictionary(run => run.Row.Source, run => run.Verdict);
        return new JsonObject
        {
            ["file"] = path,
            ["runs"] = new JsonArray([.. given.Rows.Select(row => JsonReport.Of(row, verdicts.GetValueOrDefault(row.Source)))]),
            ["statistics"] = given.Rows is [_] ? [] : JsonReport.Of(statistics),
            ["warnings"] = new JsonArray([.. given.Comparison.Warnings().Select(warning => JsonValue.Create(warning))]),
        };
    }

    private List<string> CheckOutputs(ParseResult args)
    {
        List<string> tables = [.. new[] { args.GetValue(_stats), args.GetValue(_cars) }.OfType<string>()];
        var path = args.GetValue(_out);
        if (
            path is null
                ? tables is [] && !args.GetValue(Json)
                : Path.GetExtension(path).ToLowerInvariant() is not (".html" or ".htm" or ".csv")
        )
        {
            throw new BadInputException(path ?? "swarm report", "name what to write with --out, ending in .html or .csv.");
        }

        if (tables.Find(table => !IsCsv(table)) is { } misnamed)
            throw new BadInputException(misnamed, "this table is CSV. End its name in .csv.");
        if (args.GetValue(_cars) is not null && _inputs.FilesIn(args).Find(file => !RunInputs.IsRunFile(file)) is { } sweep)
            throw new BadInputException(sweep, "a table of runs has no figures of single cars. For --cars, give run files.");

        List<string> paths = path is null ? tables : [path, .. tables];
        foreach (var (index, each) in paths.Index())
        {
            OutputFile.CheckFree(each, args.GetValue(Force), _inputs.AllFilesIn(args));
            if (paths[..index].Exists(earlier => Path.GetFullPath(earlier) == Path.GetFullPath(each)))
                throw new BadInputException(each, "this file is named twice. Give each table its own.");
        }

        return paths;
    }
}
