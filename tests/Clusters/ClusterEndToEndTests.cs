using SwarmActors.Recording.Journal;
using SwarmActors.Tests.Labs;

namespace SwarmActors.Tests.Clusters;

/// <summary>Runs on real processes, some of which are killed, frozen or cut off.</summary>
[Collection(nameof(WallClockTests))]
[Trait("Tier", "Slow")]
public sealed class ClusterEndToEndTests
{
    private const string Even = "node2:4 node3:4";

    [Fact]
    public async Task A_lockstep_run_has_one_digest_on_one_two_and_three_nodes_and_workers_stay_up_between_runs()
    {
        using var cluster = new ClusterProcesses();
        var crowd = cluster.Scratch.Write(
            "crowd.yaml",
            "{duration: 0.2, arena: {width: 80, height: 80}, crowds: [{count: 3000, goals: random}]}"
        );
        for (var nodes = 1; nodes <= 3; nodes++)
        {
            await cluster.InitAsync(nodes);
            var workers = Enumerable.Range(2, nodes - 1).Select(node => cluster.Worker(node)).ToList();

            // The crowd's scenario and batches are each larger than a frame.
            foreach (var scenario in nodes == 3 ? ["head-on", crowd] : new[] { "head-on" })
            {
                var json = await cluster.Gateway(scenario, "--no-record").JsonAsync();

                var alone = await TestEngine.TallyAsync(TestEngine.Load(scenario == crowd ? File.ReadAllText(crowd) : scenario));
                Assert.Equal($"{alone.Digest:x16}", (string)json["digest"]!);
                Assert.Equal(
                    nodes == 1 ? ["node1"] : Enumerable.Range(2, nodes - 1).Select(node => $"node{node}"),
                    json["nodes"]!.AsObject().Select(share => share.Key)
                );
            }

            workers.ForEach(worker => worker.Kill());
        }
    }

    [SkippableFact]
    public async Task A_worker_joins_is_frozen_for_5_s_and_is_killed_and_each_time_its_cars_are_driven_again_within_500_ms()
    {
        using var cluster = new ClusterProcesses();
        await cluster.InitAsync(3);
        cluster.Assign(2, "[agents], optional: true");
        cluster.Worker(3);
        var gateway = await cluster.CrossAsync(speed: 0.3);

        var worker = cluster.Worker(2);
        await cluster.UntilSharesAreAsync(Even);

        await worker.SignalAsync("STOP");
        var takenOverAt = (await cluster.UntilSharesAreAsync("node3:8")).Count;
        await cluster.UntilAsync(frames => frames.Count > takenOverAt + 5 * ClusterProcesses.Rate);
        await worker.SignalAsync("CONT");
        await cluster.UntilSharesAreAsync(Even);

        worker.Kill();
        await cluster.UntilSharesAreAsync("node3:8");

        AssertTakenOver(await cluster.ArrivesAsync(gateway), "node2", cars: 8);
        Assert.Contains("node2 missed its deadlines, so its cars go to", gateway.ErrorText);
    }

    [SkippableFact]
    public async Task After_kill_9_of_the_only_worker_the_gateway_drives_its_cars_within_500_ms()
    {
        using var cluster = new ClusterProcesses();
        await cluster.InitAsync(2);
        var worker = cluster.Worker(2);
        var gateway = await cluster.CrossAsync(speed: 0.9);
        await cluster.UntilSharesAreAsync("node2:8");

        worker.Kill();

        await cluster.UntilSharesAreAsync("node1:8");
        AssertTakenOver(await cluster.ArrivesAsync(gateway), "node2", cars: 8);
        Assert.Contains("node2 missed its deadlines, so its cars go to", gateway.ErrorText);
    }

    [SkippableTheory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_gateways_side_of_a_partition_carries_on_and_removed_workers_rejoin(bool isAlone)
    {
        Namespaces.SkipIfUnavailable();
        await using var lab = new Namespaces();
        await lab.MakeAsync(3);
        using var cluster = new ClusterProcesses { Launcher = lab.On };
        await cluster.InitAsync(3, Namespaces.AddressOf);
        var cutOff = cluster.Worker(2);
        _ = cluster.Worker(3);
        var gateway = await cluster.CrossAsync(speed: 0.4);
        await cluster.UntilSharesAreAsync(Even);

        // With only the one link cut, the resolver cannot tell who is at fault, and removes the gateway too.
        await lab.CutAsync(1, 2);
        await (isAlone ? lab.CutAsync(1, 3) : Task.CompletedTask);
        await cutOff.UntilPrintedAsync("is out of the run");
        await cluster.UntilSharesAreAsync(isAlone ? "node1:8" : "node3:8");
        await lab.HealAsync();

        await cluster.UntilSharesAreAsync(Even);
        AssertTakenOver(await cluster.ArrivesAsync(gateway), "node2", cars: 4);
        Assert.Contains("it cannot be reached. Check that the PC is on", cutOff.ErrorText);
    }

    // In lockstep no deadline can take a car from a node, so the status and the hand-over do not depend on the machine's load.
    [SkippableFact]
    public async Task The_status_shows_each_nodes_cars_and_a_node_that_leaves_hands_them_over()
    {
        using var cluster = new ClusterProcesses();
        await cluster.InitAsync(3);
        var leaver = cluster.Worker(2);
        cluster.Worker(3);
        var scenario = cluster.Scratch.Write("crossing.yaml", Crossing.Text());
        cluster.Gateway(scenario, "--set", "until=duration", "--set", "duration=3600", "--out", cluster.Run);
        await cluster.UntilSharesAreAsync(Even);

        var status = await Tool.RunAsync("cluster", "status", cluster.File, "--json");
        await leaver.SignalAsync("TERM");

        (await leaver.FinishAsync()).Succeeded();
        var frames = await cluster.UntilSharesAreAsync("node3:8");
        Assert.Equal(
            [("running crossing", 0), ("in a run", 4), ("in a run", 4)],
            status.Json["nodes"]!.AsArray().Select(node => ((string)node!["doing"]!, (int)node["cars"]!))
        );
        Assert.Empty(frames.Noted(DisruptionKind.Orphaned));
        Assert.Empty(frames.Noted(DisruptionKind.Missed));
    }

    [SkippableFact]
    public async Task After_kill_9_of_the_gateway_the_run_is_resumed_from_a_recorders_copy()
    {
        using var cluster = new ClusterProcesses();
        await cluster.InitAsync(3);
        cluster.Assign(3, "[recorder]");
        _ = cluster.Worker(2);
        var follower = cluster.Worker(3, "--out", cluster.Scratch["copies"]);
        var first = await cluster.CrossAsync(speed: 0.9);
        await follower.UntilPrintedAsync("keeping a copy in");
        var copy = Directory.GetFiles(cluster.Scratch["copies"], "*.db").Single();
        await Wait.UntilAsync(() => JournalRows.Count(copy) > 20);

        // The gateway's disk is lost with it.
        first.Kill();
        Array.ForEach(Directory.GetFiles(cluster.Scratch.Folder, "run.db*"), File.Delete);
        Recorded.Sql(copy, $"VACUUM INTO '{cluster.Run}'");
        cluster.Reread();
        var second = cluster.Gateway("--resume", cluster.Run);

        await cluster.UntilAsync(frames =>
            frames.Noted(DisruptionKind.Resumed).Any() && frames.SharesAt(frames.Count - 1) == "node2:8"
        );
        var frames = await cluster.ArrivesAsync(second);
        Expect.AtLeast(ClusterProcesses.Rate, frames.Noted(DisruptionKind.Resumed).Single().Tick);
        copy = Directory.GetFiles(cluster.Scratch["copies"], "*.db").Single(other => other != copy);
        await Wait.UntilAsync(() => !File.Exists($"{copy}-wal"));
        Assert.Equal(EventsOf(cluster.Run), EventsOf(copy));

        static object? EventsOf(string file) =>
            Recorded.Sql(file, "SELECT group_concat(sequence_number || manifest || identifier || hex(message)) FROM journal");
    }

    [SkippableFact]
    public async Task Real_cars_stop_when_the_gateway_dies_and_carry_on_when_it_is_resumed()
    {
        using var cluster = new ClusterProcesses();
        await cluster.InitAsync(2);
        var file = cluster.Scratch.Write("lab.yaml", VirtualLabProcess.LabText(cluster.Scratch, "vicon-udp", "mode: api2"));
        var scenario = cluster.Scratch.Write(
            "lanes.yaml",
            """
            duration: 120
            wheelchair: {start: [0, -2.5]}
            cars: [{name: red, start: [-2, -1], goals: [1, -1]}, {name: green, start: [-2, 0], goals: [1, 0]}, {name: blue, start: [-2, 1], goals: [1, 1]}]
            """
        );
        using var lab = await VirtualLabProcess.StartAsync(file, scenario);
        cluster.Worker(2);
        var first = cluster.Gateway(scenario, "--lab", file, "--arm", "--out", cluster.Run);
        await cluster.UntilAsync(frames => frames[^1].States.Take(3).All(car => car.Position.X > -1.8));

        first.Kill();
        await lab.UntilCarsStandAsync();
        var unarmed = await Tool.RunAsync("run", "--resume", cluster.Run, "--lab", file);
        var json = await cluster.Gateway("--resume", cluster.Run, "--lab", file, "--arm").JsonAsync();

        Assert.Contains("the cars were not armed", unarmed.Error);
        Assert.Equal(("arrived", 0, 1), ((string)json["outcome"]!, (int)json["contacts"]!, (int)json["resumes"]!));
        var frames = await cluster.UntilAsync(all => all.Noted(DisruptionKind.Resumed).Any());
        var resumed = frames[frames.Noted(DisruptionKind.Resumed).Single().Tick..];
        Assert.Equal(["node2", "node2", "node2"], resumed.Noted(DisruptionKind.Moved).Take(3).Select(move => move.Cause));
        Assert.Equal(0, (int)(await lab.StopAsync()).Json["contacts"]!);
        Assert.Null(await Recorded.VerifyAsync(cluster.Run));
    }

    private static void AssertTakenOver(List<Frame> frames, string node, int cars)
    {
        var outages = frames.Outages(node);
        Expect.AtLeast(cars, outages.Count);
        Assert.All(outages, outage => Expect.AtMost(0.5, (double)outage.Ticks / ClusterProcesses.Rate));
        Assert.All(outages.Where(outage => outage.Ticks > 0), outage =>
            Assert.Equal(Vec2.Zero, frames[outage.From].Sent[outage.Car])
        );
    }
}
