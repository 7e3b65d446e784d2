using System.Globalization;
using SwarmActors.Benchmarks;
using SwarmActors.Supervisors.Hosting;

#if DEBUG
Console.Error.WriteLine("This is a debug build, so the figures are too low. Add -c Release.");
#endif

if (args is ["latency"])
    return await LabLatency.ReportAsync() ? 0 : 1;
if (args is ["cluster", .. var cars])
    return await ClusterLoad.ReportAsync(cars is [var count] ? int.Parse(count, CultureInfo.InvariantCulture) : 300) ? 0 : 1;

if (args is ["dashboard"])
    return await DashboardSpeed.ReportAsync() ? 0 : 1;

if (args is ["sweep"])
    return await SweepSpeed.ReportAsync() ? 0 : 1;

if (args is ["soak", .. var minutes])
    return await Soak.ReportAsync(minutes is [var given] ? int.Parse(given, CultureInfo.InvariantCulture) : 30) ? 0 : 1;

await using var engine = await Engine.StartAsync();
return await Throughput.ReportAsync(engine) ? 0 : 1;
