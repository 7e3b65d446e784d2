using SwarmActors.Core.Acts;
using SwarmActors.Core.Cues;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Recording.Verdicts;

/// <summary>What became of one entry of the timeline. Times are seconds into the run.</summary>
/// <param name="TriggeredAt">Null if it has no trigger, or that never fired.</param>
/// <param name="Time">When its cars were told; null if they never were.</param>
/// <param name="Missed">Why it did not happen as it was written; null if it did.</param>
/// <param name="Softened">How the guard held a car back during it; null if it did not.</param>
public sealed record CueResult(
    string Name,
    string Action,
    ImmutableArray<string> Cars,
    double? TriggeredAt,
    double? Time,
    string? Missed,
    string? Softened
)
{
    /// <summary>Whether the scenario gave it its name.</summary>
    public bool IsNamed { get; init; }
}

/// <summary>Follows a run's cues from its frames.</summary>
public sealed class CueLog(Scenario initial)
{
    private readonly Dictionary<int, StimulusCheck> _checks = [];
    private readonly HashSet<int> _haveMet = [];

    // By entry, the tick in which the car that it adds was first on the floor. That may be long after it was due.
    private readonly Dictionary<int, int> _enteredAt = [];
    private ImmutableArray<TimelineEntry> _entries = initial.Timeline.IsEmpty ? FromSchedules(initial) : initial.Timeline;
    private int _tick = -1;

    /// <summary>In order of time, with those that never happened last.</summary>
    public ImmutableArray<CueResult> Results =>
        [.. _entries.Select(ResultOf).OrderBy(cue => cue.Time ?? double.PositiveInfinity)];

    /// <summary>The cues that are due in the newest frame.</summary>
    public IEnumerable<CueResult> JustDue =>
        _entries
            .Index()
            .Where(entry => TickOf(entry.Item, entry.Index) == _tick)
            .Select(entry => ResultOf(entry.Item, entry.Index));

    /// <param name="current">The scenario with every act up to this frame applied.</param>
    public void Note(Frame frame, Scenario current)
    {
        _tick = frame.Tick;
        if (_entries.IsEmpty)
            return;

        _entries = current.Timeline.IsEmpty ? AfterCircles(frame) : current.Timeline;
        _haveMet.UnionWith(frame.Notes.Progress.Where(change => change.Progress.HasMet).Select(change => change.Car));
        foreach (var (index, entry) in _entries.Index())
        {
            if (
                entry.Action == "add"
                && !_enteredAt.ContainsKey(index)
                && current.IdsOf(entry.Cars).Except(frame.Notes.Absent).Any()
            )
            {
                _enteredAt[index] = frame.Tick;
            }

            if (entry.DueAt == frame.Tick && (entry.Stimulus is not null || entry.Action == "go"))
                _checks[index] = new StimulusCheck(entry, current, frame, _haveMet.Contains);
        }

        foreach (var check in _checks.Values)
            check.Note(frame, current);
    }

    // Format 1 keeps only the entries that wait for a circle, and those in each car's schedule.
    private static ImmutableArray<TimelineEntry> FromSchedules(Scenario scenario) =>
        [
            .. scenario
                .Cars.SelectMany(car => car.Schedule.Cues, (car, cue) => (car.Name, Cue: (cue.Spot, cue.Delay, cue.Change.Kind)))
                .GroupBy(each => each.Cue, each => each.Name)
                .Select(
                    (cars, index) =>
                        new TimelineEntry(
                            $"cue {index + 1}",
                            ActionOf(cars.Key.Kind),
                            [.. cars],
                            new CircleTrigger(cars.Key.Spot),
                            cars.Key.Delay,
                            Stimulus: null
                        )
                ),
        ];

    private static string ActionOf(ChangeKind kind) =>
        kind switch
        {
            ChangeKind.Enter => "add",
            ChangeKind.Leave => "remove",
            ChangeKind.SetOff => "go",
            ChangeKind.Switch => "behaviour",
            _ => "control",
        };

    private ImmutableArray<TimelineEntry> AfterCircles(Frame frame) =>
        ImmutableArray.CreateRange(_entries, entry =>
            entry.Trigger is CircleTrigger(var spot) && frame.Notes.Circumstances.Acts.Contains(new ChairCame(spot))
                ? entry with
                {
                    TriggeredAt = frame.Tick,
                }
                : entry
        );

    private CueResult ResultOf(TimelineEntry entry, int index)
    {
        var check = _checks.GetValueOrDefault(index);
        var hasHappened = TickOf(entry, index) <= _tick;
        var missed =
            entry.IsVoid ? null
            : entry.DueAt is null ? "it never fired"
            : entry.DueAt > _tick ? "the run ended before it was due"
            : !hasHappened ? "the car's start was never clear"
            : check?.Missed;
        return new CueResult(
            entry.Name,
            entry.Action,
            entry.Cars,
            SecondsAt(entry.TriggeredAt),
            hasHappened ? SecondsAt(TickOf(entry, index)) : null,
            missed,
            check?.Softened
        )
        {
            IsNamed = entry.IsNamed,
        };
    }

    private int? TickOf(TimelineEntry entry, int index) =>
        entry.Action != "add" ? entry.DueAt
        : _enteredAt.TryGetValue(index, out var tick) ? tick
        : null;

    private double? SecondsAt(int? tick) => tick is { } known ? Math.Round(initial.Rate.SecondsIn(known), 6) : null;
}
