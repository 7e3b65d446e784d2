using System.Text.RegularExpressions;
using Microsoft.Playwright;
using SwarmActors.Recording.Playback;
using SwarmActors.Tests.Clusters;

namespace SwarmActors.Tests.Dashboards;

/// <summary>
/// Drives the page in a browser, against a real process of the tool. What the cars did is read from the run file.
/// </summary>
public abstract class BrowserTestBase(Chromium chromium, bool isTablet = false)
    : IClassFixture<Chromium>,
        IAsyncLifetime,
        IDisposable
{
    private readonly List<string> _errors = [];

    private protected ClusterProcesses Processes { get; } = new();

    private protected ToolProcess Process { get; set; } = null!;

    protected IPage Page { get; private set; } = null!;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await (Page?.CloseAsync() ?? Task.CompletedTask);
        Assert.Empty(_errors);
    }

    public void Dispose()
    {
        Processes.Dispose();
        GC.SuppressFinalize(this);
    }

    protected async Task RunAsync(string scenario)
    {
        await OpenAsync(
            "run",
            Processes.Scratch.Write("scene.yaml", scenario),
            "--set",
            "duration=300",
            "--set",
            "until=duration",
            "--out",
            Processes.Run
        );
        await WaitForTextAsync("#state", "running");
    }

    /// <summary>An error or a dialog on it fails the test.</summary>
    protected async Task<IPage> NewPageAsync()
    {
        var page = await chromium.NewPageAsync(isTablet);
        page.PageError += (_, error) => _errors.Add(error);
        page.Dialog += (_, dialog) => _errors.Add(dialog.Message);
        return page;
    }

    protected async Task OpenAsync(params string[] args)
    {
        Page = await NewPageAsync();
        Process = Processes.Start(0, [.. args, .. args[0] == "node" ? [] : new[] { "--ui" }, "--listen", "127.0.0.1:0"]);
        await Process.UntilPrintedAsync("dashboard: ");
        await Page.GotoAsync(Regex.Match(Process.ErrorText, "http\\S+").Value);
    }

    /// <summary>Ends the run, and asserts that it succeeded, so had no at-fault contact, and that its file verifies.</summary>
    protected async Task<List<Frame>> EndAsync()
    {
        await Process.SignalAsync("INT");
        (await Process.FinishAsync()).Succeeded();
        Assert.Null(await Recorded.VerifyAsync(Processes.Run));
        using var run = RecordedRun.Open(Processes.Run);
        return [.. run.Frames()];
    }

    protected Task WaitForTextAsync(string selector, string text) =>
        Page.Locator(selector, new() { HasText = text }).WaitForAsync();

    protected Task<float[]> PixelAsync(Vec2 place) =>
        Page.EvaluateAsync<float[]>(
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

    /// <param name="condition">JavaScript, in which <c>model</c> is what the page draws.</param>
    protected async Task WaitUntilDrawnAsync(string condition)
    {
        using var timeout = new CancellationTokenSource(TestEngine.Timeout);
        while (
            !await Page.EvaluateAsync<bool>(
                $"import('./main.js').then(({{ stage: {{ model }} }}) => Boolean(model && {condition}))"
            )
        )
        {
            await Task.Delay(20, timeout.Token);
        }
    }

    protected async Task ClickFloorAsync(Vec2 place)
    {
        var pixel = await PixelAsync(place);
        await Page.Mouse.ClickAsync(pixel[0], pixel[1]);
    }

    protected async Task DragAsync(Vec2 from, Vec2 to)
    {
        var start = await PixelAsync(from);
        var end = await PixelAsync(to);
        await Page.Mouse.MoveAsync(start[0], start[1]);
        await Page.Mouse.DownAsync();
        await Page.Mouse.MoveAsync(end[0], end[1], new() { Steps = 4 });
        await Page.Mouse.UpAsync();
    }
}
