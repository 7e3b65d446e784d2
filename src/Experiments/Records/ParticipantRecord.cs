using SwarmActors.Experiments.Planning;
using SwarmActors.Scenarios.Protocols;

namespace SwarmActors.Experiments.Records;

/// <summary>One run of a trial.</summary>
/// <param name="End">Null if it is under way, or was cut short.</param>
/// <param name="RepeatedFor">Why it was set aside, if it was.</param>
internal sealed record Attempt(TrialBegun Begin, TrialEnded? End = null, string? RepeatedFor = null)
{
    public bool IsComplete => End is not null && RepeatedFor is null;
}

/// <summary>What a participant's log says so far.</summary>
internal sealed record ParticipantRecord
{
    public ImmutableList<Attempt> Attempts { get; private init; } = [];

    /// <summary>By trial, the reason.</summary>
    public ImmutableDictionary<int, string> Skips { get; private init; } = [];

    public ImmutableList<TrialAnnotated> Notes { get; private init; } = [];

    public ImmutableList<MarkerSent> Markers { get; private init; } = [];

    public ImmutableDictionary<(Form Form, string Question), string> Answers { get; private init; } = [];

    public ImmutableDictionary<Form, QuestionnaireClosed> ClosedForms { get; private init; } = [];

    private ImmutableHashSet<int> EndedBreaks { get; init; } = [];

    public static ParticipantRecord Of(IEnumerable<StudyEvent> events) =>
        events.Aggregate(new ParticipantRecord(), (record, next) => record.After(next));

    public ParticipantRecord After(StudyEvent next) =>
        next switch
        {
            // A trial that was begun and called off made no file, so its name is used again.
            TrialBegun begun => this with
            {
                Attempts = Attempts.RemoveAll(each => each.End is null && each.Begin.File == begun.File).Add(new Attempt(begun)),
            },
            TrialEnded ended => this with
            {
                Attempts = Attempts.ConvertAll(each =>
                    each.End is null && each.Begin.File == ended.File ? each with { End = ended } : each
                ),
            },
            TrialRepeated(var trial, var reason) => this with
            {
                Attempts = Attempts.ConvertAll(each =>
                    each.Begin.Trial == trial && each.IsComplete ? each with { RepeatedFor = reason } : each
                ),
                Skips = Skips.Remove(trial),
            },
            TrialSkipped(var trial, var reason) => this with { Skips = Skips.SetItem(trial, reason) },
            TrialAnnotated note => this with { Notes = Notes.Add(note) },
            MarkerSent marker => this with { Markers = Markers.Add(marker) },
            QuestionAnswered(var form, var question, var answer) => this with
            {
                Answers = answer == "" ? Answers.Remove((form, question)) : Answers.SetItem((form, question), answer),
            },
            QuestionnaireClosed closed => this with { ClosedForms = ClosedForms.SetItem(closed.Form, closed) },
            BreakEnded(var trial) => this with { EndedBreaks = EndedBreaks.Add(trial) },
            _ => this,
        };

    /// <summary>The attempt that stands for a trial, if there is one.</summary>
    public Attempt? CompleteAttemptOf(int trial) => Attempts.FindLast(each => each.Begin.Trial == trial && each.IsComplete);

    public Form FormOf(QuestionnaireStep step) =>
        new(
            step.Questionnaire.Name,
            step.AfterTrial,
            step.Questionnaire.Time == QuestionnaireTime.AfterTrial ? CompleteAttemptOf(step.AfterTrial)?.Begin.File : null
        );

    /// <summary>The first step that is not done. Questions about finished rides come before a repeated trial, which they would be taken to mean.</summary>
    public Step? NextOf(ImmutableArray<Step> steps) =>
        steps.FirstOrDefault(step => step is QuestionnaireStep { Rides: [_, ..] rides } && !IsDone(step) && rides.All(IsOver))
        ?? steps.FirstOrDefault(step => !IsDone(step));

    public bool IsDone(Step step) =>
        step switch
        {
            TrialStep trial => IsOver(trial.Number),
            QuestionnaireStep { Rides: [_, ..] rides } when rides.All(Skips.ContainsKey) => true,
            QuestionnaireStep questions => ClosedForms.ContainsKey(FormOf(questions)),
            BreakStep rest => EndedBreaks.Contains(rest.AfterTrial)
                || Attempts.Exists(each => each.Begin.Trial > rest.AfterTrial),
            _ => true,
        };

    private bool IsOver(int trial) => Skips.ContainsKey(trial) || CompleteAttemptOf(trial) is not null;
}
