using System.Collections.Concurrent;
using System.IO.Hashing;
using MessagePack;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Studies.Sweeps;

namespace SwarmActors.Studies.Metrics;

/// <summary>
/// Finds how long each car takes when it is alone. One run serves for all of them, with the announcements and the guard switched
/// off.
/// </summary>
public sealed class SoloRunBaseline(BatchRunner runner)
{
    // Results are cached, because many runs of a sweep have the same cars.
    private const int MaxCached = 256;

    private readonly ConcurrentDictionary<ulong, ImmutableSortedDictionary<int, int>> _cache = [];

    /// <summary>
    /// By car, the tick of its first arrival. Cars that are parked or wait on purpose are left out, and so are all if a behaviour's plug-in is
    /// missing.
    /// </summary>
    public async Task<ImmutableSortedDictionary<int, int>> ArrivalsAsync(Scenario scenario, CancellationToken stop)
    {
        var alone = WithoutInteractions(scenario);
        if (
            !alone.Cars.Any(car => car.HasLastGoal)
            || scenario.Cars.SelectMany(car => car.Behaviours).Any(used => runner.Behaviours.Find(used.Model) is null)
        )
        {
            return ImmutableSortedDictionary<int, int>.Empty;
        }

        var arrivals = new Dictionary<int, int>();
        var key = XxHash3.HashToUInt64(MessagePackSerializer.Serialize(alone, cancellationToken: CancellationToken.None));
        if (_cache.TryGetValue(key, out var cached))
            return cached;

        var noAnnouncements = new Circumstances(
            Stop: false,
            [.. Enumerable.Range(0, alone.Cars.Length).Select(car => new Disruption(car, DisruptionKind.Unheard))]
        );
        await runner.RunAsync(alone, noAnnouncements, RecordArrivals, stop);
        if (_cache.Count >= MaxCached)
            _cache.Clear();
        return _cache[key] = arrivals.ToImmutableSortedDictionary();

        void RecordArrivals(Frame frame)
        {
            foreach (var (car, progress) in frame.Notes.Progress)
            {
                if (progress.Arrived && alone.Cars[car].HasLastGoal)
                    arrivals.TryAdd(car, frame.Tick);
            }
        }
    }

    private static bool IsTimed(CarSpec car) =>
        car is { HasLastGoal: true, Encounter: null, Schedule: { Enters: 0, SetsOff: 0, Cues.IsEmpty: true } }
        && !car.IsParkedAt(0);

    // Alone and without a route, a car can be stuck at a wall for longer than it is in company.
    private static CarSpec WithRoute(CarSpec car, FloorPlan floor) =>
        car.Planner is null
        && car.Goals.Prepend(car.Start.Position)
            .Zip(car.Goals)
            .Any(leg => !floor.IsClear(new Segment(leg.First, leg.Second), Vec2.Negligible))
            ? car with
            {
                Planner = new PlannerSpec(PlannerKind.ShortestPath),
            }
            : car;

    // The starts have been drawn already, so the seed is dropped for the sake of the cache. Only a planner still needs it, to
    // build the same roadmap.
    private static Scenario WithoutInteractions(Scenario scenario)
    {
        var cars = ImmutableArray.CreateRange(scenario.Cars, car =>
            IsTimed(car) && !scenario.GivesStimulusTo(car)
                ? WithRoute(car, scenario.FloorPlan)
                : car with
                {
                    Schedule = Schedule.Empty with { Leaves = 0 },
                }
        );
        return scenario with
        {
            Seed = cars.Any(car => car.Planner is not null) ? scenario.Seed : 0,
            Cars = cars,
            Timeline = [],
            Scripted = [],
            Arm = null,
            Guarded = false,
            ResolveOverlaps = false,
            Sensing = null,
            Faults = [],
            UntilArrived = true,
            AwaitsChair = false,
            Lidar = null,
            Assist = null,
            IsChairHidden = false,
            IsEpisode = false,
        };
    }
}
