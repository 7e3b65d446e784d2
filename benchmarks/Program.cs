using System.Globalization;
using SwarmActors.Benchmarks;
using SwarmActors.Benchmarks.Kernels;

var isMet = args switch
{
    [] => await Throughput.ReportAsync() & await ToolSpeed.ReportAsync() & Kernels.Report(),
    ["throughput"] => await Throughput.ReportAsync(),
    ["tool"] => await ToolSpeed.ReportAsync(),
    ["kernels"] => Kernels.Report(),
    ["latency"] => await LabLatency.ReportAsync(),
    ["cluster", ..] => await ClusterLoad.ReportAsync(cars: ArgumentOr(300)),
    ["nodes", ..] => await ClusterLoad.ReportNodesAsync(cars: ArgumentOr(3000)),
    ["dashboard"] => await DashboardSpeed.ReportAsync(),
    ["sweep"] => await SweepSpeed.ReportAsync(),
    ["workers"] => await ClusterScaling.ReportSweepAsync(),
    ["soak", ..] => await Soak.ReportAsync(minutes: ArgumentOr(30)),
    _ => (bool?)null,
};
if (isMet is null)
{
    Console.Error.WriteLine(
        "Name one of throughput, tool, kernels, latency, cluster [CARS], nodes [CARS], dashboard, sweep, workers and soak [MINUTES], or none for the first three."
    );
}

return isMet switch
{
    true => 0,
    false => 1,
    null => 2,
};

int ArgumentOr(int fallback) => args is [_, var given] ? int.Parse(given, CultureInfo.InvariantCulture) : fallback;
