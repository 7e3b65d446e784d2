using SwarmActors.Core.Bodies;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Recording.Verdicts;

public enum VerdictLevel
{
    Good,
    Warning,
    Fault,
}

/// <param name="Label">Also its key in JSON.</param>
public sealed record VerdictLine(string Label, string Text, VerdictLevel Level = VerdictLevel.Good);

/// <summary>What happened in a run, in the words that the terminal, the dashboard and the report all show.</summary>
/// <param name="Headline">How it ended, and whether anything touched or the guard was off.</param>
/// <param name="Level">That of the worst line, or of the ending.</param>
public sealed record Verdict(string Headline, VerdictLevel Level, ImmutableArray<VerdictLine> Lines)
{
    // More real bodies or cues than this are counted and not named.
    private const int MaxNamed = 20;

    /// <param name="events">It has been given every frame.</param>
    /// <param name="isCutShort">Whether the run's file has no end.</param>
    public static Verdict Of(RunEvents events, RunSummary summary, bool isCutShort)
    {
        var tally = summary.Tally;
        var contacts = tally.Contacts + tally.Bumps + events.ChairContacts;
        var cues = events.Cues.Results;
        string?[] flags =
        [
            contacts == 0 ? null : $"{contacts:N0} {(contacts == 1 ? "CONTACT" : "CONTACTS")}",
            events.Scenario.Guarded ? null : "GUARD OFF",
            events.EmergencyStops == 0 ? null : "EMERGENCY STOP",
            cues.Any(cue => cue.Missed is not null) ? "CUE MISSED" : null,
            cues.Any(cue => cue.Softened is not null) ? "CUE SOFTENED" : null,
        ];
        VerdictLine[] lines =
        [
            Contacts(events, tally),
            Closest(events, tally),
            Guard(events.Scenario, tally),
            Bodies(events.Scenario),
            Stops(events, summary, isCutShort),
            .. cues.IsEmpty ? [] : new[] { Cues(cues) },
        ];
        return new Verdict(
            string.Join("; ", flags.OfType<string>().Prepend(Ending(events, summary, isCutShort))),
            summary.Outcome == Outcome.Failed ? VerdictLevel.Fault : lines.Max(line => line.Level),
            [.. lines]
        );
    }

    public static string GapText(double metres) =>
        metres < -0.0005 ? $"an overlap of {-metres:0.000} m" : $"{Math.Abs(metres):0.000} m";

    private static string Ending(RunEvents events, RunSummary summary, bool isCutShort)
    {
        var scenario = events.Scenario;
        var seconds = TimeOf(scenario, summary.Tally.Ticks);
        var expected = scenario.Cars.Count(car => car.HasLastGoal);
        var arrivals =
            expected == 0 || scenario.IsEpisode
                ? ""
                : $"; {summary.Tally.Arrived} of {expected:N0} {(expected == 1 ? "car" : "cars")} arrived";
        arrivals += scenario.AwaitsChair && !events.HasChairArrived ? "; the wheelchair did not arrive" : "";
        return summary.Outcome switch
        {
            _ when isCutShort => $"cut short at {seconds}{arrivals}",
            Outcome.Collision => $"the wheelchair collided at {seconds}",
            Outcome.Arrived when scenario.IsEpisode || (expected == 0 && scenario.AwaitsChair) =>
                $"the wheelchair arrived in {seconds}",
            Outcome.Arrived when expected == 0 => $"no car with a last goal was left at {seconds}",
            Outcome.Arrived =>
                $"{(expected == 1 ? "the car" : $"all {expected:N0} cars")}{(expected < scenario.CarsInPlay ? " with a last goal" : "")}{(scenario.AwaitsChair ? " and the wheelchair" : "")} arrived in {seconds}",
            Outcome.Duration => $"ran for its {seconds}{arrivals}",
            Outcome.Stopped => $"stopped at {seconds}{arrivals}",
            _ => $"FAILED at {seconds}: {summary.Reason}",
        };
    }

    private static VerdictLine Contacts(RunEvents events, Tally tally)
    {
        var others = tally.Bumps + events.ChairContacts;
        string?[] parts =
        [
            tally.Contacts == 0
                ? null
                : $"{tally.Contacts:N0} at fault: {Listed(events.Scenario, events.FirstAtFault, tally.Contacts)}",
            others == 0 ? null : $"{others:N0} that no car caused: {Listed(events.Scenario, events.FirstOtherContacts, others)}",
        ];
        return tally.Contacts + others == 0
            ? new("contacts", "none")
            : new("contacts", string.Join("; ", parts.OfType<string>()), VerdictLevel.Fault);
    }

    // The gaps are the tally's, which the contact checker measured on exact states.
    private static VerdictLine Closest(RunEvents events, Tally tally)
    {
        string?[] gaps =
        [
            Describe(tally.LeastChairGap, events.Closest.ToWheelchair, "a car and the wheelchair"),
            Describe(tally.LeastCarGap, events.Closest.BetweenCars, "two cars"),
        ];
        return new(
            "closest",
            string.Join("; ", gaps.OfType<string>().DefaultIfEmpty($"no two cars came within {Nearness.Widest} m"))
        );

        string? Describe(double? gap, Approach? approach, string unnamed) =>
            gap is not { } metres
                ? null
                : $"{GapText(metres)} between "
                    + (
                        approach is var (tick, car, other, _)
                            ? $"{events.NameOf(car)} and {events.NameOf(other)} at {TimeOf(events.Scenario, tick)}"
                            : unnamed
                    );
    }

    private static VerdictLine Guard(Scenario scenario, Tally tally)
    {
        var changes = $"changed {tally.Interventions:N0} of {(tally.Ticks + 1L) * scenario.CarsInPlay:N0} commands";
        return !scenario.Guarded ? new("guard", "off, so nothing kept the cars from colliding", VerdictLevel.Warning)
            : scenario.Disabled != Safeguards.None
                ? new("guard", $"on, but with safeguards disabled; it {changes}", VerdictLevel.Warning)
            : new("guard", $"on; it {changes}");
    }

    private static VerdictLine Bodies(Scenario scenario)
    {
        var real = scenario.RealBodies.Select(body => body.Name).ToList();
        var simulated = scenario
            .ListBodies()
            .Where(body => body.Id < scenario.CarsInPlay || body.Kind == BodyKind.Wheelchair)
            .Where(body => !scenario.IsReal(body.Id))
            .Select(body => body.Name)
            .ToList();
        return new(
            "bodies",
            real is [] ? "all simulated"
                : simulated is [] ? $"real: {Named(real)}"
                : $"real: {Named(real)}; simulated: {Named(simulated)}"
        );

        static string Named(List<string> names) =>
            string.Join(", ", names.Take(MaxNamed)) + (names.Count > MaxNamed ? $" and {names.Count - MaxNamed:N0} more" : "");
    }

    private static VerdictLine Stops(RunEvents events, RunSummary summary, bool isCutShort)
    {
        var scenario = events.Scenario;
        string?[] stops =
        [
            events.EmergencyStops == 0
                ? null
                : $"{Listed(scenario, events.FirstStops, events.EmergencyStops)}, for {TimeOf(scenario, summary.Tally.DisarmedTicks)} in all",
            summary.Outcome == Outcome.Stopped && events.EndingFrom is { } tick
                ? $"ended {summary.EndedBy.Describe()} at {TimeOf(scenario, tick)}"
                : null,
            summary.Tally.Resumes == 0 ? null : "cut short and resumed",
            isCutShort ? "cut short: the file has no end, so the program was killed or is still running" : null,
        ];
        return Array.TrueForAll(stops, stop => stop is null)
            ? new("stops", "none")
            : new("stops", string.Join("; ", stops.OfType<string>()), isCutShort ? VerdictLevel.Fault : VerdictLevel.Warning);
    }

    private static VerdictLine Cues(ImmutableArray<CueResult> cues)
    {
        var texts = cues.OrderBy(cue => (cue.Missed ?? cue.Softened) is null).Take(MaxNamed).Select(Describe);
        return new(
            "cues",
            string.Join("; ", texts) + (cues.Length > MaxNamed ? $" and {cues.Length - MaxNamed:N0} more" : ""),
            cues.Any(cue => (cue.Missed ?? cue.Softened) is not null) ? VerdictLevel.Warning : VerdictLevel.Good
        );

        static string Describe(CueResult cue) =>
            (cue.IsNamed ? cue.Name : $"{cue.Name} ({cue.Action})")
            + (cue.Time is { } time ? $" at {time:0.00} s" : "")
            + (string.Join(", and ", new[] { cue.Missed, cue.Softened }.OfType<string>()) is [_, ..] faults ? $": {faults}" : "");
    }

    private static string Listed(Scenario scenario, List<TimedText> first, int count) =>
        string.Join(", ", first.Select(each => $"{each.Text} at {TimeOf(scenario, each.Tick)}"))
        + (count > first.Count ? $" and {count - first.Count:N0} more" : "");

    private static string TimeOf(Scenario scenario, int ticks) => $"{scenario.Rate.SecondsIn(ticks):0.00} s";
}
