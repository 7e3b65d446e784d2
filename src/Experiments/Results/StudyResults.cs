using SwarmActors.Experiments.Planning;
using SwarmActors.Experiments.Records;
using SwarmActors.Recording.Playback;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Protocols;
using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Sweeps;
using SwarmActors.Studies.Tables;

namespace SwarmActors.Experiments.Results;

/// <summary>A trial's file, measured.</summary>
internal sealed record MeasuredTrial(ResultRow Row, DateTimeOffset BeganAt, string ToolVersion, bool HasRealChair);

/// <summary>One attempt at a trial, or a trial that was not run.</summary>
/// <param name="AttemptNumber">From 1; 0 if it was not run.</param>
/// <param name="Exclusion">Why it does not count; null if it does.</param>
/// <param name="Answers">By column, those of this attempt, of its block and of the whole study.</param>
internal sealed record TrialResult(
    Participant Who,
    TrialStep Trial,
    Attempt? Attempt,
    int AttemptNumber,
    string? Exclusion,
    ImmutableArray<string> Notes,
    ImmutableDictionary<string, string> Answers
)
{
    /// <summary>Null if it has no end, or if it does not count and its file is gone.</summary>
    public MeasuredTrial? Run { get; init; }

    public ImmutableArray<string> Doubts => Attempt?.End?.Doubts ?? [];
}

/// <summary>All that a study's folder holds.</summary>
internal sealed record StudyResults(
    ProtocolFile File,
    List<ProtocolAdopted> Versions,
    List<(Participant Who, ParticipantRecord Record)> Participants,
    ImmutableArray<TrialResult> Trials
)
{
    public const string Practice = "practice";
    public const string NotRun = "not run yet";

    public StudyProtocol Protocol => File.Protocol;

    public IEnumerable<TrialResult> Included => Trials.Where(trial => trial.Exclusion is null);

    /// <exception cref="BadInputException">It is no study's folder, or a run is not the one that was logged.</exception>
    public static async Task<StudyResults> ReadAsync(StudyFolder folder, BatchRunner runner, CancellationToken stop)
    {
        var file = folder.ReadProtocol();
        var plan = new StudyPlan(file.Protocol);
        var participants = folder.ReadParticipants().ConvertAll(who => (Who: who, Record: folder.ReadRecord(who)));
        TrialResult[] trials =
        [
            .. participants.SelectMany(each => ResultsOf(folder, file.Protocol, plan.StepsOf(each.Who), each.Who, each.Record)),
        ];
        await runner.ForEachParallelAsync(
            trials.Index().Where(trial => trial.Item.Attempt?.End is not null).ToList(),
            async (trial, cancel) =>
                trials[trial.Index] = trial.Item with { Run = await MeasureAsync(folder, trial.Item, runner, cancel) },
            stop
        );
        return new StudyResults(file, folder.ReadVersions(), participants, [.. trials.Select(WithoutFailure)]);

        static TrialResult WithoutFailure(TrialResult trial) =>
            trial is { Exclusion: null, Run.Row.Outcome: "failed" } ? trial with { Exclusion = "the run failed" } : trial;
    }

    private static async Task<MeasuredTrial?> MeasureAsync(
        StudyFolder folder,
        TrialResult trial,
        BatchRunner runner,
        CancellationToken stop
    )
    {
        var end = trial.Attempt!.End!;
        var path = folder.FileOf(trial.Who, end.File);
        if (!System.IO.File.Exists(path))
        {
            return trial.Exclusion is not null
                ? null
                : throw new BadInputException(
                    path,
                    $"the file of trial {end.Trial} of {trial.Who.Id} is missing. Restore it, or exclude the trial with `swarm study mark --skip`."
                );
        }

        using var run = RecordedRun.Open(path);
        var row = (await MeasuredRun.OfAsync(run, runner, onFrame: null, stop)).Row;
        return row.Digest == end.Digest
            ? new MeasuredTrial(row, run.BeganAt, run.Start.ToolVersion, run.Scenario.IsReal(run.Scenario.Cars.Length))
            : throw new BadInputException(
                run.Path,
                $"this is not the run that was logged as trial {end.Trial} of {trial.Who.Id}: its digest differs. Restore the file from a copy."
            );
    }

    // The protocol may have been amended since.
    private static TrialStep AsRun(TrialStep planned, TrialBegun begun) =>
        planned with
        {
            Seed = begun.Seed,
            Condition = planned.Condition with { Choice = new ScenarioChoice(begun.Scenario, []) },
        };

    private static IEnumerable<TrialResult> ResultsOf(
        StudyFolder folder,
        StudyProtocol protocol,
        ImmutableArray<Step> steps,
        Participant who,
        ParticipantRecord record
    )
    {
        var trials = steps.OfType<TrialStep>().ToList();
        foreach (var trial in trials)
        {
            var skip = record.Skips.GetValueOrDefault(trial.Number) is { } reason ? $"skipped: {reason}" : null;
            ImmutableArray<string> notes = [.. record.Notes.Where(note => note.Trial == trial.Number).Select(note => note.Note)];
            var attempts = record.Attempts.FindAll(each =>
                each.Begin.Trial == trial.Number
                && (each.End is not null || System.IO.File.Exists(folder.FileOf(who, each.Begin.File)))
            );
            foreach (var (index, attempt) in attempts.Index())
            {
                var exclusion =
                    attempt.End is not { } end ? "cut short"
                    : attempt.RepeatedFor is { } why ? $"set aside for a repeat: {why}"
                    : skip
                        ?? (
                            trial.IsPractice ? Practice
                            : protocol.Validity.Excludes && !end.Doubts.IsEmpty ? $"in doubt: {string.Join("; ", end.Doubts)}"
                            : null
                        );
                yield return new TrialResult(
                    who,
                    AsRun(trial, attempt.Begin),
                    attempt,
                    index + 1,
                    exclusion,
                    notes,
                    AnswersTo(trial, attempt.Begin.File)
                );
            }

            if (!attempts.Exists(attempt => attempt.IsComplete))
            {
                yield return new TrialResult(
                    who,
                    trial,
                    Attempt: null,
                    AttemptNumber: 0,
                    skip ?? NotRun,
                    notes,
                    AnswersTo(trial, file: null)
                );
            }
        }

        ImmutableDictionary<string, string> AnswersTo(TrialStep trial, string? file) =>
            steps
                .OfType<QuestionnaireStep>()
                .Where(step =>
                    step.Questionnaire.Time switch
                    {
                        QuestionnaireTime.AfterTrial => step.AfterTrial == trial.Number,
                        QuestionnaireTime.AfterBlock => trials[step.AfterTrial - 1].Block == trial.Block,
                        _ => true,
                    }
                )
                .SelectMany(step =>
                    AnswerColumn.ValuesOf(step.Questionnaire, question =>
                        record.Answers.GetValueOrDefault(
                            (
                                new Form(
                                    step.Questionnaire.Name,
                                    step.AfterTrial,
                                    step.Questionnaire.Time == QuestionnaireTime.AfterTrial ? file : null
                                ),
                                question.Name
                            )
                        )
                    )
                )
                .ToImmutableDictionary();
    }
}
