using SwarmActors.Core.Cues;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Gateways;
using SwarmActors.Gateways.Labs;
using SwarmActors.Gateways.Simulation;
using SwarmActors.Recording.Verdicts;

namespace SwarmActors.Supervisors.Runs;

/// <summary>
/// A run's state between ticks. It outlives the run's actors, so a resumed run can start from the state that verification built.
/// </summary>
internal sealed class RunState(Scenario scenario, IHardware? hardware)
{
    public IBackEnd BackEnd { get; } =
        scenario.Sensing switch
        {
            null => new Simulator(scenario),
            { IsSimulated: true } simulated => new TrackedBackEnd(scenario, simulated, hardware: null),
            var real => new TrackedBackEnd(
                scenario,
                real,
                hardware ?? throw new ArgumentException("Real bodies need hardware.", nameof(hardware))
            ),
        };

    public RunProgress Progress { get; } = new(scenario);

    public RunTotals Totals { get; } = new(scenario);

    public CueDetector Cues { get; } = new(scenario);

    /// <summary>Null unless the run is an episode.</summary>
    public WheelchairContacts? ChairContacts { get; } = scenario.IsEpisode ? new(scenario) : null;

    /// <summary>The scenario with every act so far applied.</summary>
    public Scenario Scenario { get; set; } = scenario;

    public Frame? Newest { get; set; }

    /// <summary>The next tick to begin.</summary>
    public int Tick { get; set; }

    /// <summary>How the newest frame ends the run, if it does.</summary>
    public Outcome? Outcome { get; set; }
}

/// <summary>What a resumed run takes over from its file.</summary>
/// <param name="Note">For the journal: when it was resumed.</param>
internal sealed record ResumedRun(Recording.Journal.JournalExtent Stored, Timing Timing, string Note);
