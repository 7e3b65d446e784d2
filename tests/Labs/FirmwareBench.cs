using System.Collections.Concurrent;
using SwarmActors.Core.Labs;

namespace SwarmActors.Tests.Labs;

/// <summary>Runs compiled firmware with simulated motors, unpaced, from a script. Each build is made once.</summary>
public sealed class FirmwareBench : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly ConcurrentDictionary<string, Task<string>> _builds = [];

    public void Dispose() => _scratch.Dispose();

    /// <param name="script">Lines with their times in ms, in any order. <c>firmware/sim/chain.c</c> lists the kinds.</param>
    internal async Task<BenchRun> RunAsync(string defines, IEnumerable<(int At, string Line)> script)
    {
        Firmware.SkipWithoutTools();
        var folders = await Task.WhenAll(
            BuildAsync("sim", ""),
            BuildAsync("car", defines.Contains("RADIO_MODE") ? defines : $"-DRADIO_MODE=0 {defines}")
        );
        var path = _scratch.Write(
            Path.GetRandomFileName(),
            string.Concat(script.OrderBy(step => step.At).Select(step => $"{step.At} {step.Line}\n"))
        );
        using var process = Tool.Start([
            Path.Combine(folders[0], "chain"),
            "--script",
            path,
            Path.Combine(folders[1], "car.elf"),
        ]);
        return new BenchRun((await process.FinishAsync()).Succeeded().Out);
    }

    internal static (int, string) Send(int at, CarFrame frame) => (at, $"send {Convert.ToHexString(frame.Encode())}");

    internal Task<string> BuildAsync(string target, string defines) => _builds.GetOrAdd($"{target} {defines}", async _ =>
        {
            var folder = _scratch[Path.GetRandomFileName()];
            await Firmware.MakeAsync(target, folder, defines);
            return folder;
        });
}

/// <summary>What the simulator printed. Times are simulated milliseconds, counted in cycles.</summary>
internal sealed class BenchRun(string output)
{
    private readonly ILookup<string, string[]> _lines = output
        .Split('\n')
        .Select(line => line.Split(' '))
        .ToLookup(line => line[0]);

    public List<(double At, int[] Values)> Events(string kind) =>
        [
            .. _lines[kind]
                .Select(line => (long.Parse(line[2]) / Firmware.CyclesPerMillisecond, line[3..].Select(int.Parse).ToArray())),
        ];

    /// <summary>One wheel's true speeds, in mm/s.</summary>
    public List<int> Speeds(int wheel, double from, double to) =>
        [.. Events("wheels").Where(sample => sample.At >= from && sample.At <= to).Select(sample => sample.Values[wheel])];

    /// <summary>The four PWM outputs as they stood at the start of an interval, and after each change in it.</summary>
    public List<int[]> Outputs(double from, double to)
    {
        var drives = Events("drive");
        return
        [
            .. drives[drives.FindLastIndex(drive => drive.At <= from)..]
                .TakeWhile(drive => drive.At <= to)
                .Select(drive => drive.Values[..4]),
        ];
    }
}
