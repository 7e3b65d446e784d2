using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Plots;
using SwarmActors.Studies.Tables;

namespace SwarmActors.Studies.Reports;

/// <summary>The report on many runs: each condition's means, and how they differ from the first's.</summary>
public static class ComparisonPage
{
    private const int MostPlots = 9;
    private const int MostListed = 2000;

    // Of these, the first that vary are plotted.
    private static readonly string[] Headlines =
    [
        "least_gap",
        "mean_gap",
        "personal_share",
        "least_time_to_collision",
        "time",
        "path_efficiency",
        "mean_jerk",
        "force_on_wheelchair",
        "mean_delay",
        "lead",
        "car_time",
        "car_jerk",
        "least_car_gap",
        "formation_error",
        "spacing",
        "alignment",
        "goals_passed",
    ];

    public static string Of(Comparison comparison)
    {
        var conditions = comparison.Conditions;
        var unit = comparison.Unit;
        List<Row> rows = [.. conditions.SelectMany(condition => condition.Rows)];
        var scenarios = string.Join(", ", rows.Select(row => row.Scenario).Distinct().Take(4));
        var plots =
            from key in Headlines
                .Where(key => rows.Select(row => row[key]).OfType<double>().Distinct().Skip(1).Any())
                .Take(MostPlots)
            let metric = Metric.Named(key)
            select Page.Picture(Charts.Compared(comparison, metric), $"{metric.Label}, by condition");
        var marks =
            from condition in conditions
            from mark in condition.Rows.SelectMany(row => row.Marks()).CountBy(mark => mark)
            select Html.Of(
                $"""<p class="marks">⚠ In {mark.Value} of the {condition.Rows.Length} runs of <b>{condition.Name}</b>, {mark.Key}. They are counted all the same.</p>"""
            );
        var heads = conditions
            .Select(condition => Html.Of($"<th>{condition.Name}<br><small>{condition.Rows.Length} runs</small></th>"))
            .Concat(
                conditions
                    .Skip(1)
                    .Select(condition =>
                        Html.Of(
                            $"<th>{condition.Name} − {conditions[0].Name}<br><small>{(comparison.IsPaired(condition) ? $"paired by {unit}" : "not paired")}</small></th>"
                        )
                    )
            );
        return Page.Around(
            comparison.By.IsEmpty ? scenarios : $"{scenarios}, by {string.Join(" and ", comparison.By)}",
            $"""
            <p>{rows.Count} runs. Each dot is one {unit}, and each bar a mean with its 95% confidence interval.</p>
            {marks}<div class="plots">{plots}</div>
            {Page.Metrics(rows, $"{heads}", metric => Cells(comparison, metric))}
            <p><small>Mean ± half of Student's 95% interval over {unit}s, or of Welch's for a difference that is not paired. A difference in
            bold with * excludes zero. Nothing is corrected for the number of metrics. n is given where some {unit}s have no such figure.</small></p>
            <details><summary>Runs</summary><div class="wide"><table class="text">
            <tr><th>Source</th><th>Seed</th><th>Labels</th><th>Outcome</th><th>Digest</th><th>Marks</th></tr>
            {rows.OrderBy(row => !row.Marks().Any()).Take(MostListed).Select(Listed)}
            </table></div>{(rows.Count > MostListed ? $"And {rows.Count - MostListed} more." : "")}</details>
            """
        );
    }

    private static IEnumerable<Html> Cells(Comparison comparison, Metric metric) =>
        comparison
            .Conditions.Select(condition =>
                Cell(comparison.Mean(condition, metric.Key), comparison.Mean(condition, "ticks"), isDifference: false)
            )
            .Concat(
                comparison
                    .Conditions.Skip(1)
                    .Select(condition =>
                        Cell(
                            comparison.Difference(condition, metric.Key),
                            comparison.Difference(condition, "ticks"),
                            isDifference: true
                        )
                    )
            );

    /// <param name="whole">The same for a figure that every run has.</param>
    private static Html Cell(Estimate? estimate, Estimate? whole, bool isDifference)
    {
        var isClear = isDifference && estimate?.ExcludesZero == true;
        var margin = estimate?.Margin > 0 ? $" ± {Page.Number(estimate.Margin)}" : "";
        var count = estimate?.Count < whole?.Count ? $" n = {estimate.Count}" : "";
        return $"""<td class="{(isClear ? "clear" : "")}">{Page.Number(estimate?.Mean)}<small>{margin}{count}</small>{(isClear ? " *" : "")}</td>""";
    }

    private static Html Listed(Row row) =>
        $"<tr><td>{row.Source}</td><td>{row.Seed}</td><td>{string.Join(", ", row.Labels.Select(label => $"{label.Key} {label.Value}"))}</td><td>{row.Outcome}</td><td><code>{row.Digest}</code></td><td>{string.Join("; ", row.Marks())}</td></tr>";
}
