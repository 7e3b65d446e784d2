using MathNet.Numerics.Statistics;
using SwarmActors.Experiments.Planning;
using SwarmActors.Scenarios.Protocols;
using SwarmActors.Studies.Plots;
using SwarmActors.Studies.Reports;
using static SwarmActors.Studies.Reports.ReportHtml;

namespace SwarmActors.Experiments.Results;

/// <summary>The report on a whole study.</summary>
internal static class StudyReportPage
{
    private const double Alpha = 0.05;

    public static string Of(StudyResults study, ImmutableArray<MeasureAnalysis> analyses) =>
        Document(
            study.Protocol.Name,
            $"""
            <p>Participants: {study.Included.DistinctBy(trial =>
                trial.Who
            ).Count()}. Trials that count: {study.Included.Count()}. One observation is one participant.
            Bold with * marks a p under 0.05 after Holm's correction.</p>
            {Warnings(study, analyses).Select(warning => HtmlBuilder.Of($"""<p class="marks">⚠ {warning}</p>"""))}
            {analyses.Select(Section)}
            {Trials(
                "Exclusions",
                study.Trials.Where(trial => trial.Exclusion is not (null or StudyResults.Practice or StudyResults.NotRun)),
                trial => trial.Exclusion!
            )}
            {Trials("In doubt, and counted", study.Included.Where(trial => !trial.Doubts.IsEmpty), trial =>
                string.Join("; ", trial.Doubts)
            )}
            {Trials(
                "The operator's notes",
                study.Trials.Where(trial => !trial.Notes.IsEmpty).DistinctBy(trial => (trial.Who, trial.Trial)),
                trial => string.Join("; ", trial.Notes)
            )}
            {OtherAnswers(study)}
            <h2>Methods</h2><p>{MethodsText.Of(study)}</p>
            <details><summary>Runs</summary>{Trials("", study.Included, trial =>
                $"{trial.Attempt?.Begin.File}, {trial.Run?.Row.Digest}"
            )}</details>
            """
        );

    public static Figure FigureOf(MeasureAnalysis analysis) =>
        new MetricPicture(analysis.Comparison).ToFigure([analysis.Measure.Metric], Figure.OneColumn, xLabel: null);

    public static IEnumerable<string> Warnings(StudyResults study, ImmutableArray<MeasureAnalysis> analyses)
    {
        if (!study.Versions[0].IsInLab)
            yield return "This is a pilot with simulated riders. It shows that the study runs, and says nothing about people.";

        var unfinished = study
            .Trials.Where(trial => trial.Exclusion == StudyResults.NotRun)
            .Select(trial => trial.Who.Id)
            .Distinct()
            .ToList();
        if (unfinished is [_, ..])
            yield return $"Trials of {string.Join(", ", unfinished)} have not been run yet.";

        var plan = new StudyPlan(study.Protocol);
        var counted = study.Included.Select(trial => trial.Who).Distinct().ToList();
        if (!plan.IsBalancedBy(counted))
        {
            yield return plan.ImbalanceOf(counted.Count)
                ?? "These participants do not fill every order equally often, so the design is not balanced.";
        }

        foreach (var warning in analyses.SelectMany(each => each.Comparison.Warnings()).Distinct())
            yield return char.ToUpperInvariant(warning[0]) + warning[1..];
        foreach (var key in study.Protocol.Measures.Except(analyses.Select(each => each.Measure.Metric.Key)))
            yield return $"No trial that counts has {key}.";
    }

    private static HtmlBuilder Section(MeasureAnalysis analysis)
    {
        var (measure, comparison, effects, pairs) = analysis;
        var key = measure.Metric.Key;
        using var picture = new MemoryStream();
        FigureOf(analysis).Write(PictureFormat.Png, picture);
        var means =
            from condition in comparison.Conditions
            let mean = comparison.Mean(condition, key)
            select HtmlBuilder.Of(
                $"<tr><td>{condition.Name}</td><td>{mean?.Count ?? 0}</td><td>{Number(mean?.Mean, mean?.Margin)}</td><td>{Interval(mean?.Mean - mean?.Margin, mean?.Mean + mean?.Margin, mean?.Margin)}</td><td>{Number(mean?.Sd)}</td><td>{Number(mean is null ? null : comparison.Observations(condition, key).Values.Median(), mean?.Margin)}</td></tr>"
            );
        return $"""
            <h2>{measure.Metric.Title} <code>{key}</code></h2>
            <div class="beside">{Picture(
                picture.ToArray(),
                $"{measure.Metric.Label}: means, 95% intervals, and a dot for each participant"
            )}
            <div class="wide"><table><tr><th>Condition</th><th>n</th><th>Mean</th><th>95% interval</th><th>SD</th><th>Median</th></tr>{means}</table></div></div>
            {Tests("Effect", "Partial η²", effects)}{Tests("Difference", "d", pairs)}
            """;
    }

    private static HtmlBuilder? Tests(string kind, string size, ImmutableArray<StudyTest> tests) =>
        tests.IsEmpty
            ? null
            : HtmlBuilder.Of(
                $"""<div class="wide tests"><table><tr><th>{kind}</th><th>n</th><th>Test</th><th>p</th><th>Holm</th><th>{size}</th><th>On ranks</th><th>p</th><th>Holm</th></tr>{tests.Select(TestRow)}</table></div>"""
            );

    private static HtmlBuilder TestRow(StudyTest test)
    {
        var statistic = test switch
        {
            { Effect: { } f } => $"F({Number(f.Df1 * f.Epsilon)}, {Number(f.Df2 * f.Epsilon)}) = {Number(f.F)}",
            { Difference: { T: { } t } d } =>
                $"{Number(d.Mean, d.Margin)} {Interval(d.Mean - d.Margin, d.Mean + d.Margin, d.Margin)}, t({Number(d.DegreesOfFreedom)}) = {Number(t)}",
            _ => Number(test.Difference?.Mean),
        };
        var size = test.Size is var (value, low, high) ? $"{Number(value, 0.1)} {Interval(low, high, 0.1)}" : "–";
        var ranks = test.Ranks is { } rank ? $"{rank.Name} {Number(rank.Statistic)}" : "–";
        return $"<tr><td>{test.Term}</td><td>{test.Count}</td><td>{statistic}</td>{Chances(test.P, test.HolmP)}<td>{size}</td><td>{ranks}</td>{Chances(test.Ranks?.P, test.RankHolmP)}</tr>";
    }

    private static HtmlBuilder Chances(double? p, double? holm) =>
        $"""<td>{Chance(p)}</td><td class="{(holm < Alpha ? "clear" : "")}">{Chance(holm)}{(holm < Alpha ? " *" : "")}</td>""";

    private static string Chance(double? p) => p is { } known ? PValue(known).Replace("p = ", "").Replace("p ", "") : "–";

    private static string Interval(double? low, double? high, double? margin) =>
        low is null ? "–" : $"[{Number(low, margin)}, {Number(high, margin)}]";

    private static HtmlBuilder Trials(string title, IEnumerable<TrialResult> trials, Func<TrialResult, string> textOf) =>
        List(
            title,
            [
                .. trials.Select(trial =>
                    ($"{trial.Who.Id}, trial {trial.Trial.Number}, {trial.Trial.Condition.Name}", textOf(trial))
                ),
            ]
        );

    // The details, and the answers that are no numbers.
    private static IEnumerable<HtmlBuilder> OtherAnswers(StudyResults study)
    {
        var skips =
            from each in study.Participants
            from closed in each.Record.ClosedForms.Values.OrderBy(closed => closed.At)
            where closed.SkippedFor is not null
            select ($"{each.Who.Id}, {closed.Form.Questionnaire} after trial {closed.Form.AfterTrial}", closed.SkippedFor!);
        var answers =
            from column in AnswerColumn.AllOf(study.Protocol)
            where !column.IsNumeric || column.Time == QuestionnaireTime.BeforeStudy
            from trial in study.Included.DistinctBy(trial =>
                (
                    trial.Who,
                    column.Time == QuestionnaireTime.AfterTrial ? trial.Trial.Number
                    : column.Time == QuestionnaireTime.AfterBlock ? trial.Trial.Block
                    : 0
                )
            )
            where trial.Answers.ContainsKey(column.Key)
            group (
                column.Time == QuestionnaireTime.AfterTrial ? $"{trial.Who.Id}, trial {trial.Trial.Number}" : trial.Who.Id,
                trial.Answers[column.Key]
            ) by column;
        return answers
            .Select(column => List(column.Key.Text, [.. column]))
            .Prepend(skips.Any() ? List("Questionnaires that were skipped", [.. skips]) : HtmlBuilder.Of($""));
    }

    private static HtmlBuilder List(string title, List<(string Whose, string Text)> entries) =>
        entries is []
            ? HtmlBuilder.Of($"<h2>{title}</h2><p>None.</p>")
            : HtmlBuilder.Of(
                $"""<h2>{title}</h2><dl class="typed">{entries.Select(entry => HtmlBuilder.Of($"<dt>{entry.Whose}</dt><dd>{entry.Text}</dd>"))}</dl>"""
            );
}
