using System.Diagnostics;
using System.Text.Json.Nodes;

namespace SwarmActors.Benchmarks;

/// <summary>The <c>swarm</c> command in a process of its own, as users run it.</summary>
internal static class SwarmProcess
{
    public static string Assembly { get; } = Path.Combine(AppContext.BaseDirectory, "swarm.dll");

    public static Process Start(params string[] args) =>
        Process.Start(
            new ProcessStartInfo("dotnet", [Assembly, .. args]) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;

    /// <summary>Held to one core, on Linux.</summary>
    public static Process StartOn(int core, params string[] args) =>
        Process.Start(
            new ProcessStartInfo("taskset", ["-c", $"{core}", "dotnet", Assembly, .. args]) { RedirectStandardError = true }
        )!;

    /// <summary>Returns its standard output, the seconds from its start to its exit, and its peak memory in megabytes.</summary>
    public static async Task<(string Output, double Seconds, double Megabytes)> RunAsync(params string[] args)
    {
        var start = Stopwatch.GetTimestamp();
        var peak = 0L;
        using var tool = Start(args);
        var output = tool.StandardOutput.ReadToEndAsync();
        var error = tool.StandardError.ReadToEndAsync();
        var exit = tool.WaitForExitAsync();
        while (await Task.WhenAny(exit, Task.Delay(250)) != exit)
            peak = Math.Max(peak, PeakOf(tool));

        return tool.ExitCode == 0
            ? (await output, Stopwatch.GetElapsedTime(start).TotalSeconds, peak / 1e6)
            : throw new InvalidOperationException($"swarm {string.Join(' ', args)} failed: {await error}");
    }

    public static async Task<(JsonNode Json, double Megabytes)> JsonAsync(params string[] args) =>
        await RunAsync([.. args, "--json"]) is var (output, _, megabytes) ? (JsonNode.Parse(output)!, megabytes) : default;

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }
}
