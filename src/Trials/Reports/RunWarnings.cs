using SwarmActors.Core.Cues;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Recording.Playback;

namespace SwarmActors.Trials.Reports;

/// <summary>
/// Finds problems that did not end the run, such as crashed, parked or hung actors, and words them as warnings.
/// </summary>
internal sealed class RunWarnings
{
    public const string CarsMovedBetweenNodes =
        "cars moved between nodes, so the digest is not that of an undisturbed run. The file still verifies.";

    // A few ticks are lost in most lab runs, while the actors start or the garbage collector runs.
    private const double UsualLostShare = 0.02;

    // Seconds without an answer after which a car counts as hung.
    private const double HangSeconds = 1;

    private readonly List<int> _parked = [];

    // For each body, the first and last tick of its latest streak of missed ticks.
    private readonly SortedDictionary<int, (int From, int To)> _missed = [];
    private int _lastRoundTick = -1;
    private Disruption? _firstCrash;
    private Frame? _lastFrame;

    public static IEnumerable<string> AboutTiming(Tally tally, TickClockCheck timeAxis)
    {
        if (tally.LostTicks > UsualLostShare * (tally.Ticks + 1))
            yield return $"the PC was too busy to send commands in {tally.LostTicks:N0} of {tally.Ticks + 1:N0} ticks. Close other programs before the next trial.";
        if (timeAxis.Warning is { } doubt)
            yield return doubt;
    }

    public static IEnumerable<string> AboutTimeline(Scenario scenario, RunSummary summary)
    {
        var entry = scenario
            .Timeline.Where(entry =>
                !entry.IsVoid
                && (
                    entry.DueAt > summary.Tally.Ticks
                        ? entry.DueAt <= scenario.LastTick
                        : entry is { DueAt: null, Trigger: CircleTrigger }
                )
            )
            .MinBy(entry => entry.DueAt ?? int.MaxValue);
        var when =
            entry?.DueAt is { } due ? $"at {scenario.Rate.SecondsIn(due):0.##} s"
            : entry?.Trigger is CircleTrigger(var spot) ? $"for the wheelchair at {spot.At}"
            : null;
        if (summary.Outcome == Outcome.Arrived && when is not null)
            yield return $"the run ended when the cars had arrived, before the timeline's entry {when}. To run the whole timeline, set until: duration.";
    }

    public void Note(Frame frame)
    {
        _lastFrame = frame;
        foreach (var disruption in frame.Notes.Circumstances.Disruptions)
        {
            _firstCrash ??= disruption.Kind == DisruptionKind.Restarted ? disruption : null;
            if (disruption.Kind == DisruptionKind.Parked)
                _parked.Add(disruption.Body);
            if (disruption is { Kind: DisruptionKind.Missed, IsOfAPart: false })
                NoteMiss(disruption.Body, frame.Tick);
        }

        if (!frame.Notes.IsLost && !frame.Notes.Circumstances.IsSilent)
            _lastRoundTick = frame.Tick;
    }

    /// <param name="scenario">The scenario at the end, with every act applied.</param>
    public IEnumerable<string> Describe(Scenario scenario)
    {
        if (_firstCrash is var (body, _, cause))
            yield return $"{(body < 0 ? "" : "the actor of ")}{scenario.NameOf(body)} crashed and was restarted: {cause}";
        foreach (var car in _parked)
            yield return $"{scenario.NameOf(car)} kept crashing, so it was parked.";

        foreach (var (id, (from, to)) in _missed)
        {
            if (to == _lastRoundTick && scenario.Rate.SecondsIn(to - from) >= HangSeconds)
                yield return $"{scenario.NameOf(id)} gave no answer from {scenario.Rate.SecondsIn(from):0.00} s on. Its behaviour may be in an endless loop.";
        }

        foreach (
            var car in (_lastFrame?.Notes.Absent ?? []).Where(id => id < scenario.Cars.Length).Select(id => scenario.Cars[id])
        )
        {
            if (_lastFrame is not null && car.Schedule.IsOnAt(_lastFrame.Tick))
                yield return $"{car.Name} was never added, because its start was never clear. Move it.";
        }
    }

    private void NoteMiss(int body, int tick) =>
        _missed[body] = (_missed.TryGetValue(body, out var before) && before.To == _lastRoundTick ? before.From : tick, tick);
}
