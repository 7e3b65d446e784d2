using System.Globalization;
using SwarmActors.Recording.Export.Tables;
using SwarmActors.Scenarios.Protocols;

namespace SwarmActors.Experiments.Results;

/// <summary>A question, or a questionnaire's score, as a column of a study's tables.</summary>
/// <param name="Key">Such as <c>workload.effort</c>.</param>
internal sealed record AnswerColumn(string Key, string Text, bool IsNumeric, QuestionnaireTime Time)
{
    public static IEnumerable<AnswerColumn> AllOf(StudyProtocol protocol) =>
        protocol.Questionnaires.SelectMany(form =>
            form.Questions.Select(question => new AnswerColumn(
                    $"{form.Name}.{question.Name}",
                    question.Text,
                    question.IsNumeric,
                    form.Time
                ))
                .Concat(
                    form.HasScore
                        ?
                        [
                            new AnswerColumn(
                                $"{form.Name}.{Questionnaire.Score}",
                                $"Score of {form.Name}",
                                IsNumeric: true,
                                form.Time
                            ),
                        ]
                        : []
                )
        );

    /// <summary>By key, the answers that were given. There is a score only if every number was.</summary>
    public static IEnumerable<KeyValuePair<string, string>> ValuesOf(Questionnaire form, Func<Question, string?> answerTo)
    {
        var numbers = form
            .Questions.Where(question => question.IsNumeric)
            .Select(question => Question.NumberIn(answerTo(question)))
            .ToList();
        var score =
            form.HasScore && !numbers.Contains(null)
                ? numbers.Average()?.ToString("0.######", CultureInfo.InvariantCulture)
                : null;
        return from each in form
                .Questions.Select(question => (question.Name, Answer: answerTo(question)))
                .Append((Name: Questionnaire.Score, Answer: score))
               where each.Answer is not null
               select KeyValuePair.Create($"{form.Name}.{each.Name}", each.Answer);
    }

    public double? NumberIn(TrialResult trial) => Question.NumberIn(trial.Answers.GetValueOrDefault(Key));

    public TableBuilder<TrialResult> AddTo(TableBuilder<TrialResult> table) =>
        IsNumeric ? table.Number(Key, "", Text, NumberIn) : table.Text(Key, Text, trial => trial.Answers.GetValueOrDefault(Key));
}
