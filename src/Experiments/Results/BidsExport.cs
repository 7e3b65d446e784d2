using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Runs;
using SwarmActors.Recording.Export.Tables;
using SwarmActors.Recording.Playback;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Protocols;
using SwarmActors.Trials;
using SwarmActors.Trials.Files;

namespace SwarmActors.Experiments.Results;

/// <summary>Writes the trials that count as a dataset of the Brain Imaging Data Structure, with its extension for motion.</summary>
internal sealed class BidsExport(StudyResults study, string folder)
{
    private const string Missing = "n/a";

    private static readonly JsonSerializerOptions Format = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private static readonly Channel[] Channels =
    [
        new("x", "x", "POS", "m", state => state.Position.X),
        new("y", "y", "POS", "m", state => state.Position.Y),
        new("heading", "z", "ORNT", "rad", state => state.Heading),
        new("vx", "x", "VEL", "m/s", state => state.Velocity.X),
        new("vy", "y", "VEL", "m/s", state => state.Velocity.Y),
    ];

    // A label has only letters and digits.
    private readonly string _task = string.Concat(study.Protocol.Name.Where(char.IsAsciiLetterOrDigit)) is [_, ..] label
        ? label
        : "ride";

    /// <exception cref="BadInputException">The folder has files in it. One that was left from an earlier export would pass for data.</exception>
    public void Write(CancellationToken stop)
    {
        OutputFile.CheckFolder(folder);
        if (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any())
        {
            throw new BadInputException(
                folder,
                "a dataset needs a folder of its own, and this one is not empty. Choose another."
            );
        }

        if (!study.Included.Any())
            throw new BadInputException(folder, "no trial counts yet, so the dataset would be empty.");

        var subjects = study.Included.GroupBy(trial => trial.Who).ToList();
        var answers = AnswerColumn
            .AllOf(study.Protocol)
            .ToLookup(column => column.Time is QuestionnaireTime.BeforeStudy or QuestionnaireTime.AfterStudy);
        WriteJson(
            "dataset_description.json",
            new
            {
                study.Protocol.Name,
                BIDSVersion = "1.9.0",
                DatasetType = "raw",
                GeneratedBy = new[] { new { Name = "SwarmActors", Version = ToolVersion.Text } },
            }
        );
        OutputFile.Write(Path.Combine(folder, "README"), replace: false, MethodsText.Of(study) + "\n");
        var participants = new TableBuilder<TrialResult>("participants", subjects.Select(trials => trials.First())).Text(
            "participant_id",
            "The participant",
            trial => $"sub-{trial.Who.Id}"
        );
        WriteTable("participants", answers[true].Aggregate(participants, (table, column) => column.AddTo(table)).Build());
        foreach (var trials in subjects)
        {
            WriteTable(
                $"sub-{trials.Key.Id}/sub-{trials.Key.Id}_scans",
                answers[false].Aggregate(Scans(trials), (table, column) => column.AddTo(table)).Build()
            );
            foreach (var trial in trials)
            {
                stop.ThrowIfCancellationRequested();
                WriteRun(trial);
            }
        }
    }

    private static string TextOf(double? number) =>
        number is { } known ? (Math.Round(known, 6) + 0.0).ToString("0.######", CultureInfo.InvariantCulture) : Missing;

    // The format has no way to hold a tab or a line break in a cell.
    private static string TextOf(string? text) =>
        string.IsNullOrWhiteSpace(text)
            ? Missing
            : CsvTable.AsLabel(text.ReplaceLineEndings(" ").Replace('\t', ' ').Replace('"', '”'));

    private TableBuilder<TrialResult> Scans(IEnumerable<TrialResult> trials)
    {
        var table = new TableBuilder<TrialResult>("scans", trials)
            .Text("filename", "The recording", trial => $"motion/{StemOf(trial)}_motion.tsv")
            .Text("acq_time", "The time of its first sample", trial =>
                trial.Run?.BeganAt.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'", CultureInfo.InvariantCulture)
            )
            .Text("condition", "The trial's condition", trial => trial.Trial.Condition.Name)
            .Whole("block", "From 1", trial => trial.Trial.Block);
        foreach (var (index, factor) in study.Protocol.NamedFactors)
            table.Text(factor.Name, "A factor's level", trial => trial.Trial.Condition.Levels[index]);
        return table.Text("doubts", "Why it may not be valid", trial => string.Join("; ", trial.Doubts));
    }

    private string StemOf(TrialResult trial) => $"sub-{trial.Who.Id}_task-{_task}_tracksys-swarm_run-{trial.Trial.Number:00}";

    private void WriteRun(TrialResult trial)
    {
        using var run = RecordedRun.Open(trial.Run!.Row.Source);
        var scenario = run.Scenario;
        var stem = $"sub-{trial.Who.Id}/motion/{StemOf(trial)}";
        var bodies = scenario.ListBodies().Take(scenario.Movers).Where(body => !scenario.UnnamedIds.Contains(body.Id)).ToList();
        var channels = bodies.SelectMany(_ => Channels, (body, channel) => (Body: body, Channel: channel)).ToList();
        WriteLines(
            $"{stem}_motion.tsv",
            run.Frames().Select(frame => channels.Select(each => TextOf(ValueOf(frame, each.Body, each.Channel))))
        );
        WriteJson(
            $"{stem}_motion.json",
            new
            {
                TaskName = _task,
                SamplingFrequency = scenario.Rate.PerSecond,
                TrackingSystemName = "swarm",
                RecordingDuration = scenario.Rate.SecondsIn(run.Summary.Tally.Ticks),
                TrackedPointsCount = bodies.Count,
                MotionChannelCount = channels.Count,
                POSChannelCount = 2 * bodies.Count,
                ORNTChannelCount = bodies.Count,
                VELChannelCount = 2 * bodies.Count,
                MissingValues = Missing,
                SoftwareVersions = $"SwarmActors {run.Start.ToolVersion}",
            }
        );
        WriteTable(
            $"{stem}_channels",
            new TableBuilder<(Body Body, Channel Channel)>("channels", channels)
                .Text("name", "", each => $"{each.Body.Name}_{each.Channel.Name}")
                .Text("component", "", each => each.Channel.Component)
                .Text("type", "", each => each.Channel.Type)
                .Text("tracked_point", "", each => each.Body.Name)
                .Text("units", "", each => each.Channel.Units)
                .Text("description", "", each =>
                    $"{(scenario.IsReal(each.Body.Id) ? "tracked" : "simulated")} {FrameTables.NameOf(each.Body.Kind)}, in the room's frame with z up"
                )
                .Build()
        );
        var markers = study
            .Participants.Single(each => each.Who == trial.Who)
            .Record.Markers.Where(marker => marker.File == trial.Attempt!.Begin.File);
        WriteTable(
            $"{stem}_events",
            new TableBuilder<Records.MarkerSent>("events", markers)
                .Number("onset", "s", "", marker => marker.T)
                .Number("duration", "s", "", _ => 0)
                .Text("trial_type", "The kind of marker", marker => marker.Event)
                .Text("name", "The car, the cue, or the outcome", marker => marker.Name)
                .Number("lsl_time", "s", "By Lab Streaming Layer's clock", marker => marker.LslTime)
                .Build()
        );

        double? ValueOf(Frame frame, Body body, Channel channel) =>
            frame.Shows(scenario, body.Id) ? channel.Of(frame.States[body.Id]) : null;
    }

    /// <summary>With a sidecar for the columns that have a description.</summary>
    private void WriteTable(string stem, Table table)
    {
        var rows = table.Rows.Select(row => row.Select(cell => cell.Number is null ? TextOf(cell.Text) : TextOf(cell.Number)));
        WriteLines($"{stem}.tsv", rows.Prepend(table.Columns.Select(column => column.Name)));
        if (
            table
                .Columns.Where(column => column.Description != "")
                .ToDictionary(column => column.Name, column => new { column.Description }) is
            { Count: > 0 } sidecar
        )
        {
            WriteJson($"{stem}.json", sidecar);
        }
    }

    private void WriteLines(string name, IEnumerable<IEnumerable<string>> rows) =>
        OutputFile.Write(Path.Combine(folder, name), replace: false, output =>
        {
            using var text = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
            foreach (var row in rows)
                text.WriteLine(string.Join('\t', row));
        });

    private void WriteJson(string name, object content) =>
        OutputFile.Write(Path.Combine(folder, name), replace: false, JsonSerializer.Serialize(content, Format) + "\n");

    private sealed record Channel(string Name, string Component, string Type, string Units, Func<BodyState, double> Of);
}
