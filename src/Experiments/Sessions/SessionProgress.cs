using SwarmActors.Experiments.Planning;
using SwarmActors.Experiments.Records;
using SwarmActors.Scenarios.Protocols;

namespace SwarmActors.Experiments.Sessions;

/// <summary>
/// A participant's place in their plan, and the only way to change it. Each change is logged first. A method that returns text has
/// refused, and says why. Any thread may call it.
/// </summary>
internal sealed class SessionProgress : IDisposable
{
    private readonly Lock _lock = new();
    private readonly StudyLog _log;
    private volatile ParticipantRecord _record;

    public SessionProgress(StudyFolder folder, StudyProtocol protocol, Participant who)
    {
        _log = folder.OpenLog(who);
        _record = folder.ReadRecord(who);
        Who = who;
        Steps = new StudyPlan(protocol).StepsOf(who);
        Trials = [.. Steps.OfType<TrialStep>()];
    }

    public Participant Who { get; }

    public ImmutableArray<Step> Steps { get; }

    public ImmutableArray<TrialStep> Trials { get; }

    public ParticipantRecord Record => _record;

    /// <summary>Null when all is done.</summary>
    public Step? Next => _record.NextOf(Steps);

    public TrialStep? NextTrial => _record is var record ? Trials.FirstOrDefault(trial => !record.IsDone(trial)) : null;

    public void Add(StudyEvent entry)
    {
        lock (_lock)
        {
            entry = entry.At == default ? entry with { At = TimeProvider.System.GetUtcNow() } : entry;
            _log.Append(entry);
            _record = _record.After(entry);
        }
    }

    public string? Repeat(int trial, string reason) =>
        AddUnless(
            () => FaultOf(trial, reason) ?? (_record.IsDone(Trials[trial - 1]) ? null : $"Trial {trial} is still to be run."),
            new TrialRepeated(trial, reason)
        );

    public string? Skip(int trial, string reason) => AddUnless(() => FaultOf(trial, reason), new TrialSkipped(trial, reason));

    public string? Annotate(int trial, string note) => AddUnless(() => FaultOf(trial, note), new TrialAnnotated(trial, note));

    public string? Answer(Form form, string name, string answer) =>
        AddUnless(
            () =>
                OpenQuestionnaire(form)?.Questions.FirstOrDefault(question => question.Name == name) is not { } question
                    ? "This question is no longer open."
                : question.Accepts(answer) ? null
                : "That is not a possible answer.",
            new QuestionAnswered(form, name, answer)
        );

    /// <param name="skippedFor">The operator's reason; null if the participant has finished it.</param>
    public string? Close(Form form, string? skippedFor) =>
        AddUnless(
            () =>
                OpenQuestionnaire(form) is not { } open ? "This questionnaire is no longer open."
                : skippedFor is not null ? FaultOf(skippedFor)
                : open.Questions.Any(question => !question.IsOptional && !_record.Answers.ContainsKey((form, question.Name)))
                    ? "Please answer the questions that are marked."
                : null,
            new QuestionnaireClosed(form, skippedFor)
        );

    public void Dispose() => _log.Dispose();

    private static string? FaultOf(string reason) =>
        string.IsNullOrWhiteSpace(reason) ? "Give the reason in a few words."
        : reason.Length > Question.MaxAnswerLength ? $"Use at most {Question.MaxAnswerLength} characters."
        : null;

    private string? FaultOf(int trial, string reason) =>
        trial < 1 || trial > Trials.Length ? $"{Who.Id} has trials 1 to {Trials.Length}." : FaultOf(reason);

    private Questionnaire? OpenQuestionnaire(Form form) =>
        Next is QuestionnaireStep step && _record.FormOf(step) == form ? step.Questionnaire : null;

    private string? AddUnless(Func<string?> refusal, StudyEvent entry)
    {
        lock (_lock)
        {
            if (refusal() is { } why)
                return why;

            try
            {
                Add(entry);
                return null;
            }
            catch (IOException error)
            {
                return $"This could not be saved: {error.Message}";
            }
        }
    }
}
