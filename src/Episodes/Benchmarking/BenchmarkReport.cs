using System.Text.Json.Nodes;
using nietras.SeparatedValues;
using SwarmActors.Core.Runs;
using SwarmActors.Recording.Export.Tables;
using SwarmActors.Scenarios;
using SwarmActors.Studies.Reports;
using SwarmActors.Trials;

namespace SwarmActors.Episodes.Benchmarking;

/// <summary>A benchmark's results as text, JSON, a table and a page.</summary>
/// <param name="Controller">The one under test. The others are baselines.</param>
/// <param name="Caveat">Why the results cannot be compared with those of the whole suite, if that is so.</param>
internal sealed record BenchmarkReport(string Controller, ImmutableArray<EpisodeScore> Episodes, string? Caveat)
{
    private const int MaxNameWidth = 24;

    private readonly ImmutableArray<SceneScore> _scenes = SceneScore.AllIn(Episodes);

    private IEnumerable<EpisodeScore> Failures =>
        Episodes.Where(episode => episode.Controller == Controller && episode.Outcome != Outcome.Arrived);

    public IEnumerable<string> ToLines()
    {
        var width = Math.Min(MaxNameWidth, _scenes.Select(score => score.Controller.Length).DefaultIfEmpty().Max());
        foreach (var scene in _scenes.GroupBy(score => score.Scene))
        {
            yield return $"{scene.Key}, {EpisodesOf(scene.First())}";
            yield return $"  {"".PadRight(width)}  success, 95% interval  collisions by: chair  crowd  both  time up  time, s  gap, m  jerk";
            foreach (var score in scene)
            {
                var name = score.Controller.Length > width ? $"…{score.Controller[^(width - 1)..]}" : score.Controller;
                var success = score["success"]!;
                yield return $"  {name.PadRight(width)}  {success.Value:0.000}  {success.Low:0.000} to {success.High:0.000}  "
                    + $"{Cell("fault_chair", "0.000"),20}{Cell("fault_crowd", "0.000"),7}{Cell("fault_both", "0.000"),6}"
                    + $"{Cell("timeout", "0.000"),9}{Cell("time", "0.00"),9}{Cell("least_gap", "0.00"),8}{Cell("mean_jerk", "0.0"),6}";

                string Cell(string key, string format) => score[key]?.Value.ToString(format, null) ?? "-";
            }
        }
    }

    public JsonObject ToJson() =>
        new()
        {
            ["suite"] = Suite.Version,
            ["controller"] = Controller,
            ["caveat"] = Caveat,
            ["results"] = new JsonArray([.. _scenes.Select(JsonOf)]),
            ["failures"] = new JsonArray([
                .. Failures.Select(episode => new JsonObject
                {
                    ["scene"] = episode.Scene,
                    ["seed"] = episode.Seed,
                    ["outcome"] = episode.OutcomeName,
                    ["fault"] = episode.Fault?.Name(),
                    ["replay"] = episode.Replay,
                }),
            ]),
        };

    /// <summary>A row for each episode.</summary>
    public string ToCsv()
    {
        using var writer = Sep.New(',').Writer(options => options with { Escape = true }).ToText();
        writer.Header.Add([
            "controller",
            "scene",
            "seed",
            "outcome",
            "fault",
            "time",
            "least_gap",
            "intimate_share",
            "mean_jerk",
            "digest",
            "replay",
        ]);
        writer.Header.Write();
        foreach (var episode in Episodes)
        {
            using var row = writer.NewRow();
            string[] cells =
            [
                CsvTable.AsText(episode.Controller),
                episode.Scene,
                $"{episode.Seed}",
                episode.OutcomeName,
                episode.Fault?.Name() ?? "",
                $"{episode.Seconds}",
                $"{episode.LeastGap}",
                $"{episode.IntimateShare}",
                $"{episode.Jerk}",
                episode.Digest,
                episode.Replay ?? "",
            ];
            foreach (var (column, cell) in cells.Index())
                row[column].Set(cell);
        }

        return writer.ToString();
    }

    public string ToHtml() =>
        ReportHtml.Document(
            $"Benchmark of {Controller}",
            $"""
            <p>Suite {Suite.Version}, run by SwarmActors {ToolVersion.Text}. Under each figure is its 95% confidence interval: Wilson's for
            a share of the episodes, and Student's for a mean. Time, gap, share under 0.45 m and jerk are means of the successes.</p>
            {(Caveat is null ? null : HtmlBuilder.Of($"""<p class="marks">⚠ {Caveat}</p>"""))}
            {_scenes.GroupBy(score => score.Scene).Select(SceneSection)}
            """
        );

    private static string EpisodesOf(SceneScore score) =>
        score.Episodes.Length == 1 ? "1 episode" : $"{score.Episodes.Length:N0} episodes";

    private static JsonObject JsonOf(SceneScore score)
    {
        var json = new JsonObject
        {
            ["scene"] = score.Scene,
            ["controller"] = score.Controller,
            ["episodes"] = score.Episodes.Length,
        };
        foreach (var figure in BenchmarkFigure.All)
        {
            json[figure.Key] = figure.Of(score.Episodes) is var (value, low, high)
                ? new JsonObject
                {
                    ["value"] = value,
                    ["low"] = low,
                    ["high"] = high,
                }
                : null;
        }

        return json;
    }

    private static HtmlBuilder CellOf(Estimate? estimate)
    {
        var interval = estimate?.Low is null ? "" : $"{ReportHtml.Number(estimate.Low)} to {ReportHtml.Number(estimate.High)}";
        return $"<td>{ReportHtml.Number(estimate?.Value)}<br><small>{interval}</small></td>";
    }

    private static HtmlBuilder FailureRow(EpisodeScore episode)
    {
        var replay = episode.Replay is { } file
            ? HtmlBuilder.Of($"""<code>swarm replay --ui <a href="{file}">{file}</a></code>""")
            : null;
        return $"<tr><td>{episode.Seed}</td><td>{episode.OutcomeName}</td><td>{episode.Fault?.Name()}</td><td>{ReportHtml.Number(episode.Seconds)}</td><td>{replay}</td></tr>";
    }

    private HtmlBuilder SceneSection(IGrouping<string, SceneScore> scene)
    {
        var heads = BenchmarkFigure.All.Select(figure => HtmlBuilder.Of($"<th>{figure.Label}</th>"));
        var rows = scene.Select(score =>
            HtmlBuilder.Of(
                $"""<tr><th scope="row" class="{(score.Controller == Controller ? "clear" : "")}">{score.Controller}</th>{BenchmarkFigure.All.Select(figure => CellOf(figure.Of(score.Episodes)))}</tr>"""
            )
        );
        var failures = Failures.Where(episode => episode.Scene == scene.Key).Select(FailureRow).ToList();
        var list = HtmlBuilder.Of(
            $"""
            <details class="failures"><summary>{failures.Count} {(
                failures.Count == 1 ? "failure" : "failures"
            )}</summary><div class="wide"><table class="text">
            <tr><th>Seed</th><th>Outcome</th><th>Fault</th><th>Time, s</th><th>Replay</th></tr>{failures}</table></div></details>
            """
        );
        return $"""
            <h2>{scene.Key}</h2><p>{BuiltInScenarios.SummaryOf(scene.Key)} {EpisodesOf(scene.First())}.</p>
            <div class="wide"><table><thead><tr><th></th>{heads}</tr></thead><tbody>{rows}</tbody></table></div>
            {(failures.Count == 0 ? null : list)}
            """;
    }
}
