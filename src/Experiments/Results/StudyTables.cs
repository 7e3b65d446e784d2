using System.Globalization;
using MathNet.Numerics.Statistics;
using SwarmActors.Experiments.Planning;
using SwarmActors.Recording.Export.Tables;
using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Statistics;

namespace SwarmActors.Experiments.Results;

/// <summary>A study as tables.</summary>
internal static class StudyTables
{
    /// <summary>A row for each attempt, and for each trial that has none which stands.</summary>
    public static Table Trials(StudyResults study)
    {
        var table = new StudyPlan(study.Protocol)
            .Columns("trials", study.Trials, trial => (trial.Who, trial.Trial), Metric.All.Select(metric => metric.Key))
            .Whole("attempt", "From 1; 0 if it was not run", trial => trial.AttemptNumber)
            .Whole("version", "Of the protocol with which it was run", trial => trial.Attempt?.Begin.Version)
            .Flag("included", "1 if the report counts it", trial => trial.Exclusion is null)
            .Text("exclusion", "Why not", trial => trial.Exclusion)
            .Text("doubts", "Why it may not be valid", trial => string.Join("; ", trial.Doubts))
            .Text("notes", "The operator's", trial => string.Join("; ", trial.Notes))
            .Text("started_at", "The computer's time at t = 0", trial =>
                trial.Run?.BeganAt.ToString("O", CultureInfo.InvariantCulture)
            )
            .Text("outcome", "How the run ended", trial => trial.Run?.Row.Outcome);
        foreach (var column in AnswerColumn.AllOf(study.Protocol))
            column.AddTo(table);
        foreach (var metric in Metric.All)
            table.Number(metric.Key, metric.Unit, metric.Label, trial => trial.Run?.Row[metric.Key]);
        return table
            .Text("digest", "A hash of every state and command", trial => trial.Run?.Row.Digest)
            .Text("file", "In the study's folder", trial =>
                trial.Attempt is { } attempt ? $"{trial.Who.Id}/{attempt.Begin.File}" : null
            )
            .Build();
    }

    /// <summary>A row for each mean, each effect and each pair.</summary>
    public static Table Statistics(IEnumerable<MeasureAnalysis> analyses)
    {
        var table = new TableBuilder<Row>("statistics", analyses.SelectMany(RowsOf))
            .Text("measure", "Its key", row => row.Measure)
            .Text("kind", "mean, effect or difference", row => row.Kind)
            .Text("term", "The condition, the factors, or the two conditions", row => row.Term, ColumnType.Label)
            .Whole("n", "Participants", row => row.Test?.Count ?? row.Estimate?.Count);
        Add("estimate", row => row.Estimate?.Mean);
        Add("sd", row => row.Estimate?.Sd);
        Add("ci_low", row => row.Estimate?.Mean - row.Estimate?.Margin);
        Add("ci_high", row => row.Estimate?.Mean + row.Estimate?.Margin);
        Add("median", row => row.Median);
        Add("t", row => row.Test?.Difference?.T);
        Add("f", row => row.Test?.Effect?.F);
        Add("df1", row => row.Test?.Effect?.Df1);
        Add("df2", row => row.Test?.Effect?.Df2 ?? row.Test?.Difference?.DegreesOfFreedom);
        Add("epsilon", row => row.Test?.Effect?.Epsilon);
        Add("p", row => row.Test?.P);
        Add("p_holm", row => row.Test?.HolmP);
        Add("size", row => row.Test?.Size?.Value);
        Add("size_low", row => row.Test?.Size?.Low);
        Add("size_high", row => row.Test?.Size?.High);
        table.Text("rank_test", "", row => row.Test?.Ranks?.Name);
        Add("rank_statistic", row => row.Test?.Ranks?.Statistic);
        Add("rank_p", row => row.Test?.Ranks?.P);
        Add("rank_p_approximate", row => row.Test?.Ranks?.ApproximateP);
        Add("rank_p_holm", row => row.Test?.RankHolmP);
        Add("rank_size", row => row.Test?.Ranks?.Size);
        return table.Build();

        void Add(string column, Func<Row, double?> of) => table.Number(column, "", "", of, ColumnType.Statistic);
    }

    private static IEnumerable<Row> RowsOf(MeasureAnalysis analysis)
    {
        var (measure, comparison, effects, pairs) = analysis;
        var key = measure.Metric.Key;
        return comparison
            .Conditions.Select(each => new Row(
                key,
                "mean",
                each.Name,
                comparison.Mean(each, key),
                Test: null,
                comparison.Observations(each, key).Values.Median()
            ))
            .Concat(effects.Select(test => new Row(key, "effect", test.Term, Estimate: null, test)))
            .Concat(pairs.Select(test => new Row(key, "difference", test.Term, test.Difference, test)));
    }

    private sealed record Row(
        string Measure,
        string Kind,
        string Term,
        MeanEstimate? Estimate,
        StudyTest? Test,
        double? Median = null
    );
}
