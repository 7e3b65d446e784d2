using SwarmActors.Cli.Studies;
using SwarmActors.Clustering.Jobs;
using SwarmActors.Clustering.Leases;
using SwarmActors.Studies.Jobs;

namespace SwarmActors.Tests.Clusters;

public class JobTests
{
    private static readonly Worker Own = Worker.Gateway("node1");
    private static readonly Worker Second = new("node2", 1);
    private static readonly Worker Third = new("node3", 2);

    [Fact]
    public void The_jobs_of_a_lost_worker_go_to_another_and_its_late_answer_is_ignored()
    {
        var table = TableWith(jobs: 3, Second);
        var first = table.Assign();

        table.SetWorkers([Third]);
        var second = table.Assign();

        Assert.Equal([("0", Third), ("1", Third)], second.Select(lease => (lease.Job, lease.Node)));
        Assert.Null(table.Finish(AnswerTo(first[0].Epoch)));
        Assert.Equal(("0", Third), table.Finish(AnswerTo(second[0].Epoch)));
        Assert.Null(table.Finish(AnswerTo(second[0].Epoch)));
    }

    [Fact]
    public void The_gateway_takes_jobs_only_when_no_worker_can()
    {
        Assert.All(TableWith(jobs: 9, Second).Assign(), lease => Assert.Equal(Second, lease.Node));
        Assert.Equal([Own, Own], TableWith(jobs: 9, Second with { IsLeaving = true }).Assign().Select(lease => lease.Node));
    }

    [Fact]
    public void Whatever_the_workers_do_each_job_is_finished_exactly_once()
    {
        var random = new Random(1);
        var table = TableWith(jobs: 500);
        List<long> epochs = [];
        List<string> finished = [];
        for (var step = 0; step < 100_000 && finished.Count < 500; step++)
        {
            if (random.Next(10) == 0)
                table.SetWorkers([.. new[] { Second, Third with { Term = 2 + step } }.Where(_ => random.Next(3) > 0)]);

            epochs.AddRange(table.Assign().Select(lease => lease.Epoch));
            if (table.Finish(AnswerTo(epochs[^random.Next(1, Math.Min(epochs.Count, 1 + step % 600) + 1)])) is var (job, _))
                finished.Add(job);
        }

        Assert.Equal(Enumerable.Range(0, 500), finished.Select(int.Parse).Order());
    }

    [Fact]
    public void A_log_of_results_is_tied_to_every_assembly_of_the_tool() =>
        Assert.Equal(
            Directory
                .GetFiles(AppContext.BaseDirectory, "SwarmActors.*.dll")
                .Select(Path.GetFileNameWithoutExtension)
                .Except(["SwarmActors.Tests"])
                .Append("swarm")
                .Order(),
            ToolAssemblies.List().Select(assembly => assembly.GetName().Name).Order()
        );

    [Fact]
    public void A_log_of_results_survives_a_cut_and_is_deleted_when_its_command_has_finished()
    {
        using var scratch = new Scratch();
        using (var log = ResultLog.TryOpen(scratch["log"])!)
        {
            log.Add([1], [10]);
            log.Add([2], [20]);
            Assert.Null(ResultLog.TryOpen(scratch["log"]));
        }

        File.WriteAllText(scratch["log"], File.ReadAllText(scratch["log"])[..^3]);
        using (var log = ResultLog.TryOpen(scratch["log"])!)
            log.Add([3], [30]);
        using (var log = ResultLog.TryOpen(scratch["log"])!)
        {
            Assert.Equal(
                [
                    [10],
                    null,
                    [30],
                ],
                new byte[] { 1, 2, 3 }.Select(job => log.Find([job]))
            );
            log.Discard();
        }

        Assert.Empty(scratch.Files);
    }

    [Fact]
    [Trait("Tier", "Slow")]
    public async Task A_cluster_gives_the_same_results_as_one_machine_even_if_a_worker_is_killed()
    {
        using var cluster = new ClusterProcesses();
        await cluster.InitAsync(nodes: 3);
        cluster.Assign(3, "[agents], optional: true");
        cluster.Worker(2);
        var doomed = cluster.Worker(3);
        await doomed.UntilPrintedAsync("is ready");
        string[] sweep = ["sweep", "crossing-flow", "--seeds", "1..40", "--out"];

        var spread = cluster.Start(1, [.. sweep, cluster.Scratch["spread.csv"], "--cluster", cluster.File]);
        await spread.UntilPrintedAsync("node3 has joined");
        await Wait.UntilAsync(() => new FileInfo(cluster.Scratch["spread.csv"]).Length > 5000);
        doomed.Kill();

        (await spread.FinishAsync()).Succeeded();
        (await Tool.RunAsync([.. sweep, cluster.Scratch["alone.csv"], "--no-timing"])).Succeeded();
        Assert.Equal(File.ReadAllBytes(cluster.Scratch["alone.csv"]), File.ReadAllBytes(cluster.Scratch["spread.csv"]));
        foreach (
            var command in (string[])
                [
                    "stress --runs 2 --seed 10",
                    "tune head-on --tries 4 --seeds 1..2",
                    "benchmark orca --scenes door-v1 --episodes 3 --baselines none",
                ]
        )
        {
            string[] args = [.. command.Split(' '), "--json"];
            Assert.Equal(
                (await Tool.RunAsync(args)).Succeeded().Out,
                (await Tool.RunAsync([.. args, "--cluster", cluster.File])).Succeeded().Out
            );
        }
    }

    private static JobFinished AnswerTo(long epoch) => new(epoch, [], Failure: null, Width: 2);

    private static JobTable<string> TableWith(int jobs, params ImmutableArray<Worker> workers)
    {
        var table = new JobTable<string>(Own, hasShare: false);
        table.SetWorkers(workers);
        foreach (var job in Enumerable.Range(0, jobs))
            table.Add($"{job}");
        return table;
    }
}
