using System.Text.Json.Serialization;

namespace SwarmActors.Experiments.Records;

// These types are the format of a study's logs. A name is never changed, and a new member has a default.

/// <summary>One line of a log.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(ProtocolAdopted), "protocol_adopted")]
[JsonDerivedType(typeof(TrialBegun), "trial_begun")]
[JsonDerivedType(typeof(TrialEnded), "trial_ended")]
[JsonDerivedType(typeof(MarkerSent), "marker_sent")]
[JsonDerivedType(typeof(TrialRepeated), "trial_repeated")]
[JsonDerivedType(typeof(TrialSkipped), "trial_skipped")]
[JsonDerivedType(typeof(TrialAnnotated), "trial_annotated")]
[JsonDerivedType(typeof(QuestionAnswered), "question_answered")]
[JsonDerivedType(typeof(QuestionnaireClosed), "questionnaire_closed")]
[JsonDerivedType(typeof(BreakEnded), "break_ended")]
internal abstract record StudyEvent
{
    [JsonPropertyOrder(-1)]
    public DateTimeOffset At { get; init; }
}

/// <summary>The study goes on with this version of its protocol.</summary>
/// <param name="File">The copy in the study's folder.</param>
/// <param name="Reason">For an amendment; null for the first version.</param>
internal sealed record ProtocolAdopted(
    string File,
    ImmutableSortedDictionary<string, string> Digests,
    bool IsInLab,
    string? Reason
) : StudyEvent;

/// <summary>It is written before the run's file is made.</summary>
/// <param name="Version">Of the protocol, from 1.</param>
internal sealed record TrialBegun(int Trial, string Condition, string? Scenario, long Seed, string File, int Version)
    : StudyEvent;

/// <param name="Doubts">Why it may not be valid.</param>
internal sealed record TrialEnded(int Trial, string File, string Verdict, ImmutableArray<string> Doubts, string Digest)
    : StudyEvent;

/// <summary>Its time is that of the tick that it marks.</summary>
/// <param name="Name">The car of an encounter, the cue, or the trial's outcome.</param>
/// <param name="T">Seconds into the run.</param>
/// <param name="LslTime">By Lab Streaming Layer's clock, if that is used.</param>
internal sealed record MarkerSent(
    string Event,
    string? Name,
    string Participant,
    int Trial,
    string Condition,
    string File,
    double T,
    double? LslTime
) : StudyEvent;

internal sealed record TrialRepeated(int Trial, string Reason) : StudyEvent;

/// <summary>The trial is not run, or if it has been, does not count.</summary>
internal sealed record TrialSkipped(int Trial, string Reason) : StudyEvent;

internal sealed record TrialAnnotated(int Trial, string Note) : StudyEvent;

/// <summary>One asking of a questionnaire.</summary>
/// <param name="File">For one that follows each trial, the run that it is about. A repeated trial is asked about again.</param>
internal sealed record Form(string Questionnaire, int AfterTrial, string? File);

internal sealed record QuestionAnswered(Form Form, string Question, string Answer) : StudyEvent;

/// <param name="SkippedFor">The operator's reason; null if the participant finished it.</param>
internal sealed record QuestionnaireClosed(Form Form, string? SkippedFor) : StudyEvent;

internal sealed record BreakEnded(int AfterTrial) : StudyEvent;
