using System.Text.RegularExpressions;
using Microsoft.Playwright;
using SwarmActors.Experiments.Planning;
using SwarmActors.Experiments.Records;
using SwarmActors.Recording.Playback;
using SwarmActors.Tests.Dashboards;
using SwarmActors.Tests.Labs;

namespace SwarmActors.Tests.Experiments;

/// <summary>The operator's and the participant's pages, on tablets.</summary>
[Collection(nameof(WallClockTests))]
[Trait("Tier", "Slow")]
public sealed class StudyBrowserTests(Chromium chromium) : BrowserTestBase(chromium, isTablet: true)
{
    private const string Typed = "=1+1 <b>wasd</b> é";

    private IPage _participant = null!;

    private string Folder => Processes.Scratch["study"];

    private ParticipantRecord Record => new StudyFolder(Folder).ReadRecord(Participant.Numbered(1));

    [SkippableFact]
    public async Task Six_trials_run_on_hobby_cars_with_a_kill_in_the_fourth_and_nothing_is_lost()
    {
        var file = Processes.Scratch.Write("lab.yaml", VirtualLabProcess.LabText(Processes.Scratch, "vicon-udp", "mode: api2"));
        var scene = Processes.Scratch.Write(
            "scene.yaml",
            "{until: duration, duration: 1.5, defaults: {motors: hobby, speed: 0.25}, cars: [{name: red, start: [0, 0], goals: [0.25, 0]}]}"
        );

        // The second condition gives the same car another name, for which the devices are opened again.
        const string Protocol = """
            {name: lab, scenario: scene.yaml, repeats: 3, conditions: [{name: a}, {name: b, set: {cars.red.name: walker}}],
             questionnaires: [{name: ride, questions: [{name: safe, type: likert, text: I felt safe.}]}]}
            """;
        using var lab = await VirtualLabProcess.StartAsync(file, scene);
        await StartAsync(Protocol, "--lab", file);
        await WaitForTextAsync("#car-rows", " V");

        for (var trial = 1; trial <= 6; trial++)
        {
            await BeginInLabAsync(trial);
            if (trial == 4)
            {
                await Wait.UntilAsync(() => Record.Markers.Exists(marker => marker.Trial == 4));
                Process.Kill();
                await Page.CloseAsync();
                await _participant.CloseAsync();
                await StartAsync(Protocol, "--lab", file);
                await Process.UntilPrintedAsync("Trial 4 of P01 was cut short");
                await BeginInLabAsync(trial);
            }

            await WaitForTextAsync("#banner-title", $"Trial {trial} is");
            await _participant.GetByLabel($"{trial}").TapAsync();
            await _participant.TapAsync("#finish");
        }

        await WaitForTextAsync("#banner-text", "P01 has finished");
        await Process.SignalAsync("INT");
        (await Process.FinishAsync()).Succeeded();
        var rows = await TrialsAsync();
        Assert.Equal(
            "1:1 2:2 3:3 4:cut short 4:4 5:5 6:6",
            string.Join(' ', rows.Select(row => $"{row["trial"]}:{row["ride.safe"]}{row["exclusion"]}"))
        );
        foreach (var path in rows.Where(row => row["included"] == "1").Select(row => Path.Combine(Folder, row["file"])))
        {
            using var run = RecordedRun.Open(path);
            Expect.Near(Vec2.Zero, run.Frames().First().States[0].Position, 0.1);
            Expect.AtLeast(0.1, run.Frames().Last().States[0].Position.X);
            Assert.Null(await Recorded.VerifyAsync(path));
        }

        Assert.Equal(0, (int)(await lab.StopAsync()).Json["contacts"]!);
    }

    [SkippableFact]
    public async Task The_participant_answers_and_the_operator_repeats_skips_and_annotates()
    {
        Processes.Scratch.Write("scene.yaml", "{duration: 0.5, cars: [{start: [0, 0]}]}");
        await StartAsync(
            """
            {name: pages, scenario: scene.yaml, conditions: [secret-a, secret-b], breaks: {seconds: 90, every: 1},
             details: [{name: age, type: number, text: Age, min: 18}, {name: hand, type: choice, text: Hand, options: [left, <i>right</i>]},
                       {name: calm, type: slider, text: Calm, low: Tense, high: Calm}, {name: said, type: text, text: Anything}],
             questionnaires: [{name: tlx, use: nasa-tlx, after: study}]}
            """
        );

        await _participant.GetByLabel("Age").FillAsync("41");
        await _participant.GetByLabel("Anything").FillAsync(Typed);
        await _participant.TapAsync("#finish");
        Assert.Equal(2, await _participant.Locator("[data-missing=true]").CountAsync());
        await WaitForTextAsync("#banner-text", "details: 2 of 4");
        await _participant.ReloadAsync();
        await _participant.GetByLabel("<i>right</i>").TapAsync();
        await _participant.GetByRole(AriaRole.Slider).TapAsync();
        await _participant.TapAsync("#finish");

        await Page.TapAsync("#next");
        await WaitForTextAsync("#banner-text", "A break: 1:");
        await DecideAsync("#study-repeat", "Repeat 1", "a door opened");
        await Page.GetByRole(AriaRole.Button, new() { Name = "Begin trial 1" }).TapAsync();
        await WaitForTextAsync("#banner-text", "A break: 1:");
        await DecideAsync("#study-note", "Note on 1", Typed);
        await Page.GetByRole(AriaRole.Button, new() { Name = "Begin trial 2" }).TapAsync();
        await DecideAsync("#study-skip", "Exclude 2", "she was talking");
        await DecideAsync("#study-skip-questions", "Skip", "no time left");
        await _participant.GetByText("Thank you").WaitForAsync();

        await Process.SignalAsync("INT");
        (await Process.FinishAsync()).Succeeded();
        var rows = await TrialsAsync();
        Assert.Equal(
            ["set aside for a repeat: a door opened", "", "skipped: she was talking"],
            rows.Select(row => row["exclusion"])
        );
        Assert.Equal(
            ["41", "<i>right</i>", "50", $"'{Typed}", $"'{Typed}", "0"],
            "details.age details.hand details.calm details.said notes emergency_stops"
                .Split(' ')
                .Select(column => rows[1][column])
        );
    }

    [SkippableFact]
    public async Task The_participants_server_tells_no_condition_and_takes_no_command()
    {
        Processes.Scratch.Write("secret.yaml", "{duration: 300, cars: [{start: [0, 0]}]}");
        await StartAsync(
            "{name: secret, scenario: secret.yaml, conditions: [secret-a], questionnaires: [{name: tlx, use: nasa-tlx}]}"
        );
        await Page.TapAsync("#next");
        await WaitForTextAsync("#state", "running");
        await Page.TapAsync("#stop");
        await WaitForTextAsync("#state", "stopped");

        var received = await SendAsParticipantAsync("""{"do": "arm", "index": 1}""");
        await WaitForTextAsync("#state", "stopped");
        await Page.TapAsync("#end");
        await _participant.GetByText("How mentally demanding").WaitForAsync();
        received += await SendAsParticipantAsync("""{"do": "next"}""");

        Assert.Contains("mentally", received);
        Assert.DoesNotContain("secret", received);
        Assert.Equal(404, await _participant.EvaluateAsync<int>("fetch('index.html').then((reply) => reply.status)"));
        using var run = RecordedRun.Open(Path.Combine(Folder, "P01", "01-secret-a.db"));
        Assert.All(run.Frames().SkipWhile(frame => !frame.Notes.IsDisarmed), frame => Assert.True(frame.Notes.IsDisarmed));
    }

    /// <summary>Returns all that the server sends until it has refused the request.</summary>
    private Task<string> SendAsParticipantAsync(string request) =>
        _participant.EvaluateAsync<string>(
            """
            (request) => new Promise((resolve) => {
              const socket = new WebSocket(`ws://${location.host}/socket`);
              let received = "";
              socket.onopen = () => socket.send(request);
              socket.onmessage = ({ data }) => ((received += data).includes("not understood") ? resolve(received) : socket.send(""));
            })
            """,
            request
        );

    private async Task StartAsync(string protocol, params string[] more)
    {
        await OpenAsync([
            "study",
            "run",
            Processes.Scratch.Write("protocol.yaml", protocol),
            "--participant",
            "P01",
            "--out",
            Folder,
            .. more,
        ]);
        await Process.UntilPrintedAsync("participant's page: ");
        _participant = await NewPageAsync();
        await _participant.GotoAsync(Regex.Match(Process.ErrorText, "participant's page: (\\S+)").Groups[1].Value);
    }

    private async Task BeginInLabAsync(int trial)
    {
        foreach (
            var button in new[]
            {
                $"Begin trial {trial}",
                "Drive to the marks",
                "Arm the cars",
                "Start the trial",
                "Arm the cars",
            }
        )
        {
            await Page.GetByRole(AriaRole.Button, new() { Name = button }).TapAsync();
        }
    }

    // Typed key by key, since the space bar is the emergency stop everywhere else.
    private async Task DecideAsync(string button, string label, string reason)
    {
        await WaitForTextAsync("#state", "between trials");
        await WaitForTextAsync(button, label);
        await Page.Locator("#reason").PressSequentiallyAsync(reason);
        await Page.TapAsync(button);
    }

    private async Task<List<Dictionary<string, string>>> TrialsAsync()
    {
        (await Tool.RunAsync("study", "export", Folder, "--out", Processes.Scratch["trials.csv"])).Succeeded();
        return Csv.Read(Processes.Scratch["trials.csv"]);
    }
}
