using SwarmActors.Core.Faults;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Dashboard.Views;

namespace SwarmActors.Dashboard.Replay;

internal enum MarkerKind
{
    Contact,
    NearMiss,
    Fault,
    Stop,
}

/// <param name="Until">The last tick that it covers.</param>
internal sealed record TimelineMarker(MarkerKind Kind, int Tick, int Until, string Text);

/// <summary>The moments of a recorded run that are worth going to. Those of a kind that follow closely are one.</summary>
internal sealed class TimelineMarkers(Scenario scenario, int ticks)
{
    // Metres of gap.
    private const double NearTheChair = 0.2;
    private const double NearACar = 0.05;

    // Half a second, or as much as keeps them few enough to tell apart on the scrubber.
    private readonly int _apart = Math.Max(scenario.Rate.TicksToCover(0.5), ticks / 400);
    private readonly Dictionary<MarkerKind, int> _open = [];

    public List<TimelineMarker> All { get; } = [];

    public void Note(RunSnapshot snapshot)
    {
        var frame = snapshot.Frame;
        var notes = snapshot.Frame.Notes;
        var gaps = Nearness.In(snapshot.Frame, snapshot.Scenario);
        if (notes.Contacts is [var (car, other, _), ..])
        {
            Add(MarkerKind.Contact, frame, () =>
                $"{scenario.NameOf(car)} touches {(other is { } body ? scenario.NameOf(body) : "a wall")}"
            );
        }

        if (gaps.Wheelchair < NearTheChair || gaps.Cars < NearACar)
        {
            Add(MarkerKind.NearMiss, frame, () =>
                gaps.Wheelchair < NearTheChair
                    ? $"a car comes within {NearTheChair} m of the wheelchair"
                    : $"two cars come within {NearACar} m"
            );
        }

        if (notes.IsDisarmed || notes.Circumstances.Stop)
            Add(MarkerKind.Stop, frame, () => notes.IsDisarmed ? "emergency stop" : "the run is stopped");

        if (notes.IsTroubled || notes.Strikes.Any(IsAFault) || notes.Circumstances.Disruptions.Any(IsAFault))
            Add(MarkerKind.Fault, frame, () => FaultIn(notes));
    }

    private static bool IsAFault(Strike strike) => strike.Kind != FaultKind.EmergencyStop;

    private static bool IsAFault(Disruption noted) =>
        noted.Kind is DisruptionKind.Restarted or DisruptionKind.Orphaned or DisruptionKind.Resumed;

    private string FaultIn(TickNotes notes) =>
        notes
            .Strikes.Where(IsAFault)
            .GroupBy(strike => strike.Kind, strike => strike.Body)
            .Select(struck =>
                $"{struck.Key.Name()} strikes {(struck.Count() == 1 ? scenario.NameOf(struck.First()) : $"{struck.Count()} bodies")}"
            )
            .Concat(notes.Outages)
            .Concat(notes.Troubles.Select(trouble => trouble.Describe(scenario.NameOf)))
            .Concat(
                notes
                    .Circumstances.Disruptions.Where(IsAFault)
                    .Select(noted =>
                        $"{scenario.NameOf(noted.Body)} is {noted.Kind.ToString().ToLowerInvariant()}: {noted.Cause}"
                    )
            )
            .FirstOrDefault("a part of the run is down");

    private void Add(MarkerKind kind, Frame frame, Func<string> text)
    {
        if (_open.TryGetValue(kind, out var index) && frame.Tick - All[index].Until <= _apart)
        {
            All[index] = All[index] with { Until = frame.Tick };
            return;
        }

        _open[kind] = All.Count;
        All.Add(new TimelineMarker(kind, frame.Tick, frame.Tick, text()));
    }
}
