using System.Net;

namespace SwarmActors.Scenarios.Protocols;

/// <summary>A scenario, and changes to it as <c>--set</c> takes them.</summary>
/// <param name="Scenario">A built-in, or a file beside the protocol; null where only settings are given.</param>
public sealed record ScenarioChoice(string? Scenario, ImmutableArray<string> Settings)
{
    public ScenarioChoice Then(ScenarioChoice later) => new(later.Scenario ?? Scenario, Settings.AddRange(later.Settings));
}

public sealed record FactorLevel(string Name, ScenarioChoice Choice);

/// <param name="IsBetween">Whether each participant gets only one of its levels.</param>
public sealed record ProtocolFactor(string Name, bool IsBetween, ImmutableArray<FactorLevel> Levels);

/// <summary>One combination of the factors' levels, or one practice trial.</summary>
/// <param name="Levels">One for each factor; none for practice.</param>
public sealed record ProtocolCondition(string Name, ImmutableArray<string> Levels, ScenarioChoice Choice);

/// <summary>When the participant rests.</summary>
/// <param name="Every">So many trials, not counting practice; null for between blocks.</param>
public sealed record BreakRule(double Seconds, int? Every);

/// <summary>The limits beyond which a trial is in doubt.</summary>
/// <param name="TrackingGap">Seconds for which a body may go unseen.</param>
/// <param name="EncounterError">Seconds by which a lead may be off.</param>
/// <param name="GuardShare">The share of the cars' commands that the guard may change.</param>
/// <param name="Excludes">Whether the report leaves out a trial that is in doubt.</param>
public sealed record ValidityLimits(double TrackingGap, double EncounterError, double GuardShare, bool Excludes)
{
    public static ValidityLimits Usual { get; } = new(TrackingGap: 0.3, EncounterError: 0.15, GuardShare: 0.25, Excludes: false);
}

/// <summary>Where markers go, besides the log and any ROS of the lab.</summary>
public sealed record MarkerTargets(ImmutableArray<IPEndPoint> Udp, bool UsesLsl);

/// <summary>The design of a study.</summary>
/// <param name="Conditions">Every combination of the factors' levels, with the last factor varying fastest.</param>
/// <param name="Blocks">How many; 1 if <paramref name="BlockFactor"/> gives them.</param>
/// <param name="BlockFactor">The factor that has one level in each block, if there is one.</param>
/// <param name="Repeats">How often a block holds each of its conditions.</param>
/// <param name="Measures">The keys that the report tests; empty for the usual ones.</param>
public sealed record StudyProtocol(
    string Name,
    long Seed,
    ImmutableArray<ProtocolFactor> Factors,
    ImmutableArray<ProtocolCondition> Conditions,
    int Blocks,
    ProtocolFactor? BlockFactor,
    int Repeats,
    ImmutableArray<ProtocolCondition> Practice,
    BreakRule? Breaks,
    ImmutableArray<Questionnaire> Questionnaires,
    ImmutableArray<string> Measures,
    ValidityLimits Validity,
    MarkerTargets Markers
)
{
    /// <summary>The name of the only factor of a protocol that lists its conditions.</summary>
    public const string ConditionFactor = "condition";

    /// <summary>The factors that have a column of their own in a table, with their places among all.</summary>
    public IEnumerable<(int Index, ProtocolFactor Item)> NamedFactors =>
        Factors.Index().Where(factor => factor.Item.Name != ConditionFactor);
}
