using SwarmActors.Core.Bodies;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Scripts;
using SwarmActors.Scenarios;
using SwarmActors.Studies.Stress;
using SwarmActors.Trials.Reports;
using static SwarmActors.Studies.Reports.Plural;

namespace SwarmActors.Cli.Output;

/// <summary>Formats results as text for people.</summary>
internal static class TextReport
{
    public static IEnumerable<string> Of(RunReport report)
    {
        var scenario = report.Scenario;
        var (_, _, tally, timing) = report.Summary;
        (string Label, string? Text)[] rows =
        [
            .. report.Verdict.Lines.Select(line => (line.Label, (string?)line.Text)),
            (
                "labels",
                scenario.Labels.Count == 0
                    ? null
                    : string.Join(", ", scenario.Labels.Select(label => $"{label.Key} {label.Value}"))
            ),
            .. report.Meetings.Select(meeting => ("encounter", (string?)Describe(meeting))),
            ("bumped", tally.BumpReports == 0 ? null : $"cars reported a pressed bump switch {Count(tally.BumpReports, "time")}"),
            (
                "onboard",
                tally.Choices == 0
                    ? null
                    : $"cars reported {tally.Choices:N0} commands, of which {tally.OwnChoices:N0} were their own and not clamped"
            ),
            ("goals", tally.GoalsPassed == 0 ? null : $"{tally.GoalsPassed:N0} reached on the way"),
            ("planning", tally.NoPath == 0 ? null : $"found no path {Count(tally.NoPath, "time")}"),
            ("drive", Describe(report.Deviation)),
            (
                "faults",
                scenario.Faults.IsEmpty ? null : $"{scenario.Faults.Length:N0}, which struck {Count(tally.Strikes, "time")}"
            ),
            (
                "promise",
                report.Violations is not { } violations ? null
                : violations.Count == 0 ? "no violation"
                : string.Join("; ", violations.Select(found => StressTotals.Describe(found, scenario.Rate.SecondsIn(found.Tick))))
            ),
            .. report.ShutInCars.Select(car => ("shut in", (string?)$"other cars left {car} no way to its goal")),
            (
                "trouble",
                tally.TroubledTicks == 0
                    ? null
                    : $"a body, a device or a part was lost or faulty for {scenario.Rate.SecondsIn(tally.TroubledTicks):0.00} s in all"
            ),
            ("lost ticks", tally.LostTicks == 0 ? null : $"{tally.LostTicks:N0}, in which the PC was behind and sent no command"),
            ("restarts", tally.Restarts == 0 ? null : $"{tally.Restarts:N0}"),
            ("by hand", tally.Acts == 0 ? null : Count(tally.Acts, "act")),
            ("resumed", tally.Resumes == 0 ? null : Count(tally.Resumes, "time")),
            ("nodes", Describe(report.Homes)),
            (
                "timing",
                $"{Count(tally.Ticks, "tick")} in {timing.LoopSeconds:0.00} s, latency {timing.MedianLatency.TotalMilliseconds:0.00} ms "
                    + $"(p99 {timing.P99Latency.TotalMilliseconds:0.00}){(report.RealTime ? $", {Count(timing.MissedDeadlines, "missed deadline")}" : "")}"
            ),
            ("digest", report.Digest),
            (
                "verified",
                !report.WasVerified ? null
                : report.Divergence is { } divergence ? $"NO: {TrialText.Of(divergence, scenario)}"
                : "yes: every state and command recomputed and matched"
            ),
            ("file", report.File ?? "not recorded"),
            ("log", report.LogFile),
            ("marks", report.MarksFiles is [var first, ..] ? $"the drive to them is in {Path.GetDirectoryName(first)}" : null),
            (
                "copies",
                report.Copies.IsEmpty
                    ? null
                    : string.Join(", ", report.Copies.Select(copy => $"{(copy.IsWhole ? "whole" : "NOT WHOLE")} on {copy.Node}"))
            ),
        ];
        return
        [
            $"{scenario.Name}, seed {scenario.Seed}: {report.Verdict.Headline}",
            .. rows.Where(row => row.Text is not null).Select(row => $"  {row.Label, -10} {row.Text}"),
        ];
    }

    public static IEnumerable<string> Of(LoadedScenario loaded)
    {
        var scenario = loaded.Scenario;
        var floor =
            scenario.Arena is { } arena ? $"in a {arena.Width} x {arena.Height} m arena"
            : scenario.Map is { } map ? $"on a map of {map.Columns * map.Cell:0.##} x {map.Rows * map.Cell:0.##} m"
            : "on an open floor";
        yield return $"{scenario.Name} is ready to run: {Count(scenario.Cars.Length, "car")}, {(scenario.Wheelchair is null ? "no" : "a")} wheelchair and "
            + $"{Count(scenario.ListBodies().Count(body => body.Kind == BodyKind.Obstacle), "obstacle")} {floor}, for {(scenario.UntilArrived ? "at most " : "")}{scenario.Duration} s"
            + $"{(scenario.Guarded ? "" : ", with the guard off")}.";
        if (Describe(loaded.DriveDeviation) is { } deviation)
            yield return $"The drive is {deviation}.";
    }

    private static string? Describe(DriveDeviation? deviation) =>
        deviation is var (metres, time)
            ? $"smoothed and held to max_accel; its largest deviation is {metres:0.000} m, at {time:0.00} s"
            : null;

    private static string Describe(Meeting meeting) =>
        $"{meeting.Car}{(meeting.Missed is null ? "" : $" MISSED it, since {meeting.Missed}")}: "
        + $"{(meeting.Lead is null ? "no lead" : $"a lead of {meeting.Lead:0.00} s")}, for {meeting.Asked:0.00} asked";

    private static string? Describe(Homes homes) =>
        !homes.Shares.Any()
            ? null
            : string.Join(", ", homes.Shares.Select(share => $"{Count(share.Cars, "car")} on {share.Node}"))
                + (homes.TakeOvers == 0 ? "" : $", after {Count(homes.TakeOvers, "take-over")}");
}
