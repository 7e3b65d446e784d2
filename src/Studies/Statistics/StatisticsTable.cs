using SwarmActors.Recording.Export.Tables;
using SwarmActors.Studies.Metrics;

namespace SwarmActors.Studies.Statistics;

/// <summary>A comparison as a table: a row for each metric's mean in each condition, each difference, and each effect.</summary>
public static class StatisticsTable
{
    public static Table Of(ConditionComparison comparison, IEnumerable<Metric> metrics)
    {
        var table = new TableBuilder<Row>("statistics", metrics.SelectMany(metric => RowsOf(comparison, metric)))
            .Text("metric", "Its key", row => row.Metric.Key)
            .Text("unit", "Of the estimate, its SD and its interval", row => row.Metric.Unit)
            .Text("kind", "mean, paired difference, difference, main effect, interaction or trend", row => row.Kind)
            .Text("term", "The condition, the two conditions, or the factors", row => row.Term, ColumnType.Label)
            .Whole("n", "Participants, seeds or runs", row => row.Estimate?.Count ?? row.Effect?.Count);
        Add("estimate", "The mean, the difference, or a linear trend's slope", row => row.Estimate?.Mean ?? row.Effect?.Slope);
        Add("sd", "Of the values or the paired differences, or pooled", row => row.Estimate?.Sd);
        Add("ci_low", "Of the 95% interval", row => row.Estimate?.Mean - row.Estimate?.Margin);
        Add("ci_high", "Of the 95% interval", row => row.Estimate?.Mean + row.Estimate?.Margin);
        Add("t", "Of a difference", row => row.Difference?.T);
        Add("f", "Of an effect", row => row.Effect?.F);
        Add("df1", "F's first degrees of freedom", row => row.Effect?.Df1);
        Add("df2", "F's second, or t's", row => row.Effect?.Df2 ?? row.Difference?.DegreesOfFreedom);
        Add("epsilon", "Greenhouse and Geisser's", row => row.Effect?.Epsilon);
        Add("p", "Two-sided, and corrected by epsilon", row => row.Effect?.P ?? row.Difference?.P);
        Add("p_uncorrected", "Without epsilon", row => row.Effect?.UncorrectedP);
        Add("cohens_d", "The difference over its SD", row => row.Difference?.EffectSize);
        Add("partial_eta_squared", "Of an effect", row => row.Effect?.PartialEtaSquared);
        return table
            .Text("note", "The conditions that lack the metric", row =>
                row.Effect is null ? null : comparison.GapsIn(row.Metric.Key)
            )
            .Build();

        void Add(string column, string description, Func<Row, double?> of) =>
            table.Number(column, "", description, of, ColumnType.Statistic);
    }

    private static IEnumerable<Row> RowsOf(ConditionComparison comparison, Metric metric)
    {
        var conditions = comparison.Conditions;
        var means = conditions.Select(each => new Row(metric, "mean", each.Name, comparison.Mean(each, metric.Key)));
        var differences = conditions
            .Skip(1)
            .Select(each => new Row(
                metric,
                comparison.IsPaired(each) ? "paired difference" : "difference",
                $"{each.Name} − {conditions[0].Name}",
                comparison.Difference(each, metric.Key)
            ));
        var effects = comparison
            .Effects(metric.Key)
            .Select(effect => new Row(metric, NameOf(effect.Kind), effect.Term, null, effect));
        return means.Concat(differences).Where(row => row.Estimate is not null).Concat(effects);
    }

    private static string NameOf(EffectKind kind) =>
        kind switch
        {
            EffectKind.Main => "main effect",
            EffectKind.Interaction => "interaction",
            _ => "trend",
        };

    private sealed record Row(Metric Metric, string Kind, string Term, MeanEstimate? Estimate, FTest? Effect = null)
    {
        public MeanEstimate? Difference => Kind == "mean" ? null : Estimate;
    }
}
