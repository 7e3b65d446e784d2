using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Recording.Playback;

namespace SwarmActors.Trials.Reports;

/// <summary>Watches a run for what did not go as its scenario says, although the run went on.</summary>
internal sealed class RunWarnings
{
    public const string Moved =
        "cars moved between nodes, so the digest is not that of an undisturbed run. The file still verifies.";

    // A few ticks are lost in most lab runs, while the actors start or the garbage collector runs.
    private const double UsualLostShare = 0.02;

    // Seconds without an answer after which a car is taken to hang.
    private const double HangsAfter = 1;

    private readonly List<int> _parked = [];

    // By body, the first and last tick of its newest run of missed ticks.
    private readonly SortedDictionary<int, (int From, int To)> _missed = [];
    private int _lastRound = -1;
    private Disruption? _firstCrash;
    private Frame? _last;

    public static IEnumerable<string> OfTheClock(Tally tally, TimeAxis timeAxis)
    {
        if (tally.LostTicks > UsualLostShare * (tally.Ticks + 1))
            yield return $"the PC was too busy to send commands in {tally.LostTicks:N0} of {tally.Ticks + 1:N0} ticks. Close other programs before the next trial.";
        if (timeAxis.Doubt is { } doubt)
            yield return doubt;
    }

    public void Note(Frame frame)
    {
        _last = frame;
        foreach (var disruption in frame.Notes.Circumstances.Disruptions)
        {
            _firstCrash ??= disruption.Kind == DisruptionKind.Restarted ? disruption : null;
            if (disruption.Kind == DisruptionKind.Parked)
                _parked.Add(disruption.Body);
            if (disruption is { Kind: DisruptionKind.Missed, IsOfAPart: false })
                NoteMiss(disruption.Body, frame.Tick);
        }

        if (!frame.Notes.IsLost && !frame.Notes.Circumstances.IsSilent)
            _lastRound = frame.Tick;
    }

    /// <param name="scenario">As it stood at the end.</param>
    public IEnumerable<string> Describe(Scenario scenario)
    {
        if (_firstCrash is var (body, _, cause))
            yield return $"{(body < 0 ? "" : "the actor of ")}{scenario.NameOf(body)} crashed and was restarted: {cause}";
        foreach (var car in _parked)
            yield return $"{scenario.NameOf(car)} kept crashing, so it was parked.";

        foreach (var (id, (from, to)) in _missed)
        {
            if (to == _lastRound && scenario.Rate.SecondsIn(to - from) >= HangsAfter)
                yield return $"{scenario.NameOf(id)} gave no answer from {scenario.Rate.SecondsIn(from):0.00} s on. Its behaviour may be in an endless loop.";
        }

        foreach (var car in (_last?.Notes.Absent ?? []).Where(id => id < scenario.Cars.Length).Select(id => scenario.Cars[id]))
        {
            if (_last is not null && car.Schedule.IsOnAt(_last.Tick))
                yield return $"{car.Name} was never added, because its start was never clear. Move it.";
        }
    }

    private void NoteMiss(int body, int tick) =>
        _missed[body] = (_missed.TryGetValue(body, out var before) && before.To == _lastRound ? before.From : tick, tick);
}
