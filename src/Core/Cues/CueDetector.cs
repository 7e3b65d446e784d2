using SwarmActors.Core.Acts;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Cues;

/// <summary>Finds the cues whose triggers fire, and the stimuli that are due. Ask it once before each tick.</summary>
internal sealed class CueDetector(Scenario initial)
{
    // For each entry, the bodies that its trigger watches.
    private readonly ImmutableArray<ImmutableArray<int>> _watched =
    [
        .. initial.Timeline.Select(entry =>
            entry.Trigger switch
            {
                LineTrigger { Cars: { } cars } => initial.IdsOf(cars),
                DistanceTrigger distance => initial.IdsOf(distance.Cars),
                TimeToCollisionTrigger collision => initial.IdsOf(collision.Cars),
                _ => initial.Wheelchair is null ? [] : [initial.Cars.Length],
            }
        ),
    ];

    // Where each body of a trip line was last seen, so that a crossing during a gap in the tracking is found after it.
    private readonly Dictionary<(int Entry, int Body), Vec2> _lastSeen = [];

    /// <param name="newest">The frame before the tick.</param>
    /// <param name="given">The operator's acts for the tick.</param>
    /// <returns>Those, and then the cues' own.</returns>
    public ImmutableArray<Act> Detect(Scenario scenario, int tick, Frame? newest, ImmutableArray<Act> given)
    {
        var acts = given;
        for (var index = 0; index < scenario.Timeline.Length; index++)
        {
            var entry = scenario.Timeline[index];
            if (entry.DueAt is null && Fires(scenario, index, newest, given))
            {
                entry = entry with { TriggeredAt = tick };
                acts = acts.Add(new CueTriggered(index));
            }

            if (entry.Stimulus is not null && entry.DueAt == tick)
                acts = acts.Add(new StimulusDue(index));
        }

        return acts;
    }

    private static bool IsSeen(Frame frame, int body) => !frame.Notes.Absent.Contains(body) && !frame.Notes.IsUnseen(body);

    private static ChairProximity? ProximityOf(Scenario scenario, Frame frame, int car) =>
        scenario.Wheelchair is { } chair && IsSeen(frame, scenario.Cars.Length) && frame.States[scenario.Cars.Length] is var pose
            ? ChairProximity.Of(chair.Shape.Facing(pose.Heading), pose, frame.States[car], scenario.Cars[car].Radius)
            : null;

    private bool Fires(Scenario scenario, int entry, Frame? newest, ImmutableArray<Act> given)
    {
        var trigger = scenario.Timeline[entry].Trigger;
        return trigger is KeyTrigger(var key)
            ? given.Contains(new PressKey(key))
            : newest is not null && _watched[entry].Any(body => IsSeen(newest, body) && Holds(newest, body));

        bool Holds(Frame frame, int body) =>
            trigger switch
            {
                CircleTrigger(var spot) => spot.Holds(frame.States[body].Position),
                LineTrigger(var line, _) => HasCrossed(line, (entry, body), frame.States[body].Position),
                DistanceTrigger(var metres, _) => ProximityOf(scenario, frame, body)?.Gap <= metres,
                TimeToCollisionTrigger(var seconds, _) => ProximityOf(scenario, frame, body)?.TimeToCollision <= seconds,
                _ => false,
            };
    }

    private bool HasCrossed(FloorLine line, (int Entry, int Body) key, Vec2 position)
    {
        var hasCrossed = _lastSeen.TryGetValue(key, out var before) && line.CrossingOf(before, position) is not null;
        _lastSeen[key] = position;
        return hasCrossed;
    }
}
