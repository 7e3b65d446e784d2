using SwarmActors.Core.Labs;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;
using SwarmActors.Dashboard.Live;

namespace SwarmActors.Dashboard.Views;

/// <summary>Shows a lab before and after a trial, when no run gives frames of it.</summary>
internal static class LabView
{
    /// <summary>The snapshot with the real bodies as they are now. One that is not seen is not drawn.</summary>
    public static RunSnapshot Overlay(RunSnapshot snapshot, LabReading reading, bool isArmed)
    {
        var real = snapshot.Scenario.RealBodies.ToList();
        var states = snapshot.Frame.States.ToBuilder();
        foreach (var body in real)
            states[body.Id] = reading.States.GetValueOrDefault(body.Name, body.Start);

        var unseen = real.Where(body => !reading.States.ContainsKey(body.Name)).Select(body => body.Id).ToList();
        var notes = TickNotes.None with
        {
            Absent = [.. snapshot.Frame.Notes.Absent.Union(unseen).Order()],
            Troubles = [.. unseen.Select(id => new Trouble(id, TroubleKind.Hidden))],
            Readings = Readings.None with { Armed = isArmed },
        };
        return snapshot with
        {
            Frame = snapshot.Frame with { States = states.ToImmutable(), Wanted = snapshot.Frame.Sent, Notes = notes },
            Volts = real.Where(body => reading.Volts.ContainsKey(body.Name))
                .ToImmutableDictionary(body => body.Id, body => reading.Volts[body.Name]),
        };
    }

    /// <summary>A row for each check, those that fail first.</summary>
    public static IEnumerable<HealthRow> Checks(LabReading reading) =>
        reading
            .Findings.OrderBy(finding => !finding.IsFault)
            .Select(finding => new HealthRow(finding.Topic, finding.IsFault ? HealthLevel.Fault : HealthLevel.Good, finding.Text))
            .DefaultIfEmpty(new HealthRow("devices", HealthLevel.Idle, "are being checked"));

    public static object Status(LiveLab lab, Scenario shown)
    {
        var run = lab.Run;
        var scenario = run.Scenario;
        var marks = new StartMarks(run);
        var carMarks = scenario
            .Cars.Index()
            .Where(car => scenario.IsReal(car.Index) && car.Index < shown.Cars.Length)
            .Select(car => (Body: car.Index, At: car.Item.Start.Position));
        return new
        {
            lab.Phase,
            lab.Failure,
            Marks = (marks.WheelchairMark is { } chair ? carMarks.Append((Body: shown.Cars.Length, At: chair)) : carMarks).Select(
                mark => new { mark.Body, mark.At }
            ),
            Misses = lab.Phase == LabPhase.AtMarks && !lab.IsResuming
                ? marks.Misses(lab.Reading.States).Append(marks.WheelchairMiss(lab.Reading.States)).OfType<string>()
                : [],
        };
    }
}
