using System.Collections.Concurrent;
using System.IO.Hashing;
using MessagePack;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Studies.Sweeps;

namespace SwarmActors.Studies.Metrics;

/// <summary>Finds how long each car takes alone. One run does for all: no car hears another, and no guard keeps them apart.</summary>
public sealed class SoloBaseline(BatchRunner bench)
{
    // In a sweep, many runs have the same cars.
    private const int MostKept = 256;

    private readonly ConcurrentDictionary<ulong, ImmutableSortedDictionary<int, int>> _kept = [];

    /// <summary>By car, the tick of its first arrival. It leaves out those that wait on purpose, or whose behaviour is not at hand.</summary>
    public async Task<ImmutableSortedDictionary<int, int>> ArrivalsAsync(Scenario scenario, CancellationToken stop)
    {
        if (
            !scenario.Cars.Any(IsTimed)
            || scenario.Cars.SelectMany(car => car.Behaviours).Any(used => bench.Behaviours.Find(used.Model) is null)
        )
        {
            return ImmutableSortedDictionary<int, int>.Empty;
        }

        var alone = Emptied(scenario);
        var arrivals = new Dictionary<int, int>();
        var key = XxHash3.HashToUInt64(MessagePackSerializer.Serialize(alone, cancellationToken: stop));
        if (_kept.TryGetValue(key, out var known))
            return known;

        var deaf = new Circumstances(
            Stop: false,
            [.. Enumerable.Range(0, alone.Cars.Length).Select(car => new Disruption(car, DisruptionKind.Unheard))]
        );
        await bench.RunAsync(alone, deaf, Note, stop);
        if (_kept.Count >= MostKept)
            _kept.Clear();
        return _kept[key] = arrivals.ToImmutableSortedDictionary();

        void Note(Frame frame)
        {
            foreach (var (car, progress) in frame.Notes.Progress)
            {
                if (progress.Arrived)
                    arrivals.TryAdd(car, frame.Tick);
            }
        }
    }

    private static bool IsTimed(CarSpec car) =>
        car is { HasLastGoal: true, Encounter: null, Schedule: { Enters: 0, SetsOff: 0, Cues.IsEmpty: true } };

    // The starts are drawn already. Only a planner still needs the seed, to find the roadmap that it had.
    private static Scenario Emptied(Scenario scenario) =>
        scenario with
        {
            Seed = scenario.Cars.Any(car => car.Planner is not null) ? scenario.Seed : 0,
            Cars =
            [
                .. scenario.Cars.Select(car => IsTimed(car) ? car : car with { Schedule = Schedule.Empty with { Leaves = 0 } }),
            ],
            Scripted = [],
            Arm = null,
            Guarded = false,
            ResolveOverlaps = false,
            Sensing = null,
            Faults = [],
            UntilArrived = true,
            AwaitsChair = false,
        };
}
