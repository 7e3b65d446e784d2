using System.Diagnostics;
using System.Net;
using Microsoft.Playwright;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Viewing;
using SwarmActors.Dashboard.Live;
using SwarmActors.Dashboard.Replay;
using SwarmActors.Dashboard.Serving;
using SwarmActors.Recording.Journal;
using SwarmActors.Recording.Playback;
using SwarmActors.Scenarios;
using SwarmActors.Supervisors.Clocks;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Supervisors.Runs;

namespace SwarmActors.Benchmarks;

/// <summary>
/// The dashboard in the system's Chromium, which draws without a graphics card and shares the cores with the run.
/// </summary>
internal sealed class DashboardSpeed(IPage page)
{
    private const int Samples = 100;

    /// <returns>Whether all three figures are within their targets.</returns>
    public static async Task<bool> ReportAsync()
    {
        var chromium = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "chromium"))
            .First(File.Exists);
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
        var speed = new DashboardSpeed(
            await browser.NewPageAsync(
                new()
                {
                    ViewportSize = new() { Width = 1360, Height = 820 },
                }
            )
        );
        return await speed.StopAsync() & await speed.SeekAsync() & await speed.DrawAsync();
    }

    private static double Report(string what, List<double> milliseconds)
    {
        var first = milliseconds[0];
        milliseconds.Sort();
        Console.WriteLine(
            $"{what}: first {first:0.0} ms, median {milliseconds[milliseconds.Count / 2]:0.0} ms, longest {milliseconds[^1]:0.0} ms, of {milliseconds.Count}"
        );
        return milliseconds[^1];
    }

    /// <summary>From asking the browser to press the key, until the gateway has sent the brakes.</summary>
    private async Task<bool> StopAsync()
    {
        var braked = new TaskCompletionSource<long>();
        var times = new List<double>();
        await LiveAsync(
            cars: 4,
            frame => _ = frame.Notes.IsDisarmed && braked.TrySetResult(Stopwatch.GetTimestamp()),
            async () =>
            {
                for (var press = 0; press < Samples; press++)
                {
                    braked = new(TaskCreationOptions.RunContinuationsAsynchronously);
                    var start = Stopwatch.GetTimestamp();
                    await page.Keyboard.PressAsync("Space");
                    times.Add(Stopwatch.GetElapsedTime(start, await braked.Task).TotalMilliseconds);
                    await page.ClickAsync("#arm");
                    await page.ClickAsync("#arm-yes");
                    await page.Locator("#state", new() { HasText = "running" }).WaitForAsync();
                    await Task.Delay(100 + press % 10);
                }
            }
        );
        return Report("space bar to brakes", times) < 50;
    }

    /// <summary>
    /// From moving the scrubber until that moment has been drawn, in a file of a real-time run's small batches.
    /// </summary>
    private async Task<bool> SeekAsync()
    {
        var scenario = new ScenarioSource("hour", "{duration: 3600, crowds: [{count: 4, goals: random}]}").Load().Scenario;
        var folder = Directory.CreateTempSubdirectory("swarm-seek-");
        var path = Path.Combine(folder.FullName, "hour.db");
        using (var journal = JournalFile.Create(path))
        {
            await using var engine = await Engine.StartAsync(akka => journal.AddTo(akka));
            var clock = new ManualClock();
            await engine.RunAsync(
                scenario,
                new RunOptions
                {
                    Clock = clock,
                    Watch = (_, _) => clock.Beat(),
                    Record = new RunStarted(RunFormat.Version, "", default, RealTime: true, scenario, ""),
                }
            );
        }

        using var run = RecordedRun.Open(path);
        var start = Stopwatch.GetTimestamp();
        var dashboard = new ReplayDashboard(run, TimeProvider.System, _ => { });
        Console.WriteLine(
            $"an hour of four cars, in {run.Extent.Events:N0} events, opens in {Stopwatch.GetElapsedTime(start).TotalSeconds:0.0} s"
        );
        await using var server = await OpenAsync(dashboard, "playing");
        await page.ClickAsync("#play");
        var random = new Random(1);
        var times = new List<double>();
        for (var seek = 0; seek < Samples; seek++)
        {
            times.Add(
                await page.EvaluateAsync<double>(
                    """
                    async (tick) => {
                      const [{ stage }, scrub, start] = [await import("./main.js"), document.getElementById("scrub"), performance.now()];
                      scrub.value = tick;
                      scrub.dispatchEvent(new Event("input"));
                      while (stage.model.status.tick !== tick) await new Promise(requestAnimationFrame);
                      await new Promise(requestAnimationFrame);
                      return performance.now() - start;
                    }
                    """,
                    random.Next(scenario.LastTick)
                )
            );
        }

        folder.Delete(recursive: true);
        return Report("seek", times) < 200;
    }

    /// <summary>Frames of the screen that show a newer tick than the one before, over ten seconds.</summary>
    private async Task<bool> DrawAsync()
    {
        const string Count = """
            async () => {
              const [{ stage }, start] = [await import("./main.js"), performance.now()];
              let [frames, shown] = [0, -1];
              while ((await new Promise(requestAnimationFrame)) < start + 10000) {
                frames += stage.model.status.tick === shown ? 0 : 1;
                shown = stage.model.status.tick;
              }
              return frames / 10;
            }
            """;
        var rates = new List<double>();
        await LiveAsync(cars: 4, _ => { }, async () => rates.Add(await page.EvaluateAsync<double>(Count)));
        await LiveAsync(
            cars: 2000,
            _ => { },
            async () =>
            {
                for (var view = 0; view < 2; view++)
                {
                    rates.Add(await page.EvaluateAsync<double>(Count));
                    await page.Locator("#zoom-in").ClickAsync(new() { ClickCount = 6 });
                }
            }
        );
        Console.WriteLine(
            $"frames a second: {rates[0]:0} with 4 cars; with 2,000, {rates[1]:0} for all of them ({rates[1] / rates[0]:0.00} of that) and {rates[2]:0} zoomed in four times"
        );
        return rates.Min() >= 30;
    }

    private async Task LiveAsync(int cars, Action<Core.Runs.Frame> watch, Func<Task> measure)
    {
        var side = Math.Max(6, Math.Sqrt(2.0 * cars));
        var scenario = new ScenarioSource(
            "crowd",
            $"{{duration: 600, arena: {{width: {side}, height: {side}}}, crowds: [{{count: {cars}, goals: random}}]}}"
        )
            .Load()
            .Scenario;
        var dashboard = new LiveDashboard(TimeProvider.System);
        dashboard.Open(scenario, new DashboardPermissions(BehaviourCatalogue.BuiltIn));
        using var stop = new CancellationTokenSource();
        await using var engine = await Engine.StartAsync();
        await engine.WarmUpAsync(scenario, new RunOptions());
        var run = engine.RunAsync(
            scenario,
            new RunOptions
            {
                Clock = new WallClock(TimeProvider.System),
                Console = dashboard,
                Watch = (frame, _) => watch(frame),
            },
            stop.Token
        );
        await using var server = await OpenAsync(dashboard, "running");
        await measure();
        await stop.CancelAsync();
        var (_, _, tally, timing) = await run;
        Console.WriteLine(
            $"  ({cars:N0} cars missed {(double)timing.MissedDeadlines / tally.Ticks:0.0%} of their deadlines meanwhile)"
        );
    }

    private async Task<DashboardServer> OpenAsync(IStudio dashboard, string state)
    {
        var server = await DashboardServer.StartAsync(dashboard, AccessPolicy.For(new IPEndPoint(IPAddress.Loopback, 0)));
        await page.GotoAsync($"{server.Url}");
        await page.Locator("#state", new() { HasText = state }).WaitForAsync();
        return server;
    }

    /// <summary>Beats whenever <see cref="Beat"/> is called, so that an hour of real time takes a minute.</summary>
    private sealed class ManualClock : Supervisors.Clocks.IClock, IDisposable
    {
        private Action<int>? _beat;

        public IDisposable Start(TimeSpan period, Action<int> beat)
        {
            _beat = beat;
            return this;
        }

        public void Beat() => _beat?.Invoke(0);

        public void Dispose() => _beat = null;
    }
}
