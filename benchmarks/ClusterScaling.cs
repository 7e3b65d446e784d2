namespace SwarmActors.Benchmarks;

/// <summary>What a second worker gains in a sweep.</summary>
internal static class ClusterScaling
{
    private const int SweepRuns = 1000;

    /// <summary>The sweep's time with one worker and with two, each held to a core of its own. It needs <c>taskset</c>.</summary>
    /// <returns>Whether two are 1.8 times as fast, and all three tables are the same, the third with a worker killed halfway.</returns>
    public static async Task<bool> ReportSweepAsync()
    {
        var folder = Directory.CreateTempSubdirectory("swarm-scaling-").FullName;
        var (one, first) = await SweepAsync(workers: 1, killAfter: null);
        var (two, second) = await SweepAsync(workers: 2, killAfter: null);
        var (_, third) = await SweepAsync(workers: 2, killAfter: two / 2);
        Directory.Delete(folder, recursive: true);
        Console.WriteLine($"{SweepRuns} runs of crowd take {one:0.0} s on one worker and {two:0.0} s on two");
        Console.WriteLine(
            $"the tables are {(first == second && first == third ? "the same" : "DIFFERENT")}, also with a worker killed halfway"
        );
        return Workload.AtLeast(1.8, one / two, "two workers over one") && first == second && first == third;

        async Task<(double Seconds, string Table)> SweepAsync(int workers, double? killAfter)
        {
            var cluster = await ClusterLoad.InitAsync(Path.Combine(folder, $"{workers}-{killAfter:0}"), nodes: 1 + workers);
            var nodes = cluster
                .Workers.Select((node, core) => SwarmProcess.StartOn(core, "node", cluster.Path, "--name", node.Name))
                .ToList();
            try
            {
                // The first sweep has the workers compile their code, as the earlier work of a lab's day has.
                await RunAsync(SweepRuns / 10);
                var sweeping = RunAsync(SweepRuns);
                if (killAfter is { } seconds)
                {
                    await Task.Delay(TimeSpan.FromSeconds(seconds));
                    nodes[^1].Kill();
                }

                return await sweeping;
            }
            finally
            {
                nodes.ForEach(node => node.Kill());
            }

            async Task<(double, string)> RunAsync(int runs)
            {
                var table = Path.Combine(folder, "sweep.csv");
                var run = await SwarmProcess.RunAsync(
                    "sweep",
                    "crowd",
                    "--seeds",
                    $"1..{runs}",
                    "--out",
                    table,
                    "--force",
                    "--cluster",
                    cluster.Path
                );
                return (run.Seconds, await File.ReadAllTextAsync(table));
            }
        }
    }
}
