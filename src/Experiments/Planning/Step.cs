using SwarmActors.Scenarios.Protocols;

namespace SwarmActors.Experiments.Planning;

/// <summary>One thing in a participant's plan.</summary>
internal abstract record Step;

/// <param name="Number">From 1, with practice counted.</param>
/// <param name="Block">From 1; 0 for practice.</param>
/// <param name="Repeat">From 1; 0 for practice.</param>
internal sealed record TrialStep(int Number, ProtocolCondition Condition, int Block, int Repeat, long Seed) : Step
{
    public bool IsPractice => Block == 0;
}

/// <param name="AfterTrial">The number of the trial before it; 0 for none.</param>
internal sealed record QuestionnaireStep(Questionnaire Questionnaire, int AfterTrial) : Step
{
    /// <summary>The numbers of the rides that it asks about; none if it is about the participant or the whole study.</summary>
    public ImmutableArray<int> Rides { get; init; } = [];
}

internal sealed record BreakStep(double Seconds, int AfterTrial) : Step;
