using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json.Nodes;
using SwarmActors.Recording.Playback;

namespace SwarmActors.Tests.Clusters;

/// <summary>A cluster of real processes of the tool, with TLS, in a folder of its own.</summary>
internal sealed class Processes : IDisposable
{
    private readonly List<Running> _started = [];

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

    public Running Worker(int node, params string[] more) => Start(node, ["node", File, "--name", $"node{node}", .. more]);

    public Running Gateway(params string[] args) => Start(1, ["run", .. args, "--cluster", File, "--json"]);

    /// <summary>Starts the crossing in real time, and returns once its cars are under way.</summary>
    public async Task<Running> CrossAsync(double speed)
    {
        var gateway = Gateway(Scratch.Write("crossing.yaml", Crossing.Text(speed)), "--realtime", "--out", Run);
        await UntilAsync(frames => frames.Count > 150);
        return gateway;
    }

    /// <summary>Waits until what has been recorded shows something.</summary>
    public async Task UntilAsync(Func<List<Frame>, bool> condition)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (FramesOf(Run) is var frames && (frames is [] || !condition(frames)))
        {
            Assert.False(
                patience.IsCancellationRequested,
                $"never came true:\n{string.Join('\n', _started.Select(each => each.Said))}"
            );
            await Task.Delay(200, CancellationToken.None);
        }
    }

    public Task UntilSharesAreAsync(string shares) => UntilAsync(frames => frames.SharesAt(frames.Count - 1) == shares);

    /// <summary>Everyone arrives without a contact, and the file verifies.</summary>
    public async Task<List<Frame>> ArrivesAsync(Running gateway)
    {
        var json = await gateway.JsonAsync();
        if ((string)json["outcome"]! != "arrived")
        {
            var last = FramesOf(Run)[^100..];
            Assert.Fail(
                $"{gateway.Said}\n{string.Join('\n', last[^1].States)}\nmissed in the last second: {string.Join(' ', last.Noted(DisruptionKind.Missed).CountBy(miss => miss.Car))}"
            );
        }

        Assert.Equal(("arrived", Crossing.Cars, 0), ((string)json["outcome"]!, (int)json["arrived"]!, (int)json["contacts"]!));
        Assert.Null(await Recorded.VerifyAsync(Run));
        return FramesOf(Run);
    }

    public Running Start(int node, params string[] args)
    {
        _started.Add(new Running(Tool.Start([.. Launcher(node), "dotnet", Tool.Assembly, .. args])));
        return _started[^1];
    }

    public void Dispose()
    {
        _started.ForEach(each => each.Dispose());
        Scratch.Dispose();
    }

    private static List<Frame> FramesOf(string path)
    {
        try
        {
            using var run = RecordedRun.Open(path);
            return [.. run.Frames()];
        }
        catch (RunFileException)
        {
            return [];
        }
    }
}

internal sealed class Running : IDisposable
{
    private readonly ConcurrentQueue<string> _news = [];
    private readonly Process _process;

    public Running(Process process)
    {
        _process = process;
        process.ErrorDataReceived += (_, line) => _news.Enqueue(line.Data ?? "");
        process.BeginErrorReadLine();
    }

    /// <summary>On standard error, so far.</summary>
    public string Said => string.Join('\n', _news);

    public bool HasExited => _process.HasExited;

    public Task SaysAsync(string words) => Wait.UntilAsync(() => Said.Contains(words), $"says {words}");

    public async Task SignalAsync(string signal)
    {
        Skip.If(OperatingSystem.IsWindows(), "needs POSIX signals");
        (await Tool.Start(["sh", "-c", $"kill -{signal} {_process.Id}"]).FinishAsync()).Succeeded();
    }

    public async Task<Said> FinishAsync()
    {
        var output = await _process.StandardOutput.ReadToEndAsync().WaitAsync(Lab.Patience);
        await _process.WaitForExitAsync();
        return new Said(_process.ExitCode, output, Said);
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
