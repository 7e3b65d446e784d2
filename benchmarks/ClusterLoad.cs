using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Reflection;
using SwarmActors.Clustering.Gateway;
using SwarmActors.Clustering.Security;
using SwarmActors.Clustering.Transport;
using SwarmActors.Clustering.Wire;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Recording.Journal;
using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Clusters;
using SwarmActors.Supervisors.Clocks;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Supervisors.Runs;

namespace SwarmActors.Benchmarks;

/// <summary>
/// A recorded real-time run on three nodes with TLS: this process is the gateway, and two <c>swarm node</c> processes host the
/// cars. The same run in one process comes first, as the baseline.
/// </summary>
internal static class ClusterLoad
{
    private const int Seconds = 60;
    private const double MaxMissedFraction = 0.01;

    /// <returns>Whether under 1% of the deadlines were missed, and no worker lost its cars.</returns>
    public static async Task<bool> ReportAsync(int cars)
    {
        var scenario = new ScenarioSource("cluster", Workload.Of(cars, ticks: Seconds * 100)).Load().Scenario;
        var folder = Directory.CreateTempSubdirectory("swarm-cluster-").FullName;
        var cluster = await InitAsync(folder, nodes: 3);
        Console.WriteLine($"{cars} cars at 100 Hz for {Seconds} s, recorded");
        var singleProcess = await MeasureAsync(
            "one process",
            scenario,
            Path.Combine(folder, "alone.db"),
            gatewayNode: null,
            workers: []
        );

        var (timing, takeOvers) = await MeasureOnAsync(cluster, scenario, folder, isRealTime: true);
        Directory.Delete(folder, recursive: true);
        Console.WriteLine(
            $"The median latency is {timing.MedianLatency / singleProcess.Timing.MedianLatency:0.0} times that of one process."
        );
        return timing.MissedDeadlines < MaxMissedFraction * scenario.LastTick && takeOvers == 0;
    }

    /// <summary>The bytes and the CPU time of each node, for a large run in lockstep on more and more workers.</summary>
    /// <returns>Whether no worker lost its cars.</returns>
    public static async Task<bool> ReportNodesAsync(int cars)
    {
        var scenario = new ScenarioSource("cluster", Workload.Of(cars, ticks: 500)).Load().Scenario;
        var takeOvers = 0;
        foreach (var workers in (int[])[1, 2, 4, 8])
        {
            var folder = Directory.CreateTempSubdirectory("swarm-cluster-").FullName;
            takeOvers += (
                await MeasureOnAsync(await InitAsync(folder, 1 + workers), scenario, folder, isRealTime: false)
            ).TakeOvers;
            Directory.Delete(folder, recursive: true);
        }

        return takeOvers == 0;
    }

    private static async Task<(Timing Timing, int TakeOvers)> MeasureOnAsync(
        ClusterSpec cluster,
        Scenario scenario,
        string folder,
        bool isRealTime
    )
    {
        var workers = cluster.Workers.ToDictionary(
            node => node.Name,
            node => SwarmProcess.Start("node", cluster.Path, "--name", node.Name)
        );
        try
        {
            var version = Assembly
                .LoadFrom(SwarmProcess.Assembly)
                .GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
                .InformationalVersion;
            var credentials = NodeCredentials.Load(cluster, cluster.Gateway, TimeProvider.System);
            await using var gatewayNode = new GatewayNode(
                new NodeIdentity(cluster, credentials, BuildInfo.Of(version, BehaviourCatalogue.BuiltIn), _ => { })
            );
            await gatewayNode.AwaitWorkersAsync(CancellationToken.None);
            return await MeasureAsync(
                $"{cluster.Nodes.Length} nodes",
                scenario,
                Path.Combine(folder, "cluster.db"),
                gatewayNode,
                workers,
                isRealTime
            );
        }
        finally
        {
            foreach (var worker in workers.Values)
                worker.Kill();
        }
    }

    /// <summary>A cluster on loopback, with TLS.</summary>
    public static async Task<ClusterSpec> InitAsync(string folder, int nodes)
    {
        var hosts = string.Join(',', Enumerable.Range(0, nodes).Select(_ => $"127.0.0.1:{FreePort()}"));
        await SwarmProcess.RunAsync("cluster", "init", folder, "--hosts", hosts);
        return ClusterFile.Open(folder);
    }

    private static async Task<(Timing Timing, int TakeOvers)> MeasureAsync(
        string title,
        Scenario scenario,
        string path,
        GatewayNode? gatewayNode,
        Dictionary<string, Process> workers,
        bool isRealTime = true
    )
    {
        using var journal = JournalFile.Create(path);
        await using var engine = await Engine.StartAsync(akka => journal.AddTo(akka));
        await engine.WarmUpAsync(scenario, new RunOptions { Workers = gatewayNode });

        var processes = workers.Prepend(KeyValuePair.Create("gateway", Process.GetCurrentProcess())).ToList();
        var cpuBefore = processes.ConvertAll(each => each.Value.TotalProcessorTime);
        var traffic = gatewayNode?.Traffic;
        var homes = new Homes(scenario.Cars.Length);
        var misses = 0L;
        var options = new RunOptions
        {
            Clock = isRealTime ? new WallClock(TimeProvider.System) : null,
            Record = new RunStarted(RunFormat.Version, "", default, isRealTime, scenario, ""),
            Workers = gatewayNode,
            Watch = (frame, _) =>
            {
                homes.Note(frame);
                misses += frame.Notes.Circumstances.Disruptions.Count(disruption => disruption.Kind == DisruptionKind.Missed);
            },
        };
        var (_, _, tally, timing) = await engine.RunAsync(scenario, options);
        var ticks = (double)tally.Ticks;
        Console.WriteLine(
            $"{title}: {timing.MissedDeadlines / ticks:0.00%} of deadlines and {misses / ticks / scenario.Cars.Length:0.00%} of cars' answers missed; "
                + $"latency p50 {timing.MedianLatency.TotalMilliseconds:0.00} ms, p99 {timing.P99Latency.TotalMilliseconds:0.00} ms; {tally.Contacts} contacts, {homes.TakeOvers} take-overs"
        );
        foreach (var (index, (name, process)) in processes.Index())
        {
            process.Refresh();
            var bytes =
                gatewayNode?.Traffic.TryGetValue(name, out var after) == true && traffic?[name] is { } before
                    ? $", {homes.CarsOn(name)} cars, {(after.Sent - before.Sent) / ticks:N0} bytes in and {(after.Received - before.Received) / ticks:N0} out"
                    : "";
            Console.WriteLine(
                $"  {name,-8} per tick: {(process.TotalProcessorTime - cpuBefore[index]).TotalMilliseconds / ticks:0.00} ms of CPU{bytes}"
            );
        }

        return (timing, homes.TakeOvers);
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
