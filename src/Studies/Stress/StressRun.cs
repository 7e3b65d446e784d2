using MessagePack;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Recording.Journal;
using SwarmActors.Scenarios.Stress;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Supervisors.Runs;
using SwarmActors.Supervisors.Verification;

namespace SwarmActors.Studies.Stress;

/// <summary>How one run of a stress test went.</summary>
/// <param name="Violation">The first, if there was any.</param>
/// <param name="Recovery">Seconds from the faults' end until the last pedestrian reached a goal.</param>
[MessagePackObject]
public sealed record StressRun(
    [property: Key(0)] Tally Tally,
    [property: Key(1)] Violation? Violation,
    [property: Key(2)] double? Recovery
)
{
    /// <summary>Whether it took the hardware path, through a virtual lab.</summary>
    [Key(3)]
    public bool IsInLab { get; init; }

    /// <summary>Whether it had any <see cref="SafetyInvariantChecker.ShutInCars"/>.</summary>
    [Key(4)]
    public bool HasShutInCar { get; init; }

    /// <param name="engine">It must have the <see cref="MemoryJournal"/>.</param>
    /// <param name="lab">Null unless the run takes the hardware path.</param>
    internal static async Task<StressRun> OfAsync(
        Engine engine,
        Scenario scenario,
        StressLab? lab,
        BehaviourCatalogue behaviours,
        CancellationToken stop
    )
    {
        var checker = new SafetyInvariantChecker(scenario);
        var id = Guid.NewGuid().ToString("N");
        // After that, the run goes on only until every pedestrian has reached a goal.
        var least = scenario.Rate.TicksToCover(StressScenario.Seconds);
        var isOver = false;
        var options = new RunOptions
        {
            Behaviours = behaviours,
            Record = new RunStarted(RunFormat.Version, "", default, RealTime: false, scenario, ""),
            JournalId = id,
            Hardware = lab?.Hardware,
            Impose = _ => isOver ? new Circumstances(Stop: true, []) : Circumstances.Normal,
            Watch = (frame, _) =>
            {
                checker.Note(lab?.WithTruth(frame) ?? frame);
                isOver |= checker.Violations.Count > 0 || (frame.Tick >= least && checker.IsSatisfied);
            },
        };
        var summary = await engine.RunAsync(scenario, options, stop);
        var events = MemoryJournal.Take(id).ToList();
        stop.ThrowIfCancellationRequested();

        checker.Conclude(summary);
        var hole =
            summary.Reason is null && !IsWhole(events, summary)
                ? new Violation(4, summary.Tally.Ticks, "the journal is not whole")
                : null;
        return new StressRun(summary.Tally, checker.Violations.FirstOrDefault() ?? hole, checker.Recovery)
        {
            IsInLab = lab is not null,
            HasShutInCar = checker.ShutInCars.Count > 0,
        };
    }

    private static bool IsWhole(List<IRunEvent> events, RunSummary summary)
    {
        if (events is not [RunStarted, .. var middle, RunEnded end] || end.Summary.Tally != summary.Tally)
            return false;
        var next = 0;
        foreach (var stored in middle)
            next = stored is TicksRecorded batch && batch.FirstTick == next ? batch.LastTick + 1 : -1;
        return next == summary.Tally.Ticks + 1;
    }
}
