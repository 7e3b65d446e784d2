using SwarmActors.Studies.Metrics;

namespace SwarmActors.Studies.Tables;

/// <summary>One run, as a row of a tidy table.</summary>
/// <param name="Labels">The run's own, and in a sweep the settings that were varied.</param>
/// <param name="Source">Its file, or in a sweep a fingerprint of its scenario and of the tool's version.</param>
/// <param name="Figures">The values of its metrics, by key.</param>
public sealed record ResultRow(
    string Scenario,
    long Seed,
    ImmutableSortedDictionary<string, string> Labels,
    string Outcome,
    string Shortfall,
    string Digest,
    string Source,
    ImmutableDictionary<string, double> Figures
)
{
    // Digits beyond the journal's millionths would only be noise.
    private const int Decimals = 6;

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

    /// <summary>A label's value. Its name may be in any letter case, as every key may.</summary>
    public string? Label(string name) =>
        Labels.FirstOrDefault(label => label.Key.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;

    /// <summary>Warnings about the run, to be read before its figures are trusted.</summary>
    public IEnumerable<string> Warnings() =>
        new[]
        {
            this["interrupted"] > 0 && Outcome != "failed" ? "the crowd stopped for a fault" : null,
            Outcome is "failed" or "stopped" ? $"the trial {(Outcome == "failed" ? Outcome : "was stopped")}" : null,
            this["uncounted_seconds"] > 0 ? "the time axis is in doubt, because missed ticks were not counted" : null,
            this["contacts"] > 0 ? "a car caused a contact" : null,
            this["encounters_missed"] > 0 ? "an encounter was missed" : null,
            Shortfall == "" ? null : $"the wheelchair did not reach its goal: {Shortfall}",
        }.OfType<string>();
}
