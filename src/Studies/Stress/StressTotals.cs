using System.Text.Json.Nodes;
using SwarmActors.Core.Setup;
using SwarmActors.Supervisors.Verification;
using static SwarmActors.Studies.Reports.Plural;

namespace SwarmActors.Studies.Stress;

/// <summary>What a stress test has tried and found so far. Any thread may add to it.</summary>
public sealed class StressTotals
{
    private const int MostListed = 100;

    // Seconds after the faults within which nearly every run should have recovered.
    private const double PromptRecovery = 20;

    private readonly Lock _lock = new();
    private readonly SortedDictionary<string, int> _cars = new(StringComparer.Ordinal);
    private double _seconds;
    private (long Strikes, long Bumps, long Restarts, long Parked) _counts;
    private double? _longestRecovery;
    private readonly SortedDictionary<long, double> _slowRecoveries = [];
    private readonly SortedSet<long> _shutInSeeds = [];
    private int _labRuns;
    private double _labSeconds;
    private long _labLostTicks;

    public int Runs { get; private set; }

    /// <summary>By seed.</summary>
    public SortedDictionary<long, StressFailure> Failures { get; } = [];

    public static string Describe(Violation violation, double at) =>
        $"point {violation.Point} is broken at {at:0.00} s: {violation.What}";

    public void Add(long seed, Scenario scenario, StressRun run)
    {
        lock (_lock)
        {
            if (run.Violation is { } violation)
                Failures[seed] = new StressFailure(violation, scenario.Rate.SecondsIn(violation.Tick), run.IsInLab);

            if (run.HasShutInCar)
                _shutInSeeds.Add(seed);

            if (run.IsInLab)
            {
                _labRuns++;
                _labSeconds += scenario.Rate.SecondsIn(run.Tally.Ticks);
                _labLostTicks += run.Tally.LostTicks;
                return;
            }

            Runs++;
            _seconds += scenario.Rate.SecondsIn(run.Tally.Ticks);
            _counts = (
                _counts.Strikes + run.Tally.Strikes,
                _counts.Bumps + run.Tally.Bumps,
                _counts.Restarts + run.Tally.Restarts,
                _counts.Parked + run.Tally.Parked
            );
            _longestRecovery = run.Recovery > (_longestRecovery ?? -1) ? run.Recovery : _longestRecovery;
            if (run.Recovery is > PromptRecovery and var seconds)
                _slowRecoveries[seed] = seconds;

            foreach (var kind in scenario.Cars.Select(car => car.Vehicle.Kind.ToString().ToLowerInvariant()))
                _cars[kind] = _cars.GetValueOrDefault(kind) + 1;
        }
    }

    public IEnumerable<string> ToText() =>
        [
            $"{Count(Runs, "run")}, {Failures.Count:N0} with a violation",
            $"  simulated  {_seconds:N0} s",
            $"  cars       {string.Join(", ", _cars.Select(kind => $"{kind.Value:N0} {kind.Key}"))}",
            $"  faults     struck {Count(_counts.Strikes, "time")}; {Count(_counts.Restarts, "restart")}, {Count(_counts.Parked, "car")} parked",
            $"  bumps      a car was run into {Count(_counts.Bumps, "time")}",
            $"  in a lab   {_labRuns:N0} of the runs again, through the tracker and radio code: {_labSeconds:N0} s, {Count(_labLostTicks, "lost tick")}",
            .. _longestRecovery is { } seconds
                ?
                [
                    $"  recovery   every pedestrian that reached a goal did so within {seconds:0.0} s of the faults' end; in {_slowRecoveries.Count:N0} of the runs it took over {PromptRecovery} s",
                ]
                : Array.Empty<string>(),
            .. _shutInSeeds
                .Take(MostListed)
                .Select(seed =>
                    $"seed {seed}: other cars shut a pedestrian in, so it had no reachable goal; that is no violation"
                ),
            .. Failures
                .Take(MostListed)
                .Select(failure =>
                    $"seed {failure.Key}{(failure.Value.IsInLab ? " in a lab" : "")}: {Describe(failure.Value.Violation, failure.Value.At)}"
                ),
        ];

    public JsonObject ToJson() =>
        new()
        {
            ["runs"] = Runs,
            ["violations"] = Failures.Count,
            ["seconds"] = Math.Round(_seconds, 2),
            ["cars"] = new JsonObject(_cars.Select(kind => KeyValuePair.Create(kind.Key, (JsonNode?)kind.Value))),
            ["fault_strikes"] = _counts.Strikes,
            ["restarts"] = _counts.Restarts,
            ["parked"] = _counts.Parked,
            ["bumps"] = _counts.Bumps,
            ["longest_recovery"] = _longestRecovery,
            ["slow_recoveries"] = _slowRecoveries.Count,
            ["slow_seeds"] = new JsonArray([.. _slowRecoveries.Keys.Take(MostListed).Select(seed => (JsonNode)seed)]),
            ["shut_in_seeds"] = new JsonArray([.. _shutInSeeds.Take(MostListed).Select(seed => (JsonNode)seed)]),
            ["lab"] = new JsonObject
            {
                ["runs"] = _labRuns,
                ["seconds"] = Math.Round(_labSeconds, 2),
                ["lost_ticks"] = _labLostTicks,
            },
            ["failures"] = new JsonArray([
                .. Failures
                    .Take(MostListed)
                    .Select(failure => new JsonObject
                    {
                        ["seed"] = failure.Key,
                        ["point"] = failure.Value.Violation.Point,
                        ["at"] = failure.Value.At,
                        ["what"] = failure.Value.Violation.What,
                        ["in_lab"] = failure.Value.IsInLab,
                    }),
            ]),
        };
}

/// <param name="At">Seconds from the start of the run.</param>
public sealed record StressFailure(Violation Violation, double At, bool IsInLab);
