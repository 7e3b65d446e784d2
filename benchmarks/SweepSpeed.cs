using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Files;
using SwarmActors.Studies.Tables;
using SwarmActors.Supervisors.Hosting;

namespace SwarmActors.Benchmarks;

/// <summary>The tool's whole time for a sweep, against the time that its runs' ticks take.</summary>
internal static class SweepSpeed
{
    private const int Runs = 1000;
    private const double Target = 1.5;

    /// <returns>Whether it is within the target, and each row has the digest of the single run.</returns>
    public static async Task<bool> ReportAsync()
    {
        var folder = Directory.CreateTempSubdirectory("swarm-sweep-");
        var path = Path.Combine(folder.FullName, "sweep.csv");
        var (_, seconds, _) = await SwarmProcess.RunAsync("sweep", "head-on", "--seeds", $"1..{Runs}", "--out", path);
        var rows = ResultTable.Read(await File.ReadAllTextAsync(path), path, new Problems());
        folder.Delete(recursive: true);

        // A row's loop_seconds includes waiting for concurrent runs. The runs below go one at a time, and compute no metrics.
        await using var engine = await Engine.StartAsync();
        var reportedSeconds = rows.Sum(row => row["loop_seconds"] ?? 0);
        var sequentialSeconds = 0.0;
        var sameDigests = 0;
        foreach (var row in rows)
        {
            var summary = await engine.RunAsync(ScenarioSource.Open("head-on").Load(seed: $"{row.Seed}").Scenario);
            sequentialSeconds += summary.Timing.LoopSeconds;
            sameDigests += $"{summary.Tally.Digest:x16}" == row.Digest ? 1 : 0;
        }

        Console.WriteLine(
            $"{rows.Count:N0} runs of head-on in {seconds:0.0} s from start to exit; {sameDigests:N0} have the digest of the single run"
        );
        Console.WriteLine(
            $"that is {seconds / reportedSeconds:0.00} of their loop_seconds ({reportedSeconds:0.0} s), and {seconds / sequentialSeconds:0.00} of the same runs' one after another ({sequentialSeconds:0.0} s)"
        );
        return sameDigests == Runs && seconds <= Target * reportedSeconds;
    }
}
