using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using SwarmActors.Agents.Neighbourhood;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Runs;
using SwarmActors.Gateways.Labs;
using SwarmActors.Recording.Journal;
using SwarmActors.Supervisors.Clocks;

namespace SwarmActors.Supervisors.Runs;

/// <summary>How to run a scenario. The default is lockstep, unrecorded and undisturbed.</summary>
public sealed record RunOptions
{
    /// <summary>Null for lockstep, which waits for every body and runs as fast as it can.</summary>
    public IClock? Clock { get; init; }

    /// <summary>The first event of the run's journal; null to record nothing.</summary>
    public RunStarted? Record { get; init; }

    /// <summary>Distinguishes runs that share a journal. A run with its own file keeps the default.</summary>
    public string JournalId { get; init; } = RunFormat.PersistenceId;

    public BehaviourCatalogue Behaviours { get; init; } = BehaviourCatalogue.BuiltIn;

    /// <summary>The devices, for a scenario that has real bodies.</summary>
    public IHardware? Hardware { get; init; }

    /// <summary>The nodes that host the cars; null to have them all in this process.</summary>
    public ICluster? Workers { get; init; }

    public IOperatorConsole? Console { get; init; }

    /// <summary>For an episode, unless it is a replay: where its controller's commands come from.</summary>
    public RunStepper? Stepper { get; init; }

    /// <summary>Given a tick, returns the stops, misses, restarts and acts to impose on it.</summary>
    public Func<int, Circumstances>? Impose { get; init; }

    /// <summary>
    /// Whether <see cref="Impose"/> already holds the results of the faults in actors, so that they are not injected again.
    /// </summary>
    public bool IsReplay { get; init; }

    /// <summary>Called with each frame in order, and the totals so far. The run waits for it, so it must be quick.</summary>
    public Action<Frame, Tally>? Watch { get; init; }

    /// <summary>Tells where the run's token was cancelled from, once it has been.</summary>
    public Func<StopSource> EndedBy { get; init; } = () => StopSource.None;

    /// <summary>It is called between ticks, so it must not block.</summary>
    public ILogger Logger { get; init; } = NullLogger.Instance;

    internal bool IsRealTime => Clock is not null;

    /// <summary>Null to start at tick 0 with a state of the run's own.</summary>
    internal RunState? State { get; init; }

    /// <summary>The run ends before this tick begins, with its cars as they are.</summary>
    internal int? PauseAt { get; init; }

    /// <summary>Null unless the run is resumed.</summary>
    internal ResumedRun? Resumed { get; init; }
}
