using System.Diagnostics;
using System.Text.RegularExpressions;
using SwarmActors.Recording.Playback;

namespace SwarmActors.Tests.Commands;

/// <summary>The tool in a process of its own, ended from outside.</summary>
[Trait("Tier", "Slow")]
public sealed partial class InterruptionTests : IDisposable
{
    private const string NeedsUnix = "needs Unix signals and a POSIX shell";

    private readonly Scratch _scratch = new();

    private string Run => _scratch["run.db"];

    private string[] Command =>
        [
            "dotnet",
            Tool.Assembly,
            "run",
            _scratch.Write("s.yaml", "{duration: 600, crowds: [{count: 6, goals: random}]}"),
            "--out",
            Run,
            "--json",
        ];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task After_a_kill_the_file_replays_to_within_a_quarter_second_and_is_marked_as_cut_short()
    {
        using var tool = Tool.Start([.. Command, "--realtime"]);
        var reached = await WaitUntilMovingAsync(tool);
        tool.Kill();
        await tool.FinishAsync();

        var replayed = (await Tool.RunAsync("replay", Run, "--verify", "--json")).Succeeded().Json;
        Assert.Equal((true, true), ((bool?)replayed["cut_short"], (bool?)replayed["verified"]));
        Expect.AtLeast(reached - 0.25, (double)replayed["seconds"]!);
        Assert.Contains("cut short", (await Tool.RunAsync("replay", Run)).Succeeded().Out);
        Assert.Contains("cut short", (await Tool.RunAsync("export", Run, "--out", _scratch["run.csv"])).Succeeded().Error);
    }

    [SkippableTheory]
    [InlineData("INT", "true")]
    [InlineData("INT", "trap '' INT")]
    [InlineData("TERM", "true")]
    public async Task An_interrupt_brakes_the_cars_and_closes_the_file(string signal, string before)
    {
        Skip.If(OperatingSystem.IsWindows(), NeedsUnix);
        using var tool = Tool.Start(["sh", "-c", $"{before} && exec \"$@\"", "sh", .. Command, "--realtime"]);
        await WaitUntilMovingAsync(tool);
        using var kill = Tool.Start(["sh", "-c", $"kill -{signal} {tool.Id}"]);

        Assert.Equal("stopped", (string?)(await tool.FinishAsync()).Succeeded().Json["outcome"]);
        Assert.Equal(["run.db", "s.yaml"], _scratch.Files);
        using var run = RecordedRun.Open(Run);
        Assert.False(run.IsCutShort);
        Assert.Contains(run.Frames().First(frame => frame.Notes.Circumstances.Stop).States, car => car.Velocity.Length > 0.1);
        Assert.All(run.Frames().Last().States, car => Assert.Equal(Vec2.Zero, car.Velocity));
        Assert.Null(await Recorded.VerifyAsync(Run));
    }

    [SkippableFact]
    public async Task A_run_that_is_recording_cannot_be_replaced_and_ends_whole_in_one_file_though_it_is_being_read()
    {
        Skip.If(OperatingSystem.IsWindows(), NeedsUnix);
        using var tool = Tool.Start([.. Command, "--realtime"]);
        await WaitUntilMovingAsync(tool);
        Assert.Contains("is being recorded", (await Tool.RunAsync("run", "head-on", "--out", Run, "--force")).Error);

        using var reader = RecordedRun.Open(Run);
        using var frames = reader.Frames().GetEnumerator();
        Assert.True(frames.MoveNext());
        using var kill = Tool.Start(["sh", "-c", $"kill -INT {tool.Id}"]);
        var ended = (await tool.FinishAsync()).Succeeded().Json;

        File.Copy(Run, _scratch["alone.db"]);
        var copied = (await Tool.RunAsync("replay", _scratch["alone.db"], "--json")).Succeeded().Json;
        Assert.Equal((false, (string?)ended["digest"]), ((bool?)copied["cut_short"], (string?)copied["digest"]));
    }

    [SkippableFact]
    public async Task A_full_disk_stops_the_run_with_a_message()
    {
        Skip.If(OperatingSystem.IsWindows(), NeedsUnix);

        // A file-size limit stands in for the full disk. The runtime's own code file must be kept from meeting it.
        using var tool = Tool.Start(
            ["sh", "-c", "ulimit -f 400 && exec \"$@\"", "sh", .. Command],
            ("DOTNET_EnableWriteXorExecute", "0")
        );
        var result = await tool.FinishAsync();

        Assert.Equal((1, "failed"), (result.Status, (string?)result.Json["outcome"]));
        Assert.Matches("run.db: the run could not be saved: the disk .*full", result.Error);
        Expect.AtMost(100, (double)result.Json["seconds"]!);
        Expect.AtLeast(1, (double)(await Tool.RunAsync("replay", Run, "--verify", "--json")).Succeeded().Json["seconds"]!);
    }

    /// <summary>Waits until the progress shows the cars moving, and gives the run's time then.</summary>
    private static async Task<double> WaitUntilMovingAsync(Process tool)
    {
        while (await tool.StandardError.ReadLineAsync().WaitAsync(TestEngine.Timeout) is { } line)
        {
            if (Progress().Match(line) is { Success: true } match && double.Parse(match.Groups[1].Value) is var seconds and > 0.5)
                return seconds;
        }

        throw new InvalidOperationException("The tool ended before the run was under way.");
    }

    [GeneratedRegex(@"([\d.]+) of 600 s")]
    private static partial Regex Progress();
}
