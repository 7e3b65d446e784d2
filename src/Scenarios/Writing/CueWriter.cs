using SwarmActors.Core.Cues;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Reading.Timelines;
using SwarmActors.Scenarios.Yaml;
using static SwarmActors.Scenarios.Yaml.YamlNodes;

namespace SwarmActors.Scenarios.Writing;

/// <summary>Writes triggers and stimuli for a timeline that begins at one tick of a run.</summary>
/// <param name="cars">The names of the cars that are written. Others are left out.</param>
internal sealed class CueWriter(TickRate rate, int now, HashSet<string> cars)
{
    /// <summary>The keys that say when an entry is due.</summary>
    /// <param name="ticks">From the trigger, or else from now.</param>
    public MapNode When(Trigger? trigger, int ticks) =>
        trigger is null
            ? Map(("at", Number(rate.SecondsIn(ticks))))
            : Map(("when", Write(trigger)), ("after", Number(rate.SecondsIn(ticks), defaultValue: 0)));

    /// <summary>Null unless it has a stimulus that is still to come.</summary>
    public MapNode? StimulusOf(TimelineEntry entry) =>
        entry.Stimulus is null || entry.DueAt <= now || Names(entry.Cars) is not { } names
            ? null
            : With(
                    entry.DueAt is { } due ? When(trigger: null, due - now) : When(entry.Trigger, entry.Delay),
                    entry.Stimulus,
                    names
                )
                .With("name", entry.IsNamed ? Scalar(entry.Name) : null);

    /// <summary>Null unless the car is stopped now.</summary>
    public MapNode? StopOf(CarSpec car) =>
        car.Schedule.StoppedUntil is var until && until > now
            ? With(When(trigger: null, 0), new StopStimulus(until == Schedule.Never ? null : until - now), Scalar(car.Name))
            : null;

    private MapNode With(MapNode entry, Stimulus stimulus, YamlNode names) =>
        stimulus switch
        {
            StopStimulus { Ticks: { } ticks } => entry.With("pause", names).With("for", Number(rate.SecondsIn(ticks))),
            StopStimulus => entry.With("stop", names),
            SpeedStimulus(var speed) => entry.With("speed", Number(speed)).With("cars", names),
            GoalsStimulus(var goals) => entry.With("goals", Points(goals)).With("cars", names),
            CutAcrossStimulus cut => entry
                .With("cut_across", names)
                .With("ahead", Number(cut.Ahead, StimulusReader.DefaultAhead))
                .With("speed", cut.Speed is { } speed ? Number(speed) : null),
            _ => entry.With("resume", names),
        };

    private MapNode Write(Trigger trigger) =>
        trigger switch
        {
            CircleTrigger(var (at, within)) => Map(("wheelchair", Point(at)), ("within", Number(within))),
            LineTrigger(var line, var watched) => Map(("line", Scalar(line.Name)), ("cars", Names(watched ?? []))),
            DistanceTrigger(var metres, var watched) => Map(("distance", Number(metres)), ("cars", Names(watched))),
            TimeToCollisionTrigger(var seconds, var watched) => Map(
                ("time_to_collision", Number(seconds)),
                ("cars", Names(watched))
            ),
            _ => Map(("key", Scalar(((KeyTrigger)trigger).Key))),
        };

    private ListNode? Names(ImmutableArray<string> names) => List(names.Where(cars.Contains).Select(Scalar));
}
