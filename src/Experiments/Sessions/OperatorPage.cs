using SwarmActors.Dashboard.Live;
using SwarmActors.Experiments.Planning;
using SwarmActors.Experiments.Records;

namespace SwarmActors.Experiments.Sessions;

/// <summary>The study's part of the dashboard: what comes next, how each trial went, and the operator's decisions.</summary>
internal sealed class OperatorPage(SessionProgress progress) : IStudyControl
{
    private readonly Lock _lock = new();
    private volatile TrialStep? _begun;
    private volatile bool _isRunning;
    private volatile bool _isCalledOff;
    private (BreakStep Step, long Since)? _break;

    /// <summary>Raised if the operator chooses another trial while a lab prepares for the one that was begun.</summary>
    public event Action? CalledOff;

    public Uri? ParticipantPage { get; set; }

    /// <summary>The trial that the operator has begun, until it is over.</summary>
    public TrialStep? BegunTrial => _begun;

    public bool IsCalledOff => _isCalledOff;

    public void NoteTrialRunning() => _isRunning = true;

    public void NoteTrialOver()
    {
        lock (_lock)
        {
            _isCalledOff = false;
            _isRunning = false;
            _begun = null;
        }
    }

    public string? Begin()
    {
        lock (_lock)
        {
            if (_begun is not null)
                return "This trial is not over yet.";
            if (progress.Next is BreakStep rest)
                progress.Add(new BreakEnded(rest.AfterTrial));
            _begun = progress.Next as TrialStep;
            return _begun is not null ? null
                : progress.Next is null ? "Every trial is done."
                : "The participant has questions to answer first.";
        }
    }

    public string? Decide(string decision, int trial, string reason)
    {
        lock (_lock)
        {
            if (_isRunning && decision != "note")
                return "End the trial first.";

            var refusal = decision switch
            {
                "note" => progress.Annotate(trial, reason),
                "repeat" => progress.Repeat(trial, reason),
                "skip" => progress.Skip(trial, reason),
                _ => progress.Next is QuestionnaireStep step
                    ? progress.Close(progress.Record.FormOf(step), reason)
                    : "No questionnaire is open.",
            };
            if (_begun is not null && !_isRunning && progress.Next != _begun)
            {
                _isCalledOff = true;
                CalledOff?.Invoke();
            }

            return refusal;
        }
    }

    public object Status()
    {
        var record = progress.Record;
        var next = progress.Next;
        var questions = next as QuestionnaireStep;
        return new
        {
            Participant = progress.Who.Id,
            ParticipantPage,
            Begun = _begun?.Number,
            NextTrial = progress.NextTrial?.Number,
            LastTrial = record.Attempts.FindLast(attempt => attempt.End is not null)?.Begin.Trial,
            Questions = questions is null
                ? null
                : new
                {
                    questions.Questionnaire.Name,
                    Answered = record.Answers.Keys.Count(key => key.Form == record.FormOf(questions)),
                    Count = questions.Questionnaire.Questions.Length,
                },
            BreakSeconds = next is BreakStep rest ? SecondsLeftOf(rest) : (double?)null,
            Trials = progress.Trials.Select(trial => RowOf(trial, record)),
        };
    }

    private static object RowOf(TrialStep trial, ParticipantRecord record)
    {
        var end = record.CompleteAttemptOf(trial.Number)?.End;
        return new
        {
            Condition = trial.Condition.Name,
            State = record.Skips.ContainsKey(trial.Number) ? "skipped"
            : end is null ? "to-do"
            : end.Doubts.IsEmpty ? "valid"
            : "in-doubt",
            Doubts = end?.Doubts ?? [],
            Notes = record
                .Notes.Where(note => note.Trial == trial.Number)
                .Select(note => note.Note)
                .Prepend(record.Skips.GetValueOrDefault(trial.Number))
                .OfType<string>(),
        };
    }

    private double SecondsLeftOf(BreakStep rest)
    {
        lock (_lock)
        {
            _break = _break?.Step == rest ? _break : (rest, TimeProvider.System.GetTimestamp());
            return Math.Max(0, Math.Ceiling(rest.Seconds - TimeProvider.System.GetElapsedTime(_break.Value.Since).TotalSeconds));
        }
    }
}
