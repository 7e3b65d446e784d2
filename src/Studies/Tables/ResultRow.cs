using MessagePack;
using SwarmActors.Scenarios;
using SwarmActors.Studies.Metrics;

namespace SwarmActors.Studies.Tables;

/// <summary>One run, as a row of a tidy table.</summary>
/// <param name="Labels">The run's own, and in a sweep the settings that were varied.</param>
/// <param name="Source">Its file, or in a sweep a fingerprint of its scenario and of the tool's version.</param>
/// <param name="Figures">The values of its metrics, by key.</param>
[MessagePackObject]
public sealed record ResultRow(
    [property: Key(0)] string Scenario,
    [property: Key(1)] long Seed,
    [property: Key(2)] ImmutableSortedDictionary<string, string> Labels,
    [property: Key(3)] string Outcome,
    [property: Key(4)] string Shortfall,
    [property: Key(5)] string Digest,
    [property: Key(6)] string Source,
    [property: Key(7)] ImmutableDictionary<string, double> Figures
)
{
    // Digits beyond the journal's millionths would only be noise.
    private const int Decimals = 6;

    private static readonly string[] OtherContacts =
    [
        "wheelchair_into_car",
        "obstacle_into_car",
        "wheelchair_into_wall",
        "wheelchair_into_obstacle",
        "wheelchair_into_person",
    ];

    /// <summary>In a sweep, without the settings that were varied.</summary>
    [IgnoreMember]
    public RunSetUp SetUp { get; init; } = RunSetUp.Unknown;

    public static ResultRow Of(RunMeasurement run, string source) =>
        new(
            run.Scenario.Name,
            run.Scenario.Seed,
            run.Scenario.Labels.ToImmutableSortedDictionary(StringComparer.Ordinal),
            run.Summary.Outcome.ToString().ToLowerInvariant(),
            run.Shortfall ?? "",
            $"{run.Summary.Tally.Digest:x16}",
            source,
            Metric
                .All.Select(metric => (metric.Key, Value: metric.Of(run)))
                .Where(figure => figure.Value is { } value && double.IsFinite(value))
                .ToImmutableDictionary(figure => figure.Key, figure => Math.Round(figure.Value!.Value, Decimals) + 0.0)
        );

    public double? this[string key] => Figures.TryGetValue(key, out var value) ? value : null;

    /// <summary>Without the figures that depend on the computer and on what else it was doing.</summary>
    public ResultRow WithoutTiming() => this with { Figures = Figures.RemoveRange(WallClockKeys) };

    [IgnoreMember]
    public bool HasTiming => WallClockKeys.Any(key => this[key] is not null);

    private static IEnumerable<string> WallClockKeys =>
        Metric.All.Where(metric => metric.IsWallClock).Select(metric => metric.Key);

    /// <summary>A label's value. Its name may be in any letter case, as every key may.</summary>
    public string? Label(string name) =>
        Labels.FirstOrDefault(label => label.Key.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;

    /// <summary>Whether its source is a sweep's fingerprint, and not a file.</summary>
    internal bool IsFromSweep => Source is ['s', .. { Length: 16 } digits] && digits.All(char.IsAsciiHexDigit);

    /// <summary>Warnings about the run, to be read before its figures are trusted.</summary>
    public IEnumerable<string> Warnings() =>
        new[]
        {
            this["contacts"] > 0 ? "a car caused a contact" : null,
            OtherContacts.Any(key => this[key] > 0) ? "there was a contact that no car caused" : null,
            this["guarded"] == 0 ? "the guard was off" : null,
            this["emergency_stops"] > 0 ? "the emergency stop was pressed" : null,
            this["cues_missed"] > 0 ? "a cue was missed" : null,
            this["cues_softened"] > 0 ? "the guard softened a cue" : null,
            Outcome is "failed" or "stopped" ? $"the trial {(Outcome == "failed" ? Outcome : "was stopped")}" : null,
        }
            .OfType<string>()
            .Concat(MeasurementWarnings());

    /// <summary>Those of the warnings that a run's verdict does not give.</summary>
    internal IEnumerable<string> MeasurementWarnings() =>
        new[]
        {
            Outcome == "failed" ? null
            : this["faulted"] > 0 ? "the crowd stopped for a fault"
            : this["faulted"] is null && this["interrupted"] > 0 ? "the crowd stopped for a fault or an emergency stop"
            : null,
            this["uncounted_seconds"] > 0 ? "the time axis is in doubt, because missed ticks were not counted" : null,
            this["encounters_missed"] > 0 ? "an encounter was missed" : null,
            Shortfall == "" ? null : $"the wheelchair did not reach its goal: {Shortfall}",
        }.OfType<string>();
}
