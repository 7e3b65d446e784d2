using System.CommandLine;
using System.Text.Json.Nodes;
using SwarmActors.Cli.Output;
using SwarmActors.Experiments.Results;
using SwarmActors.Recording.Export.Tables;
using SwarmActors.Scenarios.Files;
using SwarmActors.Studies.Plots;
using SwarmActors.Trials.Files;
using static SwarmActors.Studies.Reports.Plural;

namespace SwarmActors.Cli.Commands.Study;

internal sealed class StudyReportCommand : Subcommand
{
    private readonly Argument<string> _folder = StudyArguments.Folder();
    private readonly Option<string> _out = new("--out") { Description = "The page to write.", HelpName = "FILE.html" };
    private readonly Option<string> _stats = new("--stats")
    {
        Description = "A table of the means and tests, in full precision.",
        HelpName = "FILE.csv",
    };
    private readonly Option<string> _figures = new("--figures")
    {
        Description = "A folder for each measure's figure, as a PDF.",
        HelpName = "DIR",
    };
    private readonly PluginOption _plugins = new();

    public StudyReportCommand(Terminal terminal)
        : base("report", "Test a study's measures, with the participant as the unit.", terminal) =>
        Takes(_folder, _out, _stats, _figures, Force, _plugins.Option, Json);

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var (page, stats, figures) = (args.GetValue(_out), args.GetValue(_stats), args.GetValue(_figures));
        if (
            page is null
                ? (stats ?? figures) is null && !args.GetValue(Json)
                : Path.GetExtension(page).ToLowerInvariant() is not (".html" or ".htm")
        )
        {
            throw new BadInputException(page ?? "swarm study report", "name the page with --out, ending in .html.");
        }

        if (stats?.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) == false)
            throw new BadInputException(stats, "this table is CSV. End its name in .csv.");

        var folder = args.GetRequiredValue(_folder);
        var study = await StudyArguments.ReadResultsAsync(folder, _plugins, args, Terminal, stop);
        if (!study.Included.Any())
            throw new BadInputException(folder, "no trial counts yet. `swarm study export` lists each, with the reason.");

        var analyses = MeasureAnalysis.AllOf(study);
        var table = StudyTables.Statistics(analyses);
        List<(string? Path, Action<Stream> Write)> outputs =
        [
            (page, output => output.Write(System.Text.Encoding.UTF8.GetBytes(StudyReportPage.Of(study, analyses)))),
            (stats, output => CsvTable.Write(table, output)),
            .. analyses.Select(each =>
                (
                    figures is null ? null : Path.Combine(figures, $"{each.Measure.Metric.Key}.pdf"),
                    (Action<Stream>)(output => StudyReportPage.FigureOf(each).Write(PictureFormat.Pdf, output))
                )
            ),
        ];
        outputs.RemoveAll(output => output.Path is null);
        outputs.ForEach(output => OutputFile.CheckFree(output.Path!, args.GetValue(Force)));
        outputs.ForEach(output => OutputFile.Write(output.Path!, args.GetValue(Force), output.Write));

        var warnings = StudyReportPage.Warnings(study, analyses).ToList();
        warnings.ForEach(warning => Terminal.Warn(folder, warning));
        if (args.GetValue(Json))
        {
            Terminal.Print(
                new JsonObject
                {
                    ["file"] = page,
                    ["statistics"] = JsonReport.Of(table),
                    ["methods"] = MethodsText.Of(study),
                    ["warnings"] = new JsonArray([.. warnings.Select(warning => JsonValue.Create(warning))]),
                }
            );
        }
        else
        {
            var written = string.Join(" and ", new[] { page, stats, figures }.OfType<string>());
            Terminal.Print([
                Problem.WithoutControlCharacters($"Wrote {written}, from {Count(study.Included.Count(), "included trial")}."),
            ]);
        }

        return ExitStatus.Done;
    }
}
