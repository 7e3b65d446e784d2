using SwarmActors.Core.Faults;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Dashboard.Views;
using SwarmActors.Recording.Verdicts;

namespace SwarmActors.Dashboard.Replay;

internal enum MarkerKind
{
    Contact,
    NearMiss,
    Fault,
    Stop,
    Closest,
    Cue,
}

/// <param name="Until">The last tick that it covers.</param>
internal sealed record TimelineMarker(MarkerKind Kind, int Tick, int Until, string Text);

/// <summary>
/// Finds the contacts, near misses, faults and stops of a recorded run, for the scrubber. Events of one kind that follow closely
/// are merged into one marker.
/// </summary>
internal sealed class TimelineMarkers(Scenario scenario, int ticks)
{
    // A gap under these, in metres, is a near miss.
    private const double WheelchairNearMiss = 0.2;
    private const double CarNearMiss = 0.05;

    // Ticks within which events are merged: 0.5 s, or more in a long run, so that the markers stay distinct on the scrubber.
    private readonly int _mergeTicks = Math.Max(scenario.Rate.TicksToCover(0.5), ticks / 400);
    private readonly Dictionary<MarkerKind, int> _latestIndex = [];

    public List<TimelineMarker> All { get; } = [];

    public void Add(RunSnapshot snapshot)
    {
        var frame = snapshot.Frame;
        var notes = snapshot.Frame.Notes;
        var gaps = Nearness.In(snapshot.Frame, snapshot.Scenario);
        if (!notes.Contacts.IsEmpty || !snapshot.NewlyTouched.IsEmpty)
            AddOrExtend(MarkerKind.Contact, frame, () => snapshot.NewContacts().First());

        if (gaps.Wheelchair < WheelchairNearMiss || gaps.Cars < CarNearMiss)
        {
            AddOrExtend(MarkerKind.NearMiss, frame, () =>
                gaps.Wheelchair < WheelchairNearMiss
                    ? $"a car comes within {WheelchairNearMiss} m of the wheelchair"
                    : $"two cars come within {CarNearMiss} m"
            );
        }

        if (notes.IsDisarmed || notes.Circumstances.Stop)
        {
            AddOrExtend(MarkerKind.Stop, frame, () =>
                notes.IsDisarmed ? $"emergency stop {notes.DescribeStop()}" : "the run is stopped"
            );
        }

        if (notes.IsTroubled || notes.Strikes.Any(IsAFault) || notes.Circumstances.Disruptions.Any(IsAFault))
            AddOrExtend(MarkerKind.Fault, frame, () => DescribeFault(notes));
    }

    /// <summary>Marks the cues, and the closest approach to the wheelchair or else of two cars. Call it after the last frame.</summary>
    public void Finish(RunEvents events)
    {
        foreach (var cue in events.Cues.Results.Where(cue => cue.Time is not null))
            Insert(MarkerKind.Cue, (int)Math.Round(cue.Time!.Value * scenario.Rate.PerSecond), $"{cue.Name}: {cue.Action}");
        if ((events.Closest.ToWheelchair ?? events.Closest.BetweenCars) is not var (tick, car, other, gap))
            return;

        var text = $"closest approach: {Verdict.GapText(gap)} between {events.NameOf(car)} and {events.NameOf(other)}";
        Insert(MarkerKind.Closest, tick, text);
    }

    private void Insert(MarkerKind kind, int tick, string text) =>
        All.Insert(All.Count(marker => marker.Tick <= tick), new TimelineMarker(kind, tick, tick, text));

    private static bool IsAFault(Strike strike) => strike.Kind != FaultKind.EmergencyStop;

    private static bool IsAFault(Disruption disruption) =>
        disruption.Kind is DisruptionKind.Restarted or DisruptionKind.Orphaned or DisruptionKind.Resumed;

    private string DescribeFault(TickNotes notes) =>
        notes
            .Strikes.BodiesByFault()
            .Select(struck => struck.Describe(scenario.NameOf))
            .Concat(notes.Outages)
            .Concat(notes.Troubles.Select(trouble => trouble.Describe(scenario.NameOf)))
            .Concat(
                notes
                    .Circumstances.Disruptions.Where(IsAFault)
                    .Select(each => $"{scenario.NameOf(each.Body)} is {each.Kind.ToString().ToLowerInvariant()}: {each.Cause}")
            )
            .FirstOrDefault("a part of the run is down");

    private void AddOrExtend(MarkerKind kind, Frame frame, Func<string> text)
    {
        if (_latestIndex.TryGetValue(kind, out var index) && frame.Tick - All[index].Until <= _mergeTicks)
        {
            All[index] = All[index] with { Until = frame.Tick };
            return;
        }

        _latestIndex[kind] = All.Count;
        All.Add(new TimelineMarker(kind, frame.Tick, frame.Tick, text()));
    }
}
