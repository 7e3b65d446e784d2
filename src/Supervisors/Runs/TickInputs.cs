using SwarmActors.Core.Acts;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Runs;

namespace SwarmActors.Supervisors.Runs;

/// <summary>
/// Gathers a tick's inputs: imposed circumstances, the operator's acts, a controller's command, the scenario's faults, restarts and the
/// journal's lag.
/// </summary>
internal sealed class TickInputs(StartRun run, RunState state, ControlLoopSupervisor supervisor, JournalWriter? journalWriter)
{
    private readonly JournalFaultInjector _journalFaults = new(run.Scenario.Rate);
    private readonly int _maxLagTicks = run.Scenario.Rate.TicksWithin(JournalBacklog.MaxAheadSeconds);

    private readonly Prompter _prompter = new();
    private FaultPlan _faultPlan = new(state.Scenario);

    // Computed once for each tick, because TryGather may be called many times before a tick can begin, and again after a crash.
    private (int Tick, ImmutableArray<Strike> Strikes, Disruption? Crash, ImmutableArray<Act> Acts) _prepared = (
        -1,
        [],
        null,
        []
    );

    public string? JournalFailure => journalWriter?.Failure ?? _journalFaults.Failure;

    /// <summary>Null if the tick cannot begin yet.</summary>
    public (Circumstances Circumstances, ImmutableArray<Strike> Strikes)? TryGather(int tick)
    {
        var command = run.Options.Stepper?.CommandFor(tick);
        if (run.Options.Stepper is not null && command is null)
            return null;
        if (_prepared.Tick != tick)
            Prepare(tick);
        if (!supervisor.IsReady || journalWriter?.HasRoomFor(tick, _journalFaults.Lag) == false)
            return null;

        var imposed = run.Options.Impose?.Invoke(tick) ?? Circumstances.Normal;
        if (run.Options.Console is { } operatorConsole)
            imposed = imposed with { IsHalted = operatorConsole.IsHalted };
        if (command is not null)
            imposed = imposed with { ControllerCommand = command };
        if (imposed.Acts != _prepared.Acts)
            imposed = imposed with { Acts = _prepared.Acts };

        if (supervisor.BeforeTick(tick, imposed, ToInject(_prepared.Strikes)) is not { } supervisorDisruptions)
            return null;

        var disruptions = imposed.Disruptions.AddRange(supervisorDisruptions);
        if (_prepared.Crash is { } crash)
            disruptions = disruptions.Add(crash);

        // The cars are braked while the journal is behind, so that killing the process cannot leave motion unrecorded.
        if (_journalFaults.Lag > _maxLagTicks || journalWriter?.IsBehind(tick) == true)
            disruptions = disruptions.Add(new Disruption(Parts.Recorder, DisruptionKind.Missed));
        return (disruptions == imposed.Disruptions ? imposed : imposed with { Disruptions = disruptions }, _prepared.Strikes);
    }

    /// <summary>The strikes to inject. A replay leaves out those in actors, whose results it imposes instead.</summary>
    public ImmutableArray<Strike> ToInject(ImmutableArray<Strike> strikes) =>
        run.Options.IsReplay ? strikes.RemoveAll(strike => strike.Kind.IsOfActors()) : strikes;

    private void Prepare(int tick)
    {
        var before = state.Scenario;
        var acts = run.Options.Console?.Take(tick, before, state.Newest) ?? run.Options.Impose?.Invoke(tick).Acts ?? [];
        acts = state.Cues.Detect(before, tick, state.Newest, _prompter.Prompt(before, state.Newest, acts));
        state.Scenario = before.After(acts, tick);
        if ((state.Scenario.Faults, state.Scenario.CarsInPlay) != (before.Faults, before.CarsInPlay))
            _faultPlan = new FaultPlan(state.Scenario);

        var strikes = _faultPlan.At(tick);
        var crash = _journalFaults.Advance(tick, ToInject(strikes));
        journalWriter?.ApplyInjectedFaults(tick, _journalFaults, crash);
        _prepared = (tick, strikes, crash ?? journalWriter?.Crash, acts);
        journalWriter?.Crash = null;
    }
}
