using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Protocols;

/// <summary>Reads a protocol's <c>details</c> and <c>questionnaires</c>.</summary>
internal static class QuestionnaireReader
{
    private const int MaxEntries = 100;
    private const int UsualPoints = 7;

    private static readonly Interval AnyNumber = new(-1e9, 1e9);

    public static ImmutableArray<Questionnaire> Read(YamlSection protocol)
    {
        var names = new ProtocolNames(Questionnaire.Details);
        List<Questionnaire> all = [];
        if (ReadQuestions(protocol["details"], new ProtocolNames()) is [_, ..] details)
            all.Add(new Questionnaire(Questionnaire.Details, QuestionnaireTime.BeforeStudy, details));
        protocol["questionnaires"]?.AtMost(MaxEntries)?.ReadEach(section => all.Add(ReadOne(section, names)));
        return [.. all];
    }

    private static Questionnaire ReadOne(YamlSection section, ProtocolNames names)
    {
        var name = names.Identifier(section.Required("name", "workload"));
        var time = section["after"]?.Choice("trial", "block", "study") switch
        {
            "block" => QuestionnaireTime.AfterBlock,
            "study" => QuestionnaireTime.AfterStudy,
            _ => QuestionnaireTime.AfterTrial,
        };
        var isTlx = section["use"]?.Choice("nasa-tlx") is not null;
        var own = section["questions"];
        if (section["use"] is not null)
            own?.Error("does not go with use. Put your own questions in another questionnaire.");
        else if (own?.Node is null or ListNode { Items: [] } or ScalarNode { IsNull: true })
            section.Whole.Error("has no questions. Add some, or use: nasa-tlx");

        return new Questionnaire(
            name,
            time,
            isTlx ? Questionnaire.NasaTlx : ReadQuestions(own, new ProtocolNames(Questionnaire.Score))
        )
        {
            Introduction = section["text"]?.Text() ?? "",
            HasScore = section["score"]?.Flag() ?? isTlx,
        };
    }

    private static ImmutableArray<Question> ReadQuestions(Setting? list, ProtocolNames names)
    {
        List<Question> questions = [];
        list?.AtMost(MaxEntries)?.ReadEach(section => questions.Add(ReadQuestion(section, names)));
        return [.. questions];
    }

    private static Question ReadQuestion(YamlSection section, ProtocolNames names)
    {
        var name = names.Identifier(section.Required("name", "comfort"));
        var type = section.Required("type", "likert")?.Choice("likert", "slider", "number", "choice", "text");
        var question = new Question(
            name,
            Enum.Parse<QuestionType>(type ?? "text", ignoreCase: true),
            section.Required("text", "I felt safe.")?.Text() ?? ""
        )
        {
            IsOptional = section["optional"]?.Flag() ?? type == "text",
        };
        if (type is null)
            section.IgnoreTheRest();

        return question.Type switch
        {
            QuestionType.Likert => WithEnds(section, question, "Strongly disagree", "Strongly agree") with
            {
                Min = 1,
                Max = section["points"]?.WholeNumber(2, 11) ?? UsualPoints,
                Step = 1,
            },
            QuestionType.Slider => WithRange(section, WithEnds(section, question, "", ""), new Interval(0, 100), step: 1),
            QuestionType.Number => WithRange(section, question, AnyNumber, step: null),
            QuestionType.Choice => question with { Options = ReadOptions(section.Required("options", "[left, right]")) },
            _ => question,
        };
    }

    private static Question WithEnds(YamlSection section, Question question, string low, string high) =>
        question with
        {
            Low = section["low"]?.Text() ?? low,
            High = section["high"]?.Text() ?? high,
        };

    private static Question WithRange(YamlSection section, Question question, Interval usual, double? step)
    {
        var min = section["min"]?.Number(AnyNumber) ?? usual.Min;
        var max = section["max"]?.Number(AnyNumber) ?? usual.Max;
        step = section["step"]?.Number(new Interval(0.001, 1e6)) ?? step;
        if (max - min < (step ?? double.Epsilon))
            section.Whole.Error($"goes from {min} to {max}, which leaves nothing to choose. Change min, max or step.");
        return question with { Min = step is not null && min == AnyNumber.Min ? 0 : min, Max = max, Step = step };
    }

    private static ImmutableArray<string> ReadOptions(Setting? setting)
    {
        var options = setting?.AtMost(MaxEntries)?.Items().Select(item => item.Text()).OfType<string>().Distinct().ToList();
        if (options?.Count < 2)
            setting?.Error("needs at least two different options.");
        return [.. options ?? []];
    }
}
