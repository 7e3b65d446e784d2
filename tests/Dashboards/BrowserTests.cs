using Microsoft.Playwright;
using SwarmActors.Core.Acts;
using SwarmActors.Recording.Playback;
using SwarmActors.Tests.Clusters;

namespace SwarmActors.Tests.Dashboards;

/// <summary>The page of a simulation, a replay and a dashboard node.</summary>
[Collection(nameof(WallClockTests))]
[Trait("Tier", "Slow")]
public sealed class BrowserTests(Chromium chromium) : BrowserTestBase(chromium)
{
    private const int Spare = Spares.Count;

    [SkippableFact]
    public async Task Keys_and_a_gamepad_drive_the_wheelchair_and_a_car_gives_way()
    {
        await RunAsync("{wheelchair: {start: [-2, 0]}, cars: [{name: red, start: [0, 0.1]}]}");

        await Page.Keyboard.DownAsync("d");
        await Processes.UntilAsync(frames => frames[^1].States[1 + Spare].Position.X > 0);
        await Page.Keyboard.UpAsync("d");
        await Processes.UntilAsync(frames => frames[^1].States[1 + Spare].Velocity == Vec2.Zero);
        await Page.EvaluateAsync("navigator.getGamepads = () => [{connected: true, axes: [0, 0.5]}]; 0");
        await Processes.UntilAsync(frames => frames[^1].States[1 + Spare].Velocity == new Vec2(0, -0.5));

        var frames = await EndAsync();
        Expect.AtLeast(0.6, frames.Max(frame => (frame.States[0].Position - new Vec2(0, 0.1)).Length));
    }

    [SkippableFact]
    public async Task A_digit_and_a_button_fire_their_cues()
    {
        await RunAsync(
            "{cars: [{name: red, start: [0, 0], goals: random}], timeline: [{when: {key: 1}, stop: red}, {name: walk on, when: {key: 2}, resume: red}]}"
        );

        await Page.Keyboard.PressAsync("1");
        await Processes.UntilAsync(frames =>
            frames.Exists(frame => frame.Notes.Circumstances.Acts.Contains(new StimulusDue(0)))
            && frames[^1].States[0].Velocity == Vec2.Zero
        );
        await Page.GetByRole(AriaRole.Button, new() { Name = "2 · walk on" }).ClickAsync();
        await Processes.UntilAsync(frames => frames[^1].States[0].Velocity != Vec2.Zero);

        Assert.Equal(
            [new CueTriggered(0), new CueTriggered(1)],
            (await EndAsync()).SelectMany(frame => frame.Notes.Circumstances.Acts).OfType<CueTriggered>()
        );
    }

    [SkippableFact]
    public async Task A_formation_is_switched_sized_and_moved_by_keyboard_alone()
    {
        await RunAsync("crowds: [{count: 4, layout: circle, layout_radius: 0.8}]");

        await Page.FocusAsync("#behaviour");
        await Page.Keyboard.TypeAsync("c");
        await Page.Keyboard.PressAsync("Tab");
        await Page.Keyboard.PressAsync("Enter");
        await Page.GetByRole(AriaRole.Slider, new() { Name = "diameter" }).WaitForAsync();
        await Page.GetByRole(AriaRole.Slider, new() { Name = "diameter" }).FocusAsync();
        await Page.Keyboard.PressAsync("ArrowLeft");
        var diameter = double.Parse(await Page.GetByRole(AriaRole.Slider, new() { Name = "diameter" }).InputValueAsync());
        await Processes.UntilAsync(frames =>
            frames[^1].States[..4].All(car => Math.Abs((car.Position - Centroid(frames[^1])).Length - diameter / 2) < 0.01)
        );
        await Page.GetByLabel("Move up").FocusAsync();
        await Page.Keyboard.DownAsync("Enter");
        await Processes.UntilAsync(frames => Centroid(frames[^1]).Y > 0.2);
        await Page.Keyboard.UpAsync("Enter");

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
        await Processes.UntilAsync(frames => (frames[^1].States[0].Position - new Vec2(2, 0)).Length < 0.05);
        await ClickFloorAsync(new(2.1, 0));
        await WaitForTextAsync("#heard", "post");
        var download = await Page.RunAndWaitForDownloadAsync(() => Page.ClickAsync("#save"));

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
            var open in new Func<Task>[] { () => Page.ClickAsync("#behaviour"), () => Page.PressAsync("#scope", "Alt+ArrowDown") }
        )
        {
            await open();
            await Page.Locator("#options").WaitForAsync();
            Assert.Equal(0, await Page.Locator("select:open").CountAsync());
            await Page.Keyboard.PressAsync("Space");
            await WaitForTextAsync("#state", "stopped");
            await Page.Keyboard.PressAsync("ArrowDown");
            await Page.Keyboard.PressAsync("Enter");
            await Page.ClickAsync("#arm");
            await Page.ClickAsync("#arm-yes");
            await WaitForTextAsync("#state", "running");
        }

        Assert.Equal(
            ("wheelchair-crowd", "one"),
            (await Page.InputValueAsync("#behaviour"), await Page.InputValueAsync("#scope"))
        );
        await EndAsync();
    }

    [SkippableFact]
    public async Task The_stop_latches_from_the_space_bar_and_the_button_and_arming_takes_two_steps()
    {
        await RunAsync("crowds: [{count: 3, goals: random}]");

        foreach (
            var press in new Func<Task>[] { () => Page.Locator("#reset").PressAsync("Space"), () => Page.ClickAsync("#stop") }
        )
        {
            await Processes.UntilAsync(frames => frames[^1].States[..3].All(car => car.Velocity != Vec2.Zero));
            await press();
            await Page.ClickAsync("#arm");
            await Page.Keyboard.PressAsync("Enter");
            await Processes.UntilAsync(frames =>
                frames.TakeLast(100).Count(frame => frame.Notes.IsDisarmed) == 100
                && frames[^1].States.All(car => car.Velocity == Vec2.Zero)
            );
            await Page.ClickAsync("#arm");
            await Page.ClickAsync("#arm-yes");
            await Processes.UntilAsync(frames => !frames[^1].Notes.IsDisarmed);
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
        await Page.Keyboard.DownAsync("d");
        await Processes.UntilAsync(frames => frames[^1].States[1 + Spare].Velocity.X > 0.5);

        await Process.SignalAsync("STOP");
        await WaitForTextAsync("#lost", "Connection lost");
        await Page.Keyboard.PressAsync("Space");
        await Process.SignalAsync("CONT");
        await WaitForTextAsync("#state", "stopped");
        await Page.Keyboard.DownAsync("d");

        await Processes.UntilAsync(frames =>
            frames.Count > 100
            && frames[^100..].All(frame => frame.States[1 + Spare].Velocity == Vec2.Zero && frame.Notes.IsDisarmed)
        );
        await EndAsync();
    }

    [SkippableFact]
    public async Task A_run_is_paused_reset_and_replaced_and_each_has_a_file_of_its_own()
    {
        await RunAsync("crowds: [{count: 2, goals: random}]");

        await Page.ClickAsync("#pause");
        await WaitForTextAsync("#state", "paused");
        await Page.ClickAsync("#reset");
        await Wait.UntilAsync(() => File.Exists(Processes.Scratch["run-2.db"]));
        await Page.SelectOptionAsync("#built-in", "arm");
        await Page.ClickAsync("#open");
        await WaitForTextAsync("#name", "arm");
        await WaitForTextAsync("#state", "running");
        await Page.GetByRole(AriaRole.Button, new() { Name = "Target" }).ClickAsync();
        await DragAsync(new(1, 1), new(0.5, -1));
        await WaitForTextAsync("#time", "0:03");

        await EndAsync();
        using var third = RecordedRun.Open(Processes.Scratch["run-3.db"]);
        Expect.Near(new(0.5, -1), third.Frames().Last().States[third.Scenario.IdOf(BodyKind.Target)!.Value].Position, 0.05);
        Assert.Null(await Recorded.VerifyAsync(third.Path));
    }

    [SkippableFact]
    public async Task A_set_up_is_designed_saved_and_run()
    {
        await RunAsync("{wheelchair: {start: [-2, 0]}, cars: [{name: red, start: [2, 2], goals: [2, 1]}]}");
        await Page.PressAsync("#behaviour", "d");
        await Page.ClickAsync("#pause");
        await WaitForTextAsync("#state", "paused");

        await Page.GetByRole(AriaRole.Button, new() { Name = "Add a car" }).ClickAsync();
        await WaitForTextAsync("#state", "editing");
        await ClickFloorAsync(new(0, -2));
        await WaitForTextAsync("#cars", "2");
        await DragAsync(new(0, -1), new(1, -1));
        await WaitUntilDrawnAsync("model.goalsOf(1)[0][0] > 0.9");
        await DragAsync(new(-2, 0), new(-2, 1));
        await WaitUntilDrawnAsync("model.positionOf(2)[1] > 0.9");
        await Page.GetByRole(AriaRole.Button, new() { Name = "Add a box" }).ClickAsync();
        await ClickFloorAsync(new(0, 2));
        await Page.FillAsync("#body-width", "1.2");
        await Page.PressAsync("#body-width", "Enter");
        await WaitUntilDrawnAsync("model.scene.bodies[3].half[0] === 0.6");
        await DragAsync(new(0, 2), new(0, 0));
        await WaitUntilDrawnAsync("model.positionOf(3)[1] < 0.1");
        await Page.ClickAsync("#undo");
        await WaitUntilDrawnAsync("model.positionOf(3)[1] > 1.9");
        var download = await Page.RunAndWaitForDownloadAsync(() => Page.ClickAsync("#save"));
        await Page.ClickAsync("#start");
        await WaitForTextAsync("#time", "0:01");

        Assert.DoesNotContain((await EndAsync()).SelectMany(frame => frame.Notes.Circumstances.Acts), act => act is DriveChair);
        using var second = RecordedRun.Open(Processes.Scratch["run-2.db"]);
        Assert.All([TestEngine.Load(await File.ReadAllTextAsync(await download.PathAsync())), second.Scenario], scenario =>
        {
            Expect.Near(new(1, -1), scenario.Cars[1].Goals.Single(), 0.03);
            Expect.Near(new(-2, 1), scenario.Wheelchair!.Script.Start, 0.03);
            Expect.Near(new(0, 2), scenario.Obstacles.Single().At, 0.03);
            Assert.Equal(new(0.6, 0.25), scenario.Obstacles[0].Shape.HalfSize);
        });
    }

    [SkippableFact]
    public async Task A_replay_is_scrubbed_and_stepped_and_a_name_is_only_text()
    {
        const string Name = "<img src=x onerror=alert(1)>";
        var scenario = TestEngine.Load(
            $"{{name: '{Name}', cars: [{{name: '{Name}', start: [-2, 0], goals: [2, 0]}}], faults: [{{kind: radio-loss, at: 2, for: 0.5}}]}}"
        );
        var run = await Recorded.RunAsync(Processes.Run, scenario);
        await OpenAsync("replay", Processes.Run);

        await Page.ClickAsync("#marks button");
        await WaitForTextAsync("#time", "0:02.00");
        await Page.FillAsync("#scrub", "500");
        await WaitForTextAsync("#time", "0:05.00");
        await Page.ClickAsync("#step-on");
        await WaitForTextAsync("#time", "0:05.01");
        await ClickFloorAsync(run.Frames[501].States[0].Position);

        await WaitForTextAsync("#car-state", $"{run.Frames[501].States[0].Velocity.Length:0.00} m/s");
        await Page.ClickAsync("#view-time");
        foreach (var place in new[] { "#name", "#pick", "#marks", "#car-rows" })
            Assert.Contains(Name, await Page.TextContentAsync(place));

        Assert.Equal(0, await Page.Locator("img").CountAsync());
    }

    [SkippableFact]
    public async Task A_dashboard_node_shows_the_run_and_stops_it()
    {
        await Processes.InitAsync(2);
        Processes.Assign(2, "[agents, dashboard]");
        await OpenAsync("node", Processes.File, "--name", "node2");
        await WaitForTextAsync("#lost", "No run is in reach");

        Process = await Processes.CrossAsync(speed: 0.3);
        await Page.ClickAsync("[data-panel=health]");
        await WaitForTextAsync("#nodes", "8 cars");
        await Page.ClickAsync("#car-rows button");
        await WaitForTextAsync("#forces", "goal");
        await Page.Keyboard.PressAsync("Space");

        await Processes.UntilAsync(frames =>
            frames[^1].Notes.IsDisarmed && frames[^1].States[..Crossing.Cars].All(car => car.Velocity == Vec2.Zero)
        );
        await EndAsync();
    }
}
