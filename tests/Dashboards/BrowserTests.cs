using System.Text.RegularExpressions;
using Microsoft.Playwright;
using SwarmActors.Core.Acts;
using SwarmActors.Recording.Playback;
using SwarmActors.Tests.Clusters;
using SwarmActors.Tests.Labs;

namespace SwarmActors.Tests.Dashboards;

/// <summary>
/// Drives the page in a browser, against a real process of the tool. What the cars did is read from the run file.
/// </summary>
[Collection(nameof(WallClockTests))]
[Trait("Tier", "Slow")]
public sealed class BrowserTests(Chromium chromium) : IClassFixture<Chromium>, IAsyncLifetime, IDisposable
{
    private const int Spare = Spares.Count;

    private readonly ClusterProcesses _tool = new();
    private readonly List<string> _errors = [];
    private IPage _page = null!;
    private ToolProcess _run = null!;

    [SkippableFact]
    public async Task Keys_and_a_gamepad_drive_the_wheelchair_and_a_car_gives_way()
    {
        await RunAsync("{wheelchair: {start: [-2, 0]}, cars: [{name: red, start: [0, 0.1]}]}");

        await _page.Keyboard.DownAsync("d");
        await _tool.UntilAsync(frames => frames[^1].States[1 + Spare].Position.X > 0);
        await _page.Keyboard.UpAsync("d");
        await _tool.UntilAsync(frames => frames[^1].States[1 + Spare].Velocity == Vec2.Zero);
        await _page.EvaluateAsync("navigator.getGamepads = () => [{connected: true, axes: [0, 0.5]}]; 0");
        await _tool.UntilAsync(frames => frames[^1].States[1 + Spare].Velocity == new Vec2(0, -0.5));

        var frames = await EndAsync();
        Expect.AtLeast(0.6, frames.Max(frame => (frame.States[0].Position - new Vec2(0, 0.1)).Length));
    }

    [SkippableFact]
    public async Task A_formation_is_switched_sized_and_moved_by_keyboard_alone()
    {
        await RunAsync("crowds: [{count: 4, layout: circle, layout_radius: 0.8}]");

        await _page.FocusAsync("#behaviour");
        await _page.Keyboard.TypeAsync("c");
        await _page.Keyboard.PressAsync("Tab");
        await _page.Keyboard.PressAsync("Enter");
        await _page.GetByRole(AriaRole.Slider, new() { Name = "diameter" }).WaitForAsync();
        await _page.GetByRole(AriaRole.Slider, new() { Name = "diameter" }).FocusAsync();
        await _page.Keyboard.PressAsync("ArrowLeft");
        var diameter = double.Parse(await _page.GetByRole(AriaRole.Slider, new() { Name = "diameter" }).InputValueAsync());
        await _tool.UntilAsync(frames =>
            frames[^1].States[..4].All(car => Math.Abs((car.Position - Centroid(frames[^1])).Length - diameter / 2) < 0.01)
        );
        await _page.GetByLabel("Move up").FocusAsync();
        await _page.Keyboard.DownAsync("Enter");
        await _tool.UntilAsync(frames => Centroid(frames[^1]).Y > 0.2);
        await _page.Keyboard.UpAsync("Enter");

        Assert.Contains((await EndAsync()).SelectMany(frame => frame.Notes.Circumstances.Acts), act =>
            act == new Tune(null, "circle", "diameter", diameter)
        );

        static Vec2 Centroid(Frame frame) => frame.States[..4].Select(car => car.Position).Mean();
    }

    [SkippableFact]
    public async Task An_obstacle_and_a_goal_are_dragged_and_the_car_goes_round_and_the_set_up_is_saved()
    {
        await RunAsync(
            "{obstacles: [{name: post, at: [0, 2], radius: 0.4}], cars: [{name: red, start: [-2, 0], goals: [-2, 0.8], speed: 1}]}"
        );

        await DragAsync(new(0, 2), new(-2, 0.4));
        await WaitForTextAsync("#notice", "red could not stop short of post");
        await DragAsync(new(0, 2), new(0, 0.4));
        await DragAsync(new(-2, 0.8), new(2, 0));
        await _tool.UntilAsync(frames => (frames[^1].States[0].Position - new Vec2(2, 0)).Length < 0.05);
        await _page.Mouse.ClickAsync((await PixelAsync(new(2.1, 0)))[0], (await PixelAsync(new(2.1, 0)))[1]);
        await WaitForTextAsync("#heard", "post");
        var download = await _page.RunAndWaitForDownloadAsync(() => _page.ClickAsync("#save"));

        var saved = TestEngine.Load(await File.ReadAllTextAsync(await download.PathAsync()));
        Expect.Near(new(0, 0.4), saved.Obstacles[0].At, 0.02);
        Expect.Near(new(2, 0), saved.Cars[0].Goals.Single(), 0.02);
        Assert.All(await EndAsync(), frame => Expect.AtLeast(0.55, (frame.States[0].Position - saved.Obstacles[0].At).Length));
    }

    [SkippableFact]
    public async Task The_space_bar_stops_the_cars_while_a_dropdowns_list_is_open_and_the_list_still_chooses()
    {
        await RunAsync("crowds: [{count: 3, goals: random}]");

        foreach (
            var open in new Func<Task>[]
            {
                () => _page.ClickAsync("#behaviour"),
                () => _page.PressAsync("#scope", "Alt+ArrowDown"),
            }
        )
        {
            await open();
            await _page.Locator("#options").WaitForAsync();
            Assert.Equal(0, await _page.Locator("select:open").CountAsync());
            await _page.Keyboard.PressAsync("Space");
            await WaitForTextAsync("#state", "stopped");
            await _page.Keyboard.PressAsync("ArrowDown");
            await _page.Keyboard.PressAsync("Enter");
            await _page.ClickAsync("#arm");
            await _page.ClickAsync("#arm-yes");
            await WaitForTextAsync("#state", "running");
        }

        Assert.Equal(
            ("wheelchair-crowd", "one"),
            (await _page.InputValueAsync("#behaviour"), await _page.InputValueAsync("#scope"))
        );
        await EndAsync();
    }

    [SkippableFact]
    public async Task A_lab_trial_is_stopped_and_armed_again_from_the_page_and_from_the_keyboard()
    {
        var file = _tool.Scratch.Write("lab.yaml", VirtualLabProcess.LabText(_tool.Scratch, "vicon-udp", "mode: api2"));
        var scenario = _tool.Scratch.Write(
            "trial.yaml",
            "{duration: 300, cars: [{name: red, start: [0, 0], goals: random, speed: 0.3}]}"
        );
        using var lab = await VirtualLabProcess.StartAsync(file, scenario);
        await OpenAsync("run", scenario, "--lab", file, "--arm", "--out", _tool.Run);
        Func<Task>[] stops = [() => _page.Keyboard.PressAsync("Space"), () => _run.TypeAsync(" ")];
        Func<Task>[] armings = [() => _run.TypeAsync("arm\n"), ArmOnThePageAsync];

        foreach (var (stop, arm) in stops.Zip(armings))
        {
            await _tool.UntilAsync(frames => !frames[^1].Notes.IsDisarmed && frames[^1].States[0].Velocity.Length > 0.1);
            await stop();
            await _tool.UntilAsync(frames =>
                frames.TakeLast(50).All(frame => frame.Notes.IsDisarmed) && frames[^1].States[0].Velocity.Length < 0.03
            );
            await WaitForTextAsync("#state", "stopped");
            await arm();
        }

        await _tool.UntilAsync(frames => !frames[^1].Notes.IsDisarmed && frames[^1].States[0].Velocity.Length > 0.1);
        var frames = await EndAsync();
        Assert.Equal(2, frames.Zip(frames.Skip(1)).Count(pair => !pair.First.Notes.IsDisarmed && pair.Second.Notes.IsDisarmed));
        Assert.Equal(0, (int)(await lab.StopAsync()).Json["contacts"]!);

        async Task ArmOnThePageAsync()
        {
            await _page.ClickAsync("#arm");
            await _page.ClickAsync("#arm-yes");
        }
    }

    [SkippableFact]
    public async Task The_stop_latches_from_the_space_bar_and_the_button_and_arming_takes_two_steps()
    {
        await RunAsync("crowds: [{count: 3, goals: random}]");

        foreach (
            var press in new Func<Task>[] { () => _page.Locator("#reset").PressAsync("Space"), () => _page.ClickAsync("#stop") }
        )
        {
            await _tool.UntilAsync(frames => frames[^1].States[..3].All(car => car.Velocity != Vec2.Zero));
            await press();
            await _page.ClickAsync("#arm");
            await _page.Keyboard.PressAsync("Enter");
            await _tool.UntilAsync(frames =>
                frames.TakeLast(100).Count(frame => frame.Notes.IsDisarmed) == 100
                && frames[^1].States.All(car => car.Velocity == Vec2.Zero)
            );
            await _page.ClickAsync("#arm");
            await _page.ClickAsync("#arm-yes");
            await _tool.UntilAsync(frames => !frames[^1].Notes.IsDisarmed);
        }

        var frames = await EndAsync();
        Assert.All(frames.Where(frame => frame.Notes.IsDisarmed).SelectMany(frame => frame.Sent), command =>
            Assert.Equal(Vec2.Zero, command)
        );
        Assert.Equal(2, frames.Zip(frames.Skip(1)).Count(step => !step.Item1.Notes.IsDisarmed && step.Item2.Notes.IsDisarmed));
    }

    [SkippableFact]
    public async Task A_lost_connection_shows_an_overlay_and_releases_held_keys()
    {
        await RunAsync("{arena: none, wheelchair: {start: [0, 0]}, cars: [{start: [0, 5]}]}");
        await _page.Keyboard.DownAsync("d");
        await _tool.UntilAsync(frames => frames[^1].States[1 + Spare].Velocity.X > 0.5);

        await _run.SignalAsync("STOP");
        await WaitForTextAsync("#lost", "Connection lost");
        await _page.Keyboard.PressAsync("Space");
        await _run.SignalAsync("CONT");
        await WaitForTextAsync("#state", "stopped");
        await _page.Keyboard.DownAsync("d");

        await _tool.UntilAsync(frames =>
            frames.Count > 100
            && frames[^100..].All(frame => frame.States[1 + Spare].Velocity == Vec2.Zero && frame.Notes.IsDisarmed)
        );
        await EndAsync();
    }

    [SkippableFact]
    public async Task A_run_is_paused_reset_and_replaced_and_each_has_a_file_of_its_own()
    {
        await RunAsync("crowds: [{count: 2, goals: random}]");

        await _page.ClickAsync("#pause");
        await WaitForTextAsync("#state", "paused");
        await _page.ClickAsync("#reset");
        await Wait.UntilAsync(() => File.Exists(_tool.Scratch["run-2.db"]));
        await _page.SelectOptionAsync("#built-in", "arm");
        await _page.ClickAsync("#open");
        await WaitForTextAsync("#name", "arm");
        await WaitForTextAsync("#state", "running");
        await _page.GetByRole(AriaRole.Button, new() { Name = "Target" }).ClickAsync();
        await DragAsync(new(1, 1), new(0.5, -1));
        await WaitForTextAsync("#time", "0:03");

        await EndAsync();
        using var third = RecordedRun.Open(_tool.Scratch["run-3.db"]);
        Expect.Near(new(0.5, -1), third.Frames().Last().States[third.Scenario.IdOf(BodyKind.Target)!.Value].Position, 0.05);
        Assert.Null(await Recorded.VerifyAsync(third.Path));
    }

    [SkippableFact]
    public async Task A_replay_is_scrubbed_and_stepped_and_a_name_is_only_text()
    {
        const string Name = "<img src=x onerror=alert(1)>";
        var scenario = TestEngine.Load(
            $"{{name: '{Name}', cars: [{{name: '{Name}', start: [-2, 0], goals: [2, 0]}}], faults: [{{kind: radio-loss, at: 2, for: 0.5}}]}}"
        );
        var run = await Recorded.RunAsync(_tool.Run, scenario);
        await OpenAsync("replay", _tool.Run);

        await _page.ClickAsync("#marks button");
        await WaitForTextAsync("#time", "0:02.00");
        await _page.FillAsync("#scrub", "500");
        await WaitForTextAsync("#time", "0:05.00");
        await _page.ClickAsync("#step-on");
        await WaitForTextAsync("#time", "0:05.01");
        var pixel = await PixelAsync(run.Frames[501].States[0].Position);
        await _page.Mouse.ClickAsync(pixel[0], pixel[1]);

        await WaitForTextAsync("#car-state", $"{run.Frames[501].States[0].Velocity.Length:0.00} m/s");
        await _page.ClickAsync("#view-time");
        foreach (var place in new[] { "#name", "#pick", "#marks", "#car-rows" })
            Assert.Contains(Name, await _page.TextContentAsync(place));

        Assert.Equal(0, await _page.Locator("img").CountAsync());
    }

    [SkippableFact]
    public async Task A_dashboard_node_shows_the_run_and_stops_it()
    {
        await _tool.InitAsync(2);
        _tool.Assign(2, "[agents, dashboard]");
        await OpenAsync("node", _tool.File, "--name", "node2");
        await WaitForTextAsync("#lost", "No run is in reach");

        _run = await _tool.CrossAsync(speed: 0.3);
        await _page.ClickAsync("[data-panel=health]");
        await WaitForTextAsync("#nodes", "8 cars");
        await _page.ClickAsync("#car-rows button");
        await WaitForTextAsync("#forces", "goal");
        await _page.Keyboard.PressAsync("Space");

        await _tool.UntilAsync(frames =>
            frames[^1].Notes.IsDisarmed && frames[^1].States[..Crossing.Cars].All(car => car.Velocity == Vec2.Zero)
        );
        await EndAsync();
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await (_page?.CloseAsync() ?? Task.CompletedTask);
        Assert.Empty(_errors);
    }

    public void Dispose() => _tool.Dispose();

    private async Task RunAsync(string scenario)
    {
        await OpenAsync(
            "run",
            _tool.Scratch.Write("scene.yaml", scenario),
            "--set",
            "duration=300",
            "--set",
            "until=duration",
            "--out",
            _tool.Run
        );
        await WaitForTextAsync("#state", "running");
    }

    private async Task OpenAsync(params string[] args)
    {
        _page = await chromium.NewPageAsync();
        _page.PageError += (_, error) => _errors.Add(error);
        _page.Dialog += (_, dialog) => _errors.Add(dialog.Message);
        _run = _tool.Start(0, [.. args, .. args[0] == "node" ? [] : new[] { "--ui" }, "--listen", "127.0.0.1:0"]);
        await _run.UntilPrintedAsync("dashboard: ");
        await _page.GotoAsync(Regex.Match(_run.ErrorText, "http\\S+").Value);
    }

    /// <summary>Ends the run, and asserts that it succeeded, so had no at-fault contact, and that its file verifies.</summary>
    private async Task<List<Frame>> EndAsync()
    {
        await _run.SignalAsync("INT");
        (await _run.FinishAsync()).Succeeded();
        Assert.Null(await Recorded.VerifyAsync(_tool.Run));
        using var run = RecordedRun.Open(_tool.Run);
        return [.. run.Frames()];
    }

    private Task WaitForTextAsync(string selector, string text) =>
        _page.Locator(selector, new() { HasText = text }).WaitForAsync();

    private Task<float[]> PixelAsync(Vec2 place) =>
        _page.EvaluateAsync<float[]>(
            """
            async (place) => {
              await new Promise(requestAnimationFrame);
              const { stage } = await import("./main.js");
              const [[x, y], { left, top }] = [stage.camera.toScreen(place), stage.canvas.getBoundingClientRect()];
              return [left + x, top + y];
            }
            """,
            new[] { place.X, place.Y }
        );

    private async Task DragAsync(Vec2 from, Vec2 to)
    {
        var start = await PixelAsync(from);
        var end = await PixelAsync(to);
        await _page.Mouse.MoveAsync(start[0], start[1]);
        await _page.Mouse.DownAsync();
        await _page.Mouse.MoveAsync(end[0], end[1], new() { Steps = 4 });
        await _page.Mouse.UpAsync();
    }
}
