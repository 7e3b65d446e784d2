using SwarmActors.Recording.Journal;
using SwarmActors.Recording.Playback;
using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Stress;
using SwarmActors.Supervisors.Clocks;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Supervisors.Runs;
using SwarmActors.Supervisors.Verification;

namespace SwarmActors.Benchmarks;

/// <summary>A long recorded run in real time, with 50 cars, a hostile rider and a random fault every few seconds.</summary>
internal static class Soak
{
    private const int FaultsPerMinute = 20;
    private const int HeapSamples = 10;

    // The most that the heap may grow from the second sample to the last, as a fraction. The first is taken during warm-up.
    private const double MaxHeapGrowth = 0.1;

    /// <returns>Whether no safety invariant was violated, memory stayed flat, and the journal verifies.</returns>
    public static async Task<bool> ReportAsync(int minutes)
    {
        var seconds = 60 * minutes;
        var source = new ScenarioSource(
            "soak",
            $"{{duration: {seconds}, arena: {{width: 10, height: 10}}, wheelchair: {{start: [0, 0], speed: 1, chase: {seconds}}}, crowds: [{{count: 50, goals: random}}]}}"
        );
        var faults = new RandomFaults(source.Load().Scenario, seed: 1).Write(FaultsPerMinute * minutes, seconds, mayPark: false);
        var scenario = source.Load([$"faults={faults}"]).Scenario;
        var folder = Directory.CreateTempSubdirectory("swarm-soak-");
        var checker = new SafetyInvariantChecker(scenario);
        var heaps = new List<long>();
        var path = Path.Combine(folder.FullName, "soak.db");

        Console.WriteLine("minute   heap, MB   working set, MB");
        using (var journal = JournalFile.Create(path))
        {
            await using var engine = await Engine.StartAsync(akka => journal.AddTo(akka));
            var options = new RunOptions
            {
                Clock = new WallClock(TimeProvider.System),
                Record = new RunStarted(RunFormat.Version, "", default, RealTime: true, scenario, ""),
                Watch = (frame, _) =>
                {
                    checker.Note(frame);
                    if (frame.Tick == 0 || frame.Tick % (scenario.LastTick / HeapSamples) != 0)
                        return;
                    heaps.Add(GC.GetTotalMemory(forceFullCollection: true));
                    Console.WriteLine(
                        $"{scenario.Rate.SecondsIn(frame.Tick) / 60,6:0.#}{heaps[^1] / 1e6,11:0.00}{Environment.WorkingSet / 1e6,18:0}"
                    );
                },
            };
            var (outcome, reason, tally, timing) = await engine.RunAsync(scenario, options);
            Console.WriteLine(
                $"{outcome} {reason}: {scenario.Faults.Length} faults struck {tally.Strikes:N0} times; {tally.Restarts:N0} restarts, {tally.Parked} parked, "
                    + $"{tally.GoalsPassed:N0} goals, {tally.Contacts} at-fault contacts, {timing.MissedDeadlines:N0} missed deadlines in {timing.LoopSeconds:0} s"
            );
        }

        checker.Violations.ForEach(Console.WriteLine);
        Divergence? divergence;
        await using (var engine = await Engine.StartAsync())
        using (var run = RecordedRun.Open(path))
            divergence = await RunVerifier.VerifyAsync(engine, run);
        Console.WriteLine(
            $"The journal has {new FileInfo(path).Length / 1e6:0} MB, and {(divergence is null ? "verifies" : $"does not verify: {divergence}")}."
        );
        folder.Delete(recursive: true);
        return heaps.Count == HeapSamples
            && heaps[^1] <= (1 + MaxHeapGrowth) * heaps[1]
            && divergence is null
            && checker.Violations.Count == 0;
    }
}
