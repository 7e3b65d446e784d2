namespace SwarmActors.Benchmarks;

/// <summary>
/// Measures the <c>swarm</c> command as users run it, JIT compilation included: speed, memory, deadlines and start-up.
/// </summary>
internal static class ToolSpeed
{
    private const int Ticks = 6000;

    /// <returns>Whether every target was met.</returns>
    public static async Task<bool> ReportAsync()
    {
        var folder = Directory.CreateTempSubdirectory("swarm-speed-").FullName;
        var run = Path.Combine(folder, "run.db");
        try
        {
            await ColdAsync(cars: 1000, ticks: 10_000);
            var isMet = Workload.AtMost(400, await ColdAsync(cars: 10_000, ticks: 1000), "  MB at most");
            isMet &= Workload.AtMost(
                0.1,
                await MissedAsync(cars: 1000),
                "1,000 cars in real time, recorded, % of deadlines missed"
            );
            isMet &= Workload.AtMost(48, new FileInfo(run).Length / 1000.0 / Ticks, "  bytes of journal for a step");
            Console.WriteLine($"5,000 cars in real time, recorded, % of deadlines missed: {await MissedAsync(cars: 5000):0.###}");

            var starts = new List<double>();
            for (var round = 0; round < 5; round++)
                starts.Add((await SwarmProcess.RunAsync("run", "head-on", "--out", run, "--force")).Seconds);

            return isMet & Workload.AtMost(2.5, starts.Median(), "swarm run head-on, seconds from start to exit");
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }

        string Write(int cars, int ticks)
        {
            File.WriteAllText(Path.Combine(folder, "crowd.yaml"), Workload.Of(cars, ticks));
            return Path.Combine(folder, "crowd.yaml");
        }

        async Task<double> ColdAsync(int cars, int ticks)
        {
            var (json, megabytes) = await SwarmProcess.JsonAsync("run", Write(cars, ticks), "--no-record");
            Console.WriteLine(
                $"swarm run, {cars:N0} cars for {ticks / 100} s: {cars * ticks / (double)json["loop_seconds"]! / 1e6:0.00} M steps/s"
            );
            return megabytes;
        }

        async Task<double> MissedAsync(int cars) =>
            100.0
            * (int)
                (await SwarmProcess.JsonAsync("run", Write(cars, Ticks), "--realtime", "--out", run, "--force")).Json[
                    "missed_deadlines"
                ]!
            / Ticks;
    }
}
