using System.Globalization;

namespace SwarmActors.Scenarios.Protocols;

public enum QuestionType
{
    Likert,
    Slider,
    Number,
    Choice,
    Text,
}

/// <summary>When a questionnaire is asked.</summary>
public enum QuestionnaireTime
{
    BeforeStudy,
    AfterTrial,
    AfterBlock,
    AfterStudy,
}

/// <param name="Name">Its column, after the questionnaire's name.</param>
public sealed record Question(string Name, QuestionType Type, string Text)
{
    /// <summary>Characters of a typed answer.</summary>
    public const int MaxAnswerLength = 2000;

    public double Min { get; init; }

    public double Max { get; init; }

    /// <summary>Null for any number.</summary>
    public double? Step { get; init; }

    /// <summary>The words at the two ends of a scale.</summary>
    public string Low { get; init; } = "";

    public string High { get; init; } = "";

    public ImmutableArray<string> Options { get; init; } = [];

    public bool IsOptional { get; init; }

    public bool IsNumeric => Type is QuestionType.Likert or QuestionType.Slider or QuestionType.Number;

    public static double? NumberIn(string? answer) =>
        double.TryParse(answer, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <summary>An empty answer withdraws an earlier one.</summary>
    public bool Accepts(string answer) =>
        answer == ""
        || Type switch
        {
            QuestionType.Text => answer.Length <= MaxAnswerLength,
            QuestionType.Choice => Options.Contains(answer),
            _ => NumberIn(answer) is { } number
                && number >= Min
                && number <= Max
                && (Step is not { } step || Math.Abs(Math.IEEERemainder(number - Min, step)) < 1e-6),
        };
}

public sealed record Questionnaire(string Name, QuestionnaireTime Time, ImmutableArray<Question> Questions)
{
    /// <summary>The name of the one that asks for the participant's details.</summary>
    public const string Details = "details";

    /// <summary>The name of the mean of its numeric answers.</summary>
    public const string Score = "score";

    /// <summary>The six scales of Hart and Staveland's NASA Task Load Index. Their mean is the raw score.</summary>
    public static ImmutableArray<Question> NasaTlx { get; } =
    [
        TlxScale("mental", "How mentally demanding was the task?"),
        TlxScale("physical", "How physically demanding was the task?"),
        TlxScale("temporal", "How hurried or rushed was the pace of the task?"),
        TlxScale("performance", "How successful were you in accomplishing what you were asked to do?") with
        {
            Low = "Perfect",
            High = "Failure",
        },
        TlxScale("effort", "How hard did you have to work to accomplish your level of performance?"),
        TlxScale("frustration", "How insecure, discouraged, irritated, stressed, and annoyed were you?"),
    ];

    /// <summary>Words for the participant, above the questions.</summary>
    public string Introduction { get; init; } = "";

    public bool HasScore { get; init; }

    private static Question TlxScale(string name, string text) =>
        new(name, QuestionType.Slider, text)
        {
            Max = 100,
            Step = 5,
            Low = "Very low",
            High = "Very high",
        };
}
