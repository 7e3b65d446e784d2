using System.CommandLine;
using SwarmActors.Cli.Commands;
using SwarmActors.Cli.Output;
using SwarmActors.Recording.Playback;
using SwarmActors.Scenarios.Files;
using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Statistics;
using SwarmActors.Studies.Sweeps;
using SwarmActors.Studies.Tables;
using SwarmActors.Supervisors.Hosting;

namespace SwarmActors.Cli.Studies;

/// <summary>The runs that a command line gave.</summary>
/// <param name="Rows">Of all of them, each once.</param>
/// <param name="Measured">Those that were given as run files.</param>
internal sealed record GivenRuns(List<ResultRow> Rows, List<MeasuredRun> Measured, ConditionComparison Comparison);

/// <summary>The part of a command line that names run files and tables, their conditions and metrics.</summary>
internal sealed class RunInputs(string command, string byDescription, string metricDescription)
{
    private readonly Argument<string[]> _files = new("RUN.db")
    {
        Description = "Recorded runs, or tables that `swarm sweep` wrote.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string[]> _by = new("--by")
    {
        Description = $"{byDescription} May be repeated. Default: condition, or else the labels that differ",
        HelpName = "LABEL",
    };

    private readonly Option<string[]> _metric = new("--metric")
    {
        Description = $"{metricDescription} May be repeated.",
        HelpName = "KEY",
    };
    private readonly PluginOption _plugins = new();

    public Symbol[] Symbols => [_files, _by, _metric, _plugins.Option];

    public static bool IsRunFile(string file) =>
        RecordedRun.IsAt(file) || file.EndsWith(".db", StringComparison.OrdinalIgnoreCase);

    /// <summary>Opens a run, and warns if it was cut short.</summary>
    public static RecordedRun Open(string file, Terminal terminal)
    {
        var run = RecordedRun.Open(file);
        if (run.IsCutShort)
            terminal.Warn(file, "this run was cut short, so it ends at its last commit.");
        return run;
    }

    public List<string> FilesIn(ParseResult args) =>
        [.. args.GetRequiredValue(_files).DistinctBy(file => file == "" ? file : Path.GetFullPath(file))];

    /// <summary>Every file that is read.</summary>
    public string[] AllFilesIn(ParseResult args) => [.. FilesIn(args), .. _plugins.FilesIn(args)];

    /// <exception cref="BadInputException">One is not known.</exception>
    public List<Metric> MetricsIn(ParseResult args) =>
        [
            .. from key in (args.GetValue(_metric) ?? [])
                .SelectMany(keys => keys.Split(',', StringSplitOptions.TrimEntries))
                .Distinct(StringComparer.OrdinalIgnoreCase)
            select Metric.All.FirstOrDefault(metric => metric.Key.Equals(key, StringComparison.OrdinalIgnoreCase))
                ?? throw new BadInputException(
                    $"--metric {key}",
                    $"there is no such metric. {SpellingSuggester.Suggest(key, Metric.All.Select(metric => metric.Key))}"
                ),
        ];

    public async Task<GivenRuns> ReadAsync(ParseResult args, Terminal terminal, CancellationToken stop)
    {
        var files = FilesIn(args);
        await using var engine = await Engine.StartAsync();
        var runner = new BatchRunner(engine, _plugins.Load(args, terminal));
        var inputs = new (List<ResultRow> Rows, MeasuredRun? Run)[files.Count];
        var reading = runner.ForEachParallelAsync(
            files.Index(),
            async (file, cancel) =>
                inputs[file.Index] =
                    IsRunFile(file.Item) && await MeasureAsync(file.Item, runner, terminal, cancel) is var run
                        ? ([run.Row], run)
                        : (ReadTable(file.Item), null),
            stop
        );
        await terminal.WhileAsync(reading, () =>
            $"{command}: {inputs.Count(each => each.Rows is not null):N0} of {files.Count:N0} files"
        );
        await reading;

        var rows = RowMerger.Merge(inputs.Select(input => (input.Rows, IsTable: input.Run is null)));
        if (inputs.Sum(input => input.Rows.Count) - rows.Count is var repeats and > 0)
        {
            terminal.Warn(
                $"swarm {command}",
                $"{repeats:N0} of the rows repeat a run that is also in another file. Each run counts once."
            );
        }

        var comparison = new ConditionComparison(rows, args.GetValue(_by) ?? []);
        foreach (var warning in comparison.Warnings())
            terminal.Warn($"swarm {command}", warning);
        return new GivenRuns(rows, [.. inputs.Select(input => input.Run).OfType<MeasuredRun>()], comparison);
    }

    private static async Task<MeasuredRun> MeasureAsync(
        string file,
        BatchRunner runner,
        Terminal terminal,
        CancellationToken stop
    )
    {
        using var run = Open(file, terminal);
        var measured = await MeasuredRun.OfAsync(run, runner, onFrame: null, stop);
        if (measured.Measurement.TimeAxis.Warning is { } doubt)
            terminal.Warn(file, doubt);
        return measured;
    }

    private static List<ResultRow> ReadTable(string file)
    {
        var problems = new Problems();
        var rows = TextFile.Read(file, new SourceLocation(file), problems) is { } text
            ? ResultTable.Read(text, file, problems)
            : [];
        return problems.Errors == 0
            ? rows
            : throw new BadInputException([.. problems.InOrder().Take(DelimitedTableReader.MostErrors)]);
    }
}
