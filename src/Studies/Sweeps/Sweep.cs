using System.IO.Hashing;
using MessagePack;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Files;
using SwarmActors.Studies.Tables;

namespace SwarmActors.Studies.Sweeps;

/// <summary>A setting, and the values that it is to take.</summary>
public sealed record SweepFactor(string Key, ImmutableArray<string> Values);

/// <summary>A parameter sweep: one run for every seed and every combination of the factors' values.</summary>
public sealed class Sweep
{
    private readonly ScenarioSource _source;
    private readonly RunSetUp _setUp;
    private readonly ImmutableArray<long> _seeds;
    private readonly ImmutableArray<SweepVariant> _variants;

    /// <param name="version">The tool's version. Rows from another version do not belong to this sweep.</param>
    /// <exception cref="BadInputException">A combination is not a valid scenario.</exception>
    public Sweep(
        ScenarioSource source,
        string[] overrides,
        ImmutableArray<SweepFactor> factors,
        ImmutableArray<long> seeds,
        BehaviourCatalogue behaviours,
        string version
    )
    {
        _source = source;
        _setUp = RunSetUp.Of(source.Text, overrides);
        _seeds = seeds;
        IEnumerable<ImmutableSortedDictionary<string, string>> combinations =
        [
            ImmutableSortedDictionary.Create<string, string>(StringComparer.Ordinal),
        ];
        foreach (var factor in factors)
            combinations = combinations.SelectMany(_ => factor.Values, (before, value) => before.Add(factor.Key, value));

        var variants = ImmutableArray.CreateBuilder<SweepVariant>();
        foreach (var values in combinations)
        {
            string[] changes = [.. overrides, .. factors.Select(factor => $"{factor.Key}={values[factor.Key]}")];
            var loaded = source.Load(changes, behaviours);
            var fingerprint = XxHash3.HashToUInt64(MessagePackSerializer.Serialize((version, changes, loaded.Scenario)));

            // A varied label has its column already. The letter keeps a spreadsheet from taking the fingerprint for a number.
            variants.Add(
                new SweepVariant(
                    changes,
                    values.RemoveRange(values.Keys.Where(key => key.StartsWith("labels.", StringComparison.OrdinalIgnoreCase))),
                    $"s{fingerprint:x16}"
                )
            );
            Files = Files.Union(loaded.Files);
            Warnings = Warnings.Union(loaded.Warnings);
            Labels = Labels.Union(loaded.Scenario.Labels.Keys).Union(variants[^1].Values.Keys);
        }

        _variants = variants.ToImmutable();
    }

    public ImmutableHashSet<string> Files { get; } = [];

    public ImmutableHashSet<Problem> Warnings { get; } = [];

    public ImmutableHashSet<string> Labels { get; } = [];

    /// <summary>The key of each of its rows, in the table's order.</summary>
    public IEnumerable<(string Source, long Seed)> Keys =>
        _variants.SelectMany(_ => _seeds, (variant, seed) => (variant.Fingerprint, seed));

    /// <summary>Whether a row was made from one of its combinations, with whatever seed.</summary>
    public bool Owns(ResultRow row) => _variants.Any(variant => variant.Fingerprint == row.Source);

    /// <summary>Goes seed by seed, so that the conditions stay balanced if it is interrupted.</summary>
    /// <param name="onRow">Called with each finished row, from any thread.</param>
    public Task RunAsync(
        BatchRunner runner,
        IReadOnlySet<(string Source, long Seed)> skip,
        Action<ResultRow> onRow,
        CancellationToken stop
    ) =>
        runner.ForEachParallelAsync(
            from seed in _seeds
            from variant in _variants
            where !skip.Contains((variant.Fingerprint, seed))
            select (Seed: seed, Variant: variant),
            async (job, cancel) =>
            {
                var scenario = Load(job.Variant, job.Seed, runner.Behaviours);
                var row = await runner.RunAsync(new MeasureJob(scenario, job.Variant.Fingerprint), cancel);
                var replaced = row.Labels.Keys.Intersect(job.Variant.Values.Keys, StringComparer.OrdinalIgnoreCase);
                onRow(row with { Labels = row.Labels.RemoveRange(replaced).SetItems(job.Variant.Values), SetUp = _setUp });
            },
            stop
        );

    // A crowd may fit with one seed and not with another. Rows have been written by then, so this is reported as a failed study
    // and not as bad input.
    private Scenario Load(SweepVariant variant, long seed, BehaviourCatalogue behaviours)
    {
        try
        {
            return _source.Load(variant.Changes, behaviours, $"{seed}").Scenario;
        }
        catch (BadInputException bad)
        {
            throw new StudyException($"with seed {seed}: {bad.Problems.First(problem => !problem.IsWarning)}");
        }
    }

    private sealed record SweepVariant(string[] Changes, ImmutableSortedDictionary<string, string> Values, string Fingerprint);
}
