using SwarmActors.Core.Faults;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Runs;

/// <summary>Puts into words what goes wrong while a run goes on, and when it comes right. Each is said once.</summary>
public sealed class Alerts(Scenario scenario)
{
    // Seconds for which something must have been right before that is said, so that a flicker is one message.
    private const double Settled = 0.5;

    private const string Stop = "EMERGENCY STOP. Type arm and press Enter to go on, or Ctrl-C to end the run";

    private readonly Lazy<string[]> _names = new(() => [.. scenario.ListBodies().Select(body => body.Name)]);
    private readonly Dictionary<string, int> _lastTick = [];

    public IEnumerable<string> In(Frame frame) =>
        frame.Notes.IsEmpty && _lastTick.Count == 0 ? [] : Events(frame).Concat(Wrongs(frame));

    private IEnumerable<string> Events(Frame frame)
    {
        var at = $"{scenario.Rate.SecondsIn(frame.Tick):0.00} s";
        var disruptions = frame.Notes.Circumstances.Disruptions;
        foreach (var resumed in disruptions.Where(noted => noted.Kind == DisruptionKind.Resumed))
            yield return $"{at}: the run was cut short here, and resumed at {resumed.Cause}";

        foreach (
            var lost in disruptions
                .Where(noted => noted.Kind == DisruptionKind.Orphaned)
                .ToLookup(noted => noted.Cause, noted => noted.Body)
        )
        {
            var cars = lost.ToHashSet();
            var heirs = disruptions
                .Where(noted => noted.Kind == DisruptionKind.Moved && cars.Contains(noted.Body))
                .Select(noted => noted.Cause);
            yield return $"{at}: {lost.Key}, so its cars go to {string.Join(" and ", heirs.Distinct().Order())}";
        }
    }

    private IEnumerable<string> Wrongs(Frame frame)
    {
        var notes = frame.Notes;
        if (!notes.IsTroubled && notes is { Readings: null, IsDisarmed: false } && _lastTick.Count == 0)
            yield break;

        var at = $"{scenario.Rate.SecondsIn(frame.Tick):0.00} s";
        var wrongs = notes
            .Troubles.Select(trouble => trouble.Describe(id => _names.Value[id]))
            .Concat(notes.Outages)
            .Concat(
                notes
                    .Circumstances.Disruptions.Where(noted => noted is { IsOfAPart: true, Kind: DisruptionKind.Missed })
                    .Select(Describe)
            )
            .Concat(
                (notes.Readings?.Reports ?? [])
                    .Where(report => report.Bumped)
                    .Select(report => $"the bump switch of {_names.Value[report.Car]} was pressed")
            )
            .Concat(
                !notes.IsDisarmed ? []
                : notes.Readings?.Armed == false ? [Stop]
                : notes.Circumstances.IsHalted ? ["EMERGENCY STOP, from the dashboard. Arm the cars there to go on"]
                : ["the scenario presses the emergency stop"]
            );
        foreach (var wrong in wrongs)
        {
            if (!_lastTick.ContainsKey(wrong))
                yield return $"{at}: {wrong}";
            _lastTick[wrong] = frame.Tick;
        }

        var over = _lastTick.Where(entry => scenario.Rate.SecondsIn(frame.Tick - entry.Value) > Settled).ToList();
        over.ForEach(entry => _lastTick.Remove(entry.Key));
        if (over.Count > 0 && _lastTick.Count == 0)
            yield return $"{scenario.Rate.SecondsIn(over.Max(entry => entry.Value) + 1):0.00} s: all is well again";
    }

    private string Describe(Disruption missed) =>
        $"{(missed.Body == Parts.Recorder ? "the journal has fallen behind" : $"{scenario.NameOf(missed.Body)} is down")}, so the cars stand";
}
