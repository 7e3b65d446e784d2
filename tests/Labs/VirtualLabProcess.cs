using System.Collections.Concurrent;
using System.Diagnostics;

namespace SwarmActors.Tests.Labs;

/// <summary><c>swarm virtual-lab</c> in a process of its own.</summary>
internal sealed class VirtualLabProcess : IDisposable
{
    private readonly Process _process;

    private VirtualLabProcess(Process process) => _process = process;

    public ConcurrentQueue<string> News { get; } = [];

    /// <summary>A lab file on free loopback ports, with a pseudo-terminal where there is one.</summary>
    public static string LabText(Scratch scratch, string protocol, string radio, string tracking = "", bool bridge = false) =>
        $$"""
            tracking: {source: "{{protocol}}://127.0.0.1:{{Ports.Free(udp: protocol == "vicon-udp")}}", {{tracking}}}
            radio: {port: '{{(
                bridge || OperatingSystem.IsWindows() ? $"tcp://127.0.0.1:{Ports.Free()}" : scratch["radio"]
            )}}', {{radio}}}
            wheelchair: {subject: chair, offset: [0.2, 0.1], heading_deg: 30}
            {{VirtualTimeLab.Cars}}
            """;

    public static async Task<VirtualLabProcess> StartAsync(params string[] args)
    {
        var lab = new VirtualLabProcess(
            Tool.Start(["dotnet", Tool.Assembly, "virtual-lab", .. args, "--json", "--seconds", "300"])
        );
        lab._process.ErrorDataReceived += (_, line) => lab.News.Enqueue(line.Data ?? "");
        lab._process.BeginErrorReadLine();
        await Wait.UntilAsync(() => !lab.News.IsEmpty);
        Assert.Contains("ready", lab.News.First());
        return lab;
    }

    /// <summary>
    /// Kills a controller, and gives what the lab says of the cars that time out. On a busy machine a late pose may have had them
    /// braked just then, and so there are too few, and the test must have another go.
    /// </summary>
    public async Task<List<string>> TimeOutsAfterAsync(Action kill, int cars)
    {
        News.Clear();
        kill();
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(5));
        await Wait.UntilAsync(() => TimeOuts().Count >= cars || patience.IsCancellationRequested);
        return TimeOuts();

        List<string> TimeOuts() =>
            [
                .. News.Where(line => line.Contains("timed out"))
                    .GroupBy(line => line.Split(" timed out")[0].Split(' ')[^1])
                    .Select(car => car.Last()),
            ];
    }

    public async Task<ToolResult> StopAsync()
    {
        Skip.If(OperatingSystem.IsWindows(), "needs POSIX signals");
        await Tool.Start(["sh", "-c", $"kill -INT {_process.Id}"]).FinishAsync();
        var output = await _process.StandardOutput.ReadToEndAsync().WaitAsync(TestEngine.Timeout);
        await _process.WaitForExitAsync();
        return new ToolResult(_process.ExitCode, output, string.Join('\n', News));
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
