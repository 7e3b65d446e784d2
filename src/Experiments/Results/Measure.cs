using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Protocols;
using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Tables;

namespace SwarmActors.Experiments.Results;

/// <summary>A metric or a numeric answer that a study's report tests.</summary>
/// <param name="Factors">Those that have one level for each value of it. An answer after a block says nothing about a factor that varies within the block.</param>
internal sealed record Measure(Metric Metric, ImmutableArray<ProtocolFactor> Factors, Func<TrialResult, double?> Of)
{
    private static readonly string[] UsualMetrics =
    [
        "time",
        "least_gap",
        "mean_gap",
        "path_efficiency",
        "mean_jerk",
        "reaction_time",
    ];

    /// <summary>The protocol's, or else some usual metrics, each score, and the numeric answers of questionnaires without one.</summary>
    /// <exception cref="BadInputException">The protocol names one that does not exist.</exception>
    public static ImmutableArray<Measure> AllOf(ProtocolFile file)
    {
        var protocol = file.Protocol;
        var answers =
            from column in AnswerColumn.AllOf(protocol)
            where column.IsNumeric
            let factors = protocol.Factors.RemoveAll(factor =>
                !(
                    factor.IsBetween
                    || column.Time == QuestionnaireTime.AfterTrial
                    || (column.Time == QuestionnaireTime.AfterBlock && factor == protocol.BlockFactor)
                )
            )
            select new Measure(new Metric("Answers", column.Key, column.Text, "", _ => null), factors, column.NumberIn);
        var known = Metric
            .All.Select(metric => new Measure(metric, protocol.Factors, trial => FigureOf(trial.Run?.Row, metric.Key)))
            .Concat(answers)
            .ToDictionary(each => each.Metric.Key);
        var usualAnswers =
            from form in protocol.Questionnaires
            where form.Name != Questionnaire.Details
            from name in form.HasScore
                ? [Questionnaire.Score]
                : form.Questions.Where(question => question.IsNumeric).Select(question => question.Name)
            select $"{form.Name}.{name}";
        return
        [
            .. from key in protocol.Measures.IsEmpty ? UsualMetrics.Concat(usualAnswers) : protocol.Measures
            select known.GetValueOrDefault(key)
                ?? throw new BadInputException(
                    file.Path,
                    $"measures has {key}, which is neither a metric nor a numeric answer. {SpellingSuggester.Suggest(key, known.Keys)}"
                ),
        ];
    }

    // A ride that ended before its goal would pass for a quick and short one.
    private static double? FigureOf(ResultRow? row, string key) =>
        key is "time" or "path_length" && row?["reached"] == 0 ? null : row?[key];
}
