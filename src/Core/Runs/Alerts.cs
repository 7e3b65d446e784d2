using SwarmActors.Core.Faults;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Runs;

/// <summary>
/// Turns a run's faults into messages for the operator: one when a fault begins, and one when all have cleared.
/// </summary>
public sealed class Alerts(Scenario scenario)
{
    // How long a fault must be gone before it counts as cleared, so that an intermittent one gives one message.
    private const double DebounceSeconds = 0.5;

    private readonly Lazy<string[]> _names = new(() => [.. scenario.ListBodies().Select(body => body.Name)]);
    private readonly Dictionary<string, int> _lastActiveTick = [];

    /// <summary>Whether a stop's message says how to go on from a terminal.</summary>
    internal bool IsForTerminal { get; init; } = true;

    public IEnumerable<string> In(Frame frame) =>
        frame.Notes.IsEmpty && _lastActiveTick.Count == 0 ? [] : Events(frame).Concat(FaultMessages(frame));

    private IEnumerable<string> Events(Frame frame)
    {
        var at = $"{scenario.Rate.SecondsIn(frame.Tick):0.00} s";
        var disruptions = frame.Notes.Circumstances.Disruptions;
        foreach (var resumed in disruptions.Where(disruption => disruption.Kind == DisruptionKind.Resumed))
            yield return $"{at}: the run was cut short here, and resumed at {resumed.Cause}";

        foreach (
            var lost in disruptions
                .Where(disruption => disruption.Kind == DisruptionKind.Orphaned)
                .ToLookup(disruption => disruption.Cause, disruption => disruption.Body)
        )
        {
            var cars = lost.ToHashSet();
            var newHosts = disruptions
                .Where(disruption => disruption.Kind == DisruptionKind.Moved && cars.Contains(disruption.Body))
                .Select(disruption => disruption.Cause);
            yield return $"{at}: {lost.Key}, so its cars go to {string.Join(" and ", newHosts.Distinct().Order())}";
        }
    }

    private IEnumerable<string> FaultMessages(Frame frame)
    {
        var notes = frame.Notes;
        if (
            !notes.IsTroubled
            && notes
                is
            {
                Readings: null,
                SimulatedSensors.IsEmpty: true,
                IsDisarmed: false,
                Strikes.IsEmpty: true,
                Circumstances.Disruptions.IsEmpty: true
            }
            && _lastActiveTick.Count == 0
        )
        {
            yield break;
        }

        var at = $"{scenario.Rate.SecondsIn(frame.Tick):0.00} s";
        var faults = notes
            .Troubles.Select(trouble => trouble.Describe(id => _names.Value[id]))
            .Concat(notes.Outages)
            .Concat(
                notes
                    .Circumstances.Disruptions.Where(disruption => disruption is { IsOfAPart: true, Kind: DisruptionKind.Missed })
                    .Select(Describe)
            )
            .Concat(
                notes
                    .Sensors.Where(reading => reading.IsBumped)
                    .Select(reading => $"the bump switch of {_names.Value[reading.Car]} was pressed")
            )
            .Concat(
                notes
                    .Circumstances.Disruptions.Where(disruption => disruption.Kind == DisruptionKind.Restarted)
                    .Take(1)
                    .Select(crash => $"{NameOf(crash.Body)} crashed and was restarted")
            )
            .Concat(notes.IsDisarmed ? [StopMessage(notes)] : []);

        // An injected fault may strike other bodies in each tick, so it is known by its kind.
        foreach (var struck in notes.Strikes.BodiesByFault())
        {
            if (MarkActive($"{struck.Key}", frame.Tick))
                yield return $"{at}: an injected {struck.Describe(NameOf)}";
        }

        foreach (var fault in faults)
        {
            if (MarkActive(fault, frame.Tick))
                yield return $"{at}: {fault}";
        }

        var cleared = _lastActiveTick
            .Where(entry => scenario.Rate.SecondsIn(frame.Tick - entry.Value) > DebounceSeconds)
            .ToList();
        cleared.ForEach(entry => _lastActiveTick.Remove(entry.Key));
        if (cleared.Count > 0 && _lastActiveTick.Count == 0)
            yield return $"{scenario.Rate.SecondsIn(cleared.Max(entry => entry.Value) + 1):0.00} s: all is well again";
    }

    /// <returns>Whether the fault has just begun.</returns>
    private bool MarkActive(string fault, int tick)
    {
        var isNew = !_lastActiveTick.ContainsKey(fault);
        _lastActiveTick[fault] = tick;
        return isNew;
    }

    private string StopMessage(TickNotes notes) =>
        notes.Readings?.Armed != false && !notes.Circumstances.IsHalted ? "the scenario presses the emergency stop"
        : !IsForTerminal ? $"EMERGENCY STOP, {notes.DescribeStop()}"
        : notes.Readings?.Armed == false ? "EMERGENCY STOP. Type arm and press Enter to go on, or Ctrl-C to end the run"
        : "EMERGENCY STOP, from the dashboard. Arm the cars there to go on";

    private string NameOf(int body) => body < 0 ? scenario.NameOf(body) : _names.Value[body];

    private string Describe(Disruption missed) =>
        $"{(missed.Body == Parts.Recorder ? "the journal has fallen behind" : $"{scenario.NameOf(missed.Body)} is down")}, so the cars stand";
}
