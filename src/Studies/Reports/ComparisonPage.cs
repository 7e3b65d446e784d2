using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Plots;
using SwarmActors.Studies.Statistics;
using SwarmActors.Studies.Tables;

namespace SwarmActors.Studies.Reports;

/// <summary>The report on many runs: the factors' effects, each condition's means, and how they differ from the first's.</summary>
public static class ComparisonPage
{
    private const int MaxPlots = 9;
    private const int MaxListedRuns = 2000;

    // In order of preference. The first MaxPlots of them that vary between runs are plotted.
    private static readonly string[] PlottedMetrics =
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

    /// <param name="chosen">The metrics to show; empty for all.</param>
    public static string Of(ConditionComparison comparison, IReadOnlyList<Metric> chosen)
    {
        var conditions = comparison.Conditions;
        var unit = comparison.Unit;
        List<ResultRow> rows = [.. conditions.SelectMany(condition => condition.Rows)];
        var scenarios = string.Join(", ", rows.Select(row => row.Scenario).Distinct().Take(4));
        var metrics = (chosen is [] ? Metric.All : chosen)
            .Where(metric => rows.Exists(row => row[metric.Key] is not null))
            .ToList();
        var plots =
            from key in (chosen is [] ? PlottedMetrics : chosen.Select(metric => metric.Key))
                .Where(key => rows.Select(row => row[key]).OfType<double>().Distinct().Skip(1).Any())
                .Take(MaxPlots)
            let metric = Metric.Named(key)
            select ReportHtml.Picture(ReportCharts.ByCondition(comparison, metric), $"{metric.Label}, by condition");
        var marks =
            from condition in conditions
            from mark in condition.Rows.SelectMany(row => row.Warnings()).CountBy(mark => mark)
            select HtmlBuilder.Of(
                $"""<p class="marks">⚠ In {mark.Value} of the {condition.Rows.Length} runs of <b>{condition.Name}</b>, {mark.Key}. They are counted all the same.</p>"""
            );
        var warnings = comparison
            .Warnings()
            .Select(warning => HtmlBuilder.Of($"""<p class="marks">⚠ {char.ToUpperInvariant(warning[0]) + warning[1..]}</p>"""));
        return ReportHtml.Document(
            comparison.By.IsEmpty ? scenarios : $"{scenarios}, by {string.Join(" and ", comparison.By)}",
            $"""
            <p>{rows.Count} runs. Each dot is one {unit}, and each bar a mean with its 95% confidence interval.</p>
            {warnings}{marks}<div class="plots">{plots}</div>
            {EffectsTable(comparison, metrics)}
            {MeansAndDifferences(comparison, metrics)}
            <p><small>Mean ± half of Student's 95% interval over {unit}s, or of Welch's for a difference that is not paired. A difference in
            bold with * excludes zero, and d is its size in SDs. Nothing is corrected for the number of metrics. n is given where some {unit}s have no such figure.</small></p>
            <details><summary>Runs</summary><div class="wide"><table class="text">
            <tr><th>Source</th><th>Seed</th><th>Labels</th><th>Outcome</th><th>Digest</th><th>Marks</th></tr>
            {rows.OrderBy(row => !row.Warnings().Any()).Take(MaxListedRuns).Select(RunRow)}
            </table></div>{(rows.Count > MaxListedRuns ? $"And {rows.Count - MaxListedRuns} more." : "")}</details>
            """
        );
    }

    // With only two conditions, the effect is their difference.
    private static HtmlBuilder? EffectsTable(ConditionComparison comparison, List<Metric> metrics)
    {
        var effects = metrics.ToDictionary(metric => metric, metric => comparison.Effects(metric.Key));
        var terms = effects
            .Values.OrderByDescending(tests => tests.Length)
            .SelectMany(tests => tests)
            .Select(test => test.Term)
            .Distinct()
            .ToList();
        if (comparison.Conditions.Length < 3 || terms is [])
            return null;

        var table = ReportHtml.MetricsTable(
            "Effects",
            metrics.Where(metric => !effects[metric].IsEmpty),
            $"{terms.Select(term => HtmlBuilder.Of($"<th>{term.Replace(".", ".\u200B")}</th>"))}",
            metric => terms.Select(term => EffectCell(effects[metric].FirstOrDefault(test => test.Term == term)))
        );
        var gaps =
            from metric in metrics
            let gap = comparison.GapsIn(metric.Key)
            where gap is not null
            select HtmlBuilder.Of(
                $"<br><code>{metric.Key}</code> is {gap}{(effects[metric].IsEmpty ? ", and has no test" : "")}."
            );
        return $"""
            {table}<p><small>An analysis of variance over {comparison.Unit}s. Repeated measures have Greenhouse and Geisser's correction, and * marks
            p under 0.05. η² is partial. A metric or an effect that does not vary between {comparison.Unit}s cannot be tested, and is left out.{gaps}</small></p>
            """;
    }

    private static HtmlBuilder EffectCell(FTest? test)
    {
        if (test is null)
            return $"<td>–</td>";

        var isClear = test.P < 0.05;
        var slope = test.Slope is null ? "" : $", slope {ReportHtml.Number(test.Slope)}";
        var freedom = $"{ReportHtml.Number(test.Df1 * test.Epsilon)}, {ReportHtml.Number(test.Df2 * test.Epsilon)}";
        return $"""<td class="{(isClear ? "clear" : "")}">{ReportHtml.PValue(test.P)}{(isClear ? " *" : "")}<br><small>F({freedom}) = {ReportHtml.Number(test.F)}<br>η² = {ReportHtml.Number(Math.Round(test.PartialEtaSquared, 2))}{slope}</small></td>""";
    }

    // With more than two conditions, one table would be too wide for the page.
    private static HtmlBuilder MeansAndDifferences(ConditionComparison comparison, List<Metric> metrics)
    {
        var conditions = comparison.Conditions;
        var meanHeads = conditions.Select(each =>
            HtmlBuilder.Of(
                $"<th>{each.Name}<br><small>{each.Rows.Length} {(each.Rows.Length == 1 ? "run" : "runs")}</small></th>"
            )
        );
        var differenceHeads = conditions
            .Skip(1)
            .Select(each =>
                HtmlBuilder.Of(
                    $"<th>{each.Name}{(conditions.Length > 2 ? "" : $" − {conditions[0].Name}")}<br><small>{(comparison.IsPaired(each) ? $"paired by {comparison.Unit}" : "not paired")}</small></th>"
                )
            );
        if (conditions.Length <= 2)
        {
            return ReportHtml.MetricsTable("Metrics", metrics, $"{meanHeads}{differenceHeads}", metric =>
                Means(metric).Concat(Differences(metric))
            );
        }

        var differences = ReportHtml.MetricsTable(
            $"Differences from {conditions[0].Name}",
            metrics,
            $"{differenceHeads}",
            Differences
        );
        return $"{ReportHtml.MetricsTable("Metrics", metrics, $"{meanHeads}", Means)}{differences}";

        IEnumerable<HtmlBuilder> Means(Metric metric) =>
            conditions.Select(each =>
                Cell(comparison.Mean(each, metric.Key), comparison.Mean(each, "ticks"), isDifference: false)
            );
        IEnumerable<HtmlBuilder> Differences(Metric metric) =>
            conditions
                .Skip(1)
                .Select(each =>
                    Cell(comparison.Difference(each, metric.Key), comparison.Difference(each, "ticks"), isDifference: true)
                );
    }

    /// <param name="complete">
    /// The estimate of a metric that every run has. Its count shows whether observations are missing.
    /// </param>
    private static HtmlBuilder Cell(MeanEstimate? estimate, MeanEstimate? complete, bool isDifference)
    {
        var isClear = isDifference && estimate?.ExcludesZero == true;
        var margin = estimate?.Margin > 0 ? $" ± {ReportHtml.Number(estimate.Margin, estimate.Margin)}" : "";
        var count = estimate?.Count < complete?.Count ? $" n = {estimate.Count}" : "";
        var spread =
            estimate is not { P: { } p } ? null
            : isDifference
                ? HtmlBuilder.Of($"<br><small>{ReportHtml.PValue(p)}, d = {ReportHtml.Number(estimate.EffectSize)}</small>")
            : HtmlBuilder.Of($"<br><small>SD {ReportHtml.Number(estimate.Sd)}</small>");
        return $"""<td class="{(isClear ? "clear" : "")}">{ReportHtml.Number(estimate?.Mean, estimate?.Margin)}<small>{margin}{count}</small>{(isClear ? " *" : "")}{spread}</td>""";
    }

    private static HtmlBuilder RunRow(ResultRow row) =>
        $"<tr><td>{row.Source}</td><td>{row.Seed}</td><td>{string.Join(", ", row.Labels.Select(label => $"{label.Key} {label.Value}"))}</td><td>{row.Outcome}</td><td><code>{row.Digest}</code></td><td>{string.Join("; ", row.Warnings())}</td></tr>";
}
