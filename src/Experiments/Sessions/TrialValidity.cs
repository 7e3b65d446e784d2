using SwarmActors.Core.Acts;
using SwarmActors.Experiments.Records;
using SwarmActors.Recording.Playback;
using SwarmActors.Recording.Verdicts;
using SwarmActors.Scenarios.Protocols;
using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Tables;

namespace SwarmActors.Experiments.Sessions;

/// <summary>Judges from a trial's file whether it was the trial that the protocol asked for.</summary>
internal static class TrialValidity
{
    public static TrialEnded Judge(RecordedRun run, TrialBegun begun, ValidityLimits limits)
    {
        var measurement = new RunMeasurement(run.Scenario);
        var wasChanged = false;
        foreach (var frame in run.Frames())
        {
            measurement.Note(frame);
            wasChanged |= frame.Notes.Circumstances.Acts.Any(act => act.IsByAPerson && act is not (DriveChair or PressKey));
        }

        var row = ResultRow.Of(measurement.Finish(run.Summary), run.Path);
        var gap = row["greatest_pose_age"] / 1000;
        var guardShare = row["guard_interventions"] / Math.Max(1, (row["ticks"] + 1) * row["cars"] ?? 0);
        var encounters = measurement.Encounters.Meetings.Select(meeting =>
            meeting.Lead is not { } lead ? $"the encounter of {meeting.Car} was missed: {meeting.Missed}"
            : Math.Abs(lead - meeting.Asked) > limits.EncounterError
                ? $"the lead of {meeting.Car} was {lead:0.00} s, and not {meeting.Asked:0.00}"
            : null
        );
        string?[] doubts =
        [
            // Encounters are held to the protocol's limit, in place of the usual one.
            .. (row with { Figures = row.Figures.Remove("encounters_missed") }).Warnings(),
            .. encounters,
            gap > limits.TrackingGap ? $"a body was not seen for {gap:0.00} s" : null,
            guardShare > limits.GuardShare ? $"the guard changed {100 * guardShare:0}% of the commands" : null,
            wasChanged ? "the operator changed the trial while it ran" : null,
        ];
        return new TrialEnded(
            begun.Trial,
            begun.File,
            Verdict.Of(measurement.Events, run.Summary, run.IsCutShort).Headline,
            [.. doubts.OfType<string>()],
            row.Digest
        );
    }
}
