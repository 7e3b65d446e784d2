using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using SwarmActors.Experiments.Planning;
using SwarmActors.Experiments.Records;
using SwarmActors.Experiments.Sessions;
using SwarmActors.Recording.Playback;

namespace SwarmActors.Tests.Experiments;

/// <summary>Studies with simulated riders, from the protocol to the report.</summary>
[Trait("Tier", "Slow")]
public sealed class SessionTests : IDisposable
{
    private const string Scene =
        "{duration: 9, rate: 50, wheelchair: {start: [0, -1], path: [[0, 0]], goal: [0, 0]}, cars: [{name: red, start: [2, 0], goals: [2, 1]}]}";
    private const string Protocol =
        "name: pilot\nscenario: scene.yaml\nconditions: [{name: a}, {name: b, set: {wheelchair.speed: 0.7}}]\n";
    private const string Markup = "<img src=x onerror=alert(1)>";
    private const string Formula = "=HYPERLINK(\"http://x\",\t\"a\nb\")";

    private readonly Scratch _scratch = new();

    public SessionTests()
    {
        _scratch.Write("scene.yaml", Scene);
        _scratch.Write("protocol.yaml", Protocol);
    }

    private string Folder => _scratch["study"];

    [Fact]
    public async Task A_new_protocol_goes_to_its_report_in_three_commands_and_its_runs_verify()
    {
        (await Tool.RunAsync("study", "new", "--out", _scratch["protocol.yaml"], "--force")).Succeeded();
        var before = TimeProvider.System.GetUtcNow();

        (await RunAsync("--participants", "4")).Succeeded();
        var report = (
            await Tool.RunAsync(
                "study",
                "report",
                Folder,
                "--out",
                _scratch["report.html"],
                "--figures",
                _scratch["figures"],
                "--json"
            )
        ).Succeeded();

        var crowd = report.Json["statistics"]!
            .AsArray()
            .Single(row => ((string?)row!["measure"], (string?)row["term"]) == ("least_gap", "crowd"))!;
        Assert.Equal((4, 3, "Wilcoxon"), ((int)crowd["n"]!, (int)crowd["df2"]!, (string?)crowd["rank_test"]));
        Assert.Matches(
            "4 participants. They were simulated.*Of 16 runs, we excluded 0.*s[0-9a-f]{8} for the protocol",
            (string)report.Json["methods"]!
        );
        Assert.True(File.Exists(_scratch["figures/least_gap.pdf"]));
        var first = (await TrialsAsync())[1];
        Assert.InRange(DateTimeOffset.Parse(first["started_at"]), before, TimeProvider.System.GetUtcNow());
        Assert.Null(await Recorded.VerifyAsync(Path.Combine(Folder, first["file"])));
    }

    [Theory]
    [InlineData(false, "1 0 cut short, 2 1 ")]
    [InlineData(true, "1 1 ")]
    public async Task After_a_crash_it_goes_on_at_the_right_trial_and_overwrites_nothing(bool hadFinished, string attempts)
    {
        (await RunAsync("--participant", "P01")).Succeeded();
        var run = Directory.GetFiles(Path.Combine(Folder, "P01"), "02-*.db").Single();
        if (!hadFinished)
            Recorded.Sql(run, "DELETE FROM journal WHERE sequence_number > 2");
        var bytes = File.ReadAllBytes(run);
        var log = Path.Combine(Folder, "P01", "log.jsonl");
        File.WriteAllText(log, File.ReadAllText(log)[..^20]);

        var again = (await RunAsync("--participant", "P01", "--json")).Succeeded();

        Assert.Equal(hadFinished ? [] : [2], again.Json["trials"]!.AsArray().Select(trial => (int)trial!["trial"]!));
        Assert.Equal(
            attempts,
            string.Join(", ", (await TrialsAsync())[1..].Select(row => $"{row["attempt"]} {row["included"]} {row["exclusion"]}"))
        );
        Assert.Equal(bytes, File.ReadAllBytes(run));
    }

    [Theory]
    [InlineData("protocol.yaml", "# A comment.\n" + Protocol + "markers: {}", "")]
    [InlineData("protocol.yaml", Protocol + "repeats: 2", "the protocol changed")]
    [InlineData(
        "scene.yaml",
        "{duration: 2, wheelchair: {start: [1, 1]}, cars: [{start: [0, 0]}]}",
        "the scenario scene.yaml changed"
    )]
    public async Task A_change_is_noticed_and_needs_a_reason(string file, string text, string message)
    {
        (await RunAsync("--participant", "P01")).Succeeded();
        _scratch.Write(file, text);

        var refused = await RunAsync("--participant", "P02");

        Assert.Contains(message, refused.Error);
        Assert.Equal(message == "", Directory.Exists(Path.Combine(Folder, "P02")));
        (await RunAsync("--participant", "P02", "--amend", "it was too short")).Succeeded();
        var methods = (string)(await Tool.RunAsync("study", "report", Folder, "--json")).Json["methods"]!;
        Assert.Equal(message != "", methods.Contains("after 2 included trials: it was too short."));
    }

    [Fact]
    public async Task What_would_mix_up_the_data_is_refused()
    {
        (await RunAsync("--participant", "P01")).Succeeded();

        Assert.Contains("P01 has the same number", (await RunAsync("--participant", "p1")).Error);
        Assert.Contains("an id is letters and then a number", (await RunAsync("--participant", "../P02")).Error);
        using (new StudyFolder(Folder).OpenLog(Participant.Numbered(1)))
            Assert.Contains("has P01 open", (await RunAsync("--participant", "P01")).Error);
        Assert.Contains(
            "holds a simulated pilot",
            (
                await RunAsync("--participant", "P02", "--lab", Path.Combine(TestPaths.Repository, "config/labs/virtual.yaml"))
            ).Error
        );
        _scratch.Write("protocol.yaml", Protocol + "practice: [{name: first}]");
        Assert.Contains(
            "trial 1 of P01 would no longer be",
            (await RunAsync("--participant", "P02", "--amend", "practice")).Error
        );

        var runs = Directory.GetFiles(Path.Combine(Folder, "P01"), "*.db");
        File.Copy(runs[0], runs[1], overwrite: true);
        Assert.Contains("its digest differs", (await Tool.RunAsync("study", "report", Folder, "--json")).Error);
    }

    [Fact]
    public async Task Repeats_skips_and_doubts_are_exclusions_with_their_reasons()
    {
        _scratch.Write(
            "protocol.yaml",
            Protocol.Replace("0.7}}", "0.7}}, {name: c, set: {timeline: [{when: {key: 1}, stop: red}]}}")
                + "validity: {exclude: true}"
        );
        (await RunAsync("--participant", "P01")).Succeeded();
        var trialOf = (await TrialsAsync()).ToDictionary(row => row["condition"], row => row["trial"]);

        await MarkAsync(trialOf["a"], "--repeat", "the door opened");
        await MarkAsync(trialOf["b"], "--skip", "the rider was talking");
        (await RunAsync("--participant", "P01")).Succeeded();

        Assert.Equal(
            [
                "a: set aside for a repeat: the door opened",
                "a: ",
                "b: skipped: the rider was talking",
                "c: in doubt: a cue was missed",
            ],
            (await TrialsAsync()).OrderBy(row => row["condition"]).Select(row => $"{row["condition"]}: {row["exclusion"]}")
        );
    }

    [Fact]
    public async Task Typed_answers_stay_text_and_a_blocks_answers_are_tested_only_on_its_factor()
    {
        _scratch.Write(
            "protocol.yaml",
            """
            {name: pilot, scenario: scene.yaml, blocks: assist, factors: [{name: assist, levels: [on, off]}, {name: density, levels: [low, high]}],
             questionnaires: [{name: tlx, use: nasa-tlx, after: block}, {name: end, after: study, questions: [{name: said, type: text, text: Say}]}]}
            """
        );
        (await RunAsync("--participants", "2")).Succeeded();
        AnswerAll(1, Markup);
        AnswerAll(2, Formula);
        await MarkAsync("1", "--note", Markup);

        var report = (await Tool.RunAsync("study", "report", Folder, "--out", _scratch["report.html"], "--json")).Succeeded();
        (await Tool.RunAsync("study", "export", Folder, "--format", "bids", "--out", _scratch["bids"])).Succeeded();

        Assert.Contains("&lt;img src=x onerror=alert(1)&gt;", File.ReadAllText(_scratch["report.html"]));
        Assert.DoesNotContain("<img src=x", File.ReadAllText(_scratch["report.html"]));
        var last = (await TrialsAsync())[^1];
        Assert.Equal(($"'{Formula}", "40"), (last["end.said"], last["tlx.score"]));
        Assert.Matches("^(low|high)$", last["label.density"]);
        Assert.Equal(
            ["participant_id\tend.said", $"sub-P01\t{Markup}", "sub-P02\t'=HYPERLINK(”http://x”, ”a b”)"],
            File.ReadAllLines(_scratch["bids/participants.tsv"])
        );
        Assert.Equal(
            ["on", "off", "assist", "off − on"],
            report.Json["statistics"]!
                .AsArray()
                .Where(row => (string?)row!["measure"] == "tlx.score")
                .Select(row => (string?)row!["term"])
        );
    }

    [Fact]
    public async Task Questions_are_about_the_ride_just_had_and_only_about_blocks_that_were_ridden()
    {
        _scratch.Write(
            "protocol.yaml",
            Protocol + "blocks: 2\nquestionnaires: [{name: ride, use: nasa-tlx}, {name: block, use: nasa-tlx, after: block}]"
        );
        (await RunAsync("--participant", "P01")).Succeeded();
        using var progress = ProgressOf(1);
        Assert.Null(progress.Skip(1, "late") ?? progress.Skip(2, "late") ?? progress.Repeat(3, "a door opened"));

        var open = Assert.IsType<QuestionnaireStep>(progress.Next);
        progress.Close(progress.Record.FormOf(open), "no time");

        Assert.Equal(("ride", 4, 3), (open.Questionnaire.Name, open.AfterTrial, Assert.IsType<TrialStep>(progress.Next).Number));
    }

    [Fact]
    public async Task An_amendment_changes_nothing_that_has_been_recorded()
    {
        const string Questions = "questionnaires: [{name: tlx, use: nasa-tlx, after: study}]\n";
        _scratch.Write("protocol.yaml", Protocol + Questions);
        (await RunAsync("--participant", "P01")).Succeeded();
        AnswerAll(1, "");

        _scratch.Write("protocol.yaml", Protocol + Questions + "repeats: 2");
        Assert.Contains("P01 has answered tlx.", (await RunAsync("--participant", "P02", "--amend", "more")).Error);
        _scratch.Write("other.yaml", Scene);
        _scratch.Write("protocol.yaml", Protocol.Replace("scene.yaml", "other.yaml") + Questions);
        (await RunAsync("--participant", "P02", "--amend", "another room")).Succeeded();

        Assert.Equal(
            ["scene.yaml 1 10", "other.yaml 2 "],
            (await TrialsAsync()).Select(row => $"{row["scenario"]} {row["version"]} {row["tlx.score"]}").Distinct()
        );
    }

    [Fact]
    public async Task The_runs_of_a_participant_who_withdrew_may_be_deleted_and_an_unfinished_ride_has_no_time()
    {
        _scratch.Write("protocol.yaml", Protocol.Replace("wheelchair.speed: 0.7", "duration: 0.5"));
        (await RunAsync("--participants", "2")).Succeeded();
        Array.ForEach(Directory.GetFiles(Path.Combine(Folder, "P01"), "*.db"), File.Delete);
        Assert.Contains("of P01 is missing", (await Tool.RunAsync("study", "report", Folder, "--json")).Error);

        (await Tool.RunAsync("study", "mark", Folder, "--participant", "P01", "--skip", "withdrew")).Succeeded();

        var rows = (await Tool.RunAsync("study", "report", Folder, "--json")).Succeeded().Json["statistics"]!.AsArray();
        Assert.Equal([1, null], rows.Where(row => (string?)row!["measure"] == "time").Select(row => (int?)row!["n"]));
    }

    [Fact]
    public async Task Markers_go_out_by_udp_as_they_are_logged()
    {
        using var recorder = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        _scratch.Write(
            "protocol.yaml",
            $"{{name: pilot, conditions: [{{name: a, scenario: blind-corner-lab, set: {{timeline: [{{name: halt, at: 8, stop: blue}}]}}}}], markers: {{udp: '{recorder.Client.LocalEndPoint}'}}}}"
        );

        (await RunAsync("--participant", "P01")).Succeeded();

        List<JsonNode> markers = [];
        while (markers.Count < 4)
            markers.Add(JsonNode.Parse((await recorder.ReceiveAsync().WaitAsync(TestEngine.Timeout)).Buffer)!);
        Assert.Equal(
            ["trial_start ", "encounter red", "cue halt", "trial_stop arrived"],
            markers.Select(marker => $"{marker["event"]} {marker["name"]}")
        );
        Assert.Equal(
            markers.Select(marker => (double)marker["t"]!),
            new StudyFolder(Folder).ReadRecord(Participant.Numbered(1)).Markers.Select(marker => marker.T)
        );
        using var run = RecordedRun.Open(Path.Combine(Folder, "P01", "01-a.db"));
        Assert.Equal(run.Frames().First(frame => frame.States[0].Position.X >= 0).Tick / 100.0, (double)markers[1]["t"]!, 0.021);
    }

    public void Dispose() => _scratch.Dispose();

    private Task<ToolResult> RunAsync(params string[] args) =>
        Tool.RunAsync(["study", "run", _scratch["protocol.yaml"], "--out", Folder, .. args]);

    private async Task MarkAsync(string trial, string decision, string reason) =>
        (await Tool.RunAsync("study", "mark", Folder, "--participant", "P01", "--trial", trial, decision, reason)).Succeeded();

    private async Task<List<Dictionary<string, string>>> TrialsAsync()
    {
        (await Tool.RunAsync("study", "export", Folder, "--out", _scratch["trials.csv"], "--force")).Succeeded();
        return Csv.Read(_scratch["trials.csv"]);
    }

    private SessionProgress ProgressOf(int number) =>
        new(new StudyFolder(Folder), new StudyFolder(Folder).ReadProtocol().Protocol, Participant.Numbered(number));

    // Every scale gets five times the participant's number times the trial's.
    private void AnswerAll(int number, string text)
    {
        using var progress = ProgressOf(number);
        while (progress.Next is QuestionnaireStep step && progress.Record.FormOf(step) is var form)
        {
            foreach (var question in step.Questionnaire.Questions)
            {
                Assert.NotNull(progress.Answer(form, question.Name, question.IsNumeric ? "101" : new string('x', 2001)));
                Assert.Null(progress.Answer(form, question.Name, question.IsNumeric ? $"{5 * number * step.AfterTrial}" : text));
            }

            Assert.Null(progress.Close(form, skippedFor: null));
        }
    }
}
