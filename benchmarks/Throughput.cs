using SwarmActors.Scenarios;
using SwarmActors.Supervisors.Hosting;

namespace SwarmActors.Benchmarks;

/// <summary>Car-steps per second of the whole engine, beside the bare-messaging floor of the same actor system.</summary>
internal static class Throughput
{
    private const double Target = 0.15;
    private const int TargetCars = 1000;
    private const string Workload = "pedestrian";
    private const int Rounds = 5;
    private const int StepsPerRound = 2_000_000;

    /// <returns>Whether the target was met.</returns>
    public static async Task<bool> ReportAsync(Engine engine)
    {
        Console.WriteLine(
            $"{Environment.ProcessorCount} cores, .NET {Environment.Version}. Medians of {Rounds} rounds, floor and engine in turn."
        );
        PrintRow("behaviour", "cars", "floor, M steps/s", "engine, M steps/s", "ratio (range)");
        var ratio = await RowAsync(engine, Workload, TargetCars);
        await RowAsync(engine, Workload, 16 * TargetCars);
        await RowAsync(engine, "wheelchair-crowd", TargetCars);
        Console.WriteLine($"Target: {Target} of the floor in the first row. {(ratio >= Target ? "Met" : "MISSED")}.");
        return ratio >= Target;
    }

    private static async Task<double> RowAsync(Engine engine, string behaviour, int cars)
    {
        var ticks = StepsPerRound / cars;
        var rounds = new List<(double Floor, double Engine)>();
        for (var round = 0; round <= Rounds; round++)
        {
            rounds.Add(
                (
                    await MessagingFloor.StepsPerSecondAsync(engine.System, cars, ticks),
                    await StepsPerSecondAsync(engine, behaviour, cars, ticks)
                )
            );
        }

        rounds.RemoveAt(0); // It paid for compilation.

        var ratios = rounds.Select(round => round.Engine / round.Floor).ToList();
        var (floor, speed) = (Median(rounds.Select(round => round.Floor)), Median(rounds.Select(round => round.Engine)));
        var spread = $"{Median(ratios):0.00} ({ratios.Min():0.00} to {ratios.Max():0.00})";
        PrintRow(behaviour, $"{cars}", $"{floor / 1e6:0.00}", $"{speed / 1e6:0.00}", spread);
        return Median(ratios);
    }

    /// <summary>
    /// A square with a car for every two square metres, roaming at 1 m/s, with the guard on and nothing recorded.
    /// </summary>
    private static async Task<double> StepsPerSecondAsync(Engine engine, string behaviour, int cars, int ticks)
    {
        var side = Math.Sqrt(2.0 * cars);
        var text = $$"""
            duration: {{ticks / 100.0}}
            arena: {width: {{side}}, height: {{side}}}
            crowds: [{count: {{cars}}, goals: random, speed: 1, behaviour: {{behaviour}} }]
            """;
        var summary = await engine.RunAsync(new ScenarioSource("crowd.yaml", text).Load().Scenario);
        if (summary.Tally.Ticks != ticks || summary.Tally.Contacts > 0)
            throw new InvalidOperationException($"The run went wrong: {summary}");
        return (double)cars * ticks / summary.Timing.LoopSeconds;
    }

    private static void PrintRow(params string[] cells) =>
        Console.WriteLine(string.Concat(cells.Select(cell => cell.PadRight(20))));

    private static double Median(IEnumerable<double> values) => values.Order().ElementAt(Rounds / 2);
}
