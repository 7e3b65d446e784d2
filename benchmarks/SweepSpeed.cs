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
        var (_, seconds, _) = await Tool.RunAsync("sweep", "head-on", "--seeds", $"1..{Runs}", "--out", path);
        var rows = RowTable.Read(await File.ReadAllTextAsync(path), path, new Problems());
        folder.Delete(recursive: true);

        // A row's own figure includes waiting for the runs beside it. These have the machine to themselves, and no metrics.
        await using var engine = await Engine.StartAsync();
        var own = rows.Sum(row => row["loop_seconds"] ?? 0);
        var alone = 0.0;
        var alike = 0;
        foreach (var row in rows)
        {
            var summary = await engine.RunAsync(ScenarioSource.Open("head-on").Load(seed: $"{row.Seed}").Scenario);
            alone += summary.Timing.LoopSeconds;
            alike += $"{summary.Tally.Digest:x16}" == row.Digest ? 1 : 0;
        }

        Console.WriteLine(
            $"{rows.Count:N0} runs of head-on in {seconds:0.0} s from start to exit; {alike:N0} have the digest of the single run"
        );
        Console.WriteLine(
            $"that is {seconds / own:0.00} of their loop_seconds ({own:0.0} s), and {seconds / alone:0.00} of the same runs' one after another ({alone:0.0} s)"
        );
        return alike == Runs && seconds <= Target * own;
    }
}
