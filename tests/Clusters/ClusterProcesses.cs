using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using SwarmActors.Recording.Playback;

namespace SwarmActors.Tests.Clusters;

/// <summary>A cluster of real processes of the tool, with TLS, in a folder of its own.</summary>
internal sealed class ClusterProcesses : IDisposable
{
    /// <summary>Ticks a second: the default, at which labs run.</summary>
    public const int Rate = 100;

    private readonly List<ToolProcess> _started = [];
    private readonly List<Frame> _frames = [];
    private JournalPosition? _newest;

    public Scratch Scratch { get; } = new();

    public string File => Scratch["cluster.yaml"];

    public string Run => Scratch["run.db"];

    /// <summary>What to put before a node's command line, given its number.</summary>
    public Func<int, string[]> Launcher { get; init; } = _ => [];

    public async Task InitAsync(int nodes, Func<int, string>? address = null) =>
        (
            await Tool.RunAsync(
                "cluster",
                "init",
                Scratch.Folder,
                "--force",
                "--hosts",
                string.Join(',', Enumerable.Range(1, nodes).Select(address ?? (_ => $"127.0.0.1:{Ports.Free()}")))
            )
        ).Succeeded();

    /// <summary>Gives a node other roles, and whatever else follows them.</summary>
    public void Assign(int node, string roles) =>
        System.IO.File.WriteAllLines(
            File,
            [
                .. System
                    .IO.File.ReadAllLines(File)
                    .Select(line =>
                        line.Contains($"name: node{node},")
                            ? $"{line[..line.IndexOf("roles: ", StringComparison.Ordinal)]}roles: {roles}}}"
                            : line
                    ),
            ]
        );

    public ToolProcess Worker(int node, params string[] more) => Start(node, ["node", File, "--name", $"node{node}", .. more]);

    public ToolProcess Gateway(params string[] args) => Start(1, ["run", .. args, "--cluster", File, "--json"]);

    /// <summary>
    /// Starts the crossing in real time, and returns once its cars are under way. It goes on until it is stopped, since a busy
    /// machine may take longer over what a test waits for than the cars take to cross.
    /// </summary>
    public async Task<ToolProcess> CrossAsync(double speed)
    {
        var scenario = Scratch.Write("crossing.yaml", Crossing.Text(speed));
        var gateway = Gateway(scenario, "--set", "until=duration", "--set", "duration=600", "--realtime", "--out", Run);
        await UntilAsync(frames => frames.Count > 1.5 * Rate);
        return gateway;
    }

    /// <summary>Waits until what has been recorded shows something.</summary>
    public async Task<List<Frame>> UntilAsync(
        Func<List<Frame>, bool> condition,
        [CallerArgumentExpression(nameof(condition))] string what = ""
    )
    {
        using var timeout = new CancellationTokenSource(TestEngine.Timeout);
        while (ReadOn() is [] || !condition(_frames))
        {
            if (timeout.IsCancellationRequested)
                Assert.Fail($"never came true: {what}\n{Describe()}");

            await Task.Delay(100, CancellationToken.None);
        }

        return _frames;
    }

    public Task<List<Frame>> UntilSharesAreAsync(string shares) =>
        UntilAsync(frames => frames.SharesAt(frames.Count - 1) == shares, shares);

    /// <summary>Everyone arrives without a contact, and the file verifies.</summary>
    public async Task<List<Frame>> ArrivesAsync(ToolProcess gateway)
    {
        await UntilAsync(frames => frames.AllHaveArrived());
        await gateway.SignalAsync("INT");

        var json = await gateway.JsonAsync();
        Assert.Equal(("stopped", Crossing.Cars, 0), ((string)json["outcome"]!, (int)json["arrived"]!, (int)json["contacts"]!));
        Assert.Null(await Recorded.VerifyAsync(Run));
        return ReadOn();
    }

    public ToolProcess Start(int node, params string[] args)
    {
        _started.Add(new ToolProcess(Tool.Start([.. Launcher(node), "dotnet", Tool.Assembly, .. args])));
        return _started[^1];
    }

    public void Dispose()
    {
        _started.ForEach(each => each.Dispose());
        Scratch.Dispose();
    }

    /// <summary>Adds the frames that are new. Reading them all each time would take a core from the nodes.</summary>
    private List<Frame> ReadOn()
    {
        try
        {
            using var run = RecordedRun.Open(Run);
            foreach (var (at, ticks) in run.Batches(_newest))
            {
                _frames.RemoveRange(at.Tick, _frames.Count - at.Tick);
                _frames.AddRange(run.FramesOf(ticks));
                _newest = at;
            }
        }
        catch (RunFileException)
        {
            // It has not been written yet.
        }

        return _frames;
    }

    /// <summary>Forgets the frames so far, since the file has been replaced.</summary>
    public void Reread()
    {
        _frames.Clear();
        _newest = null;
    }

    private string Describe() =>
        string.Join(
            '\n',
            [
                .. _started.Select(each => Regex.Replace(each.ErrorText, "running .*\\n", "")),
                .. _frames.TakeLast(1).SelectMany(frame => frame.States).Select(state => $"{state.Position} {state.Velocity}"),
                $"missed in the last second: {string.Join(' ', _frames.TakeLast(Rate).Noted(DisruptionKind.Missed).CountBy(miss => miss.Car))}",
            ]
        );
}

internal sealed class ToolProcess : IDisposable
{
    private readonly ConcurrentQueue<string> _errorLines = [];
    private readonly Process _process;

    public ToolProcess(Process process)
    {
        _process = process;
        process.ErrorDataReceived += (_, line) => _errorLines.Enqueue(line.Data ?? "");
        process.BeginErrorReadLine();
    }

    /// <summary>On standard error, so far.</summary>
    public string ErrorText => string.Join('\n', _errorLines);

    public bool HasExited => _process.HasExited;

    public Task UntilPrintedAsync(string words) => Wait.UntilAsync(() => ErrorText.Contains(words), $"says {words}");

    public Task TypeAsync(string keys) => _process.StandardInput.WriteAsync(keys);

    public async Task SignalAsync(string signal)
    {
        Skip.If(OperatingSystem.IsWindows(), "needs POSIX signals");
        (await Tool.Start(["sh", "-c", $"kill -{signal} {_process.Id}"]).FinishAsync()).Succeeded();
    }

    public async Task<ToolResult> FinishAsync()
    {
        var output = await _process.StandardOutput.ReadToEndAsync().WaitAsync(TestEngine.Timeout);
        await _process.WaitForExitAsync();
        return new ToolResult(_process.ExitCode, output, ErrorText);
    }

    public async Task<JsonNode> JsonAsync() => (await FinishAsync()).Succeeded().Json;

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }
}
