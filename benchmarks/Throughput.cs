using SwarmActors.Scenarios;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Supervisors.Runs;

namespace SwarmActors.Benchmarks;

/// <summary>
/// Car-steps per second of the whole engine once it is compiled, beside the bare-messaging floor of the same actor system.
/// </summary>
internal static class Throughput
{
    private const int Rounds = 5;

    /// <returns>Whether every target was met.</returns>
    public static async Task<bool> ReportAsync()
    {
        Console.WriteLine(
            $"{Environment.ProcessorCount} cores, .NET {Environment.Version}. Medians of {Rounds} rounds, floor and engine in turn."
        );
        await using var engine = await Engine.StartAsync();
        await MeasureAsync(engine, cars: 1000, ticks: 3000);
        var small = await RowAsync(engine, cars: 1000, ticks: 3000);
        var large = await RowAsync(engine, cars: 10_000, ticks: 400);
        var huge = await MeasureAsync(engine, cars: 100_000, ticks: 200);
        Console.WriteLine($"100,000 cars, once: {huge.StepsPerSecond / 1e6:0.00} M steps/s");
        return small.IsMet
            & large.IsMet
            & Workload.AtMost(2, large.StepsPerSecond / huge.StepsPerSecond, "cost of a step at 100,000 over that at 10,000");
    }

    private static async Task<(double StepsPerSecond, bool IsMet)> RowAsync(Engine engine, int cars, int ticks)
    {
        var rounds = new List<(double Floor, (double StepsPerSecond, double Bytes) Engine)>();
        for (var round = 0; round < Rounds; round++)
        {
            rounds.Add(
                (await MessagingFloor.StepsPerSecondAsync(engine.System, cars, ticks), await MeasureAsync(engine, cars, ticks))
            );
        }

        var speeds = rounds.ConvertAll(round => round.Engine.StepsPerSecond / 1e6);
        Console.WriteLine(
            $"{cars:N0} cars: {speeds.Median():0.00} M steps/s ({speeds.Min():0.00} to {speeds.Max():0.00}); the floor {rounds.Select(round => round.Floor / 1e6).Median():0.00}"
        );
        return (
            speeds.Median() * 1e6,
            Workload.AtLeast(0.35, rounds.Select(round => round.Engine.StepsPerSecond / round.Floor).Median(), "  over the floor")
                & Workload.AtMost(100, rounds.Select(round => round.Engine.Bytes).Median(), "  bytes allocated for a step")
        );
    }

    /// <summary>The bytes are those of the run's second half, by when every car has been made.</summary>
    private static async Task<(double StepsPerSecond, double Bytes)> MeasureAsync(Engine engine, int cars, int ticks)
    {
        var allocated = new List<long>();
        var options = new RunOptions
        {
            Watch = (frame, _) =>
            {
                if (frame.Tick == ticks / 2 || frame.Tick == ticks)
                    allocated.Add(GC.GetTotalAllocatedBytes(precise: true));
            },
        };
        var summary = await engine.RunAsync(new ScenarioSource("crowd.yaml", Workload.Of(cars, ticks)).Load().Scenario, options);
        return summary.Tally is { Contacts: 0 } && allocated is [var half, var whole]
            ? ((double)cars * ticks / summary.Timing.LoopSeconds, 2.0 * (whole - half) / cars / ticks)
            : throw new InvalidOperationException($"The run went wrong: {summary}");
    }
}
