using SwarmActors.Core.Acts;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Runs;

namespace SwarmActors.Supervisors.Runs;

/// <summary>Gathers all the inputs of a tick: what is imposed on it, what people do, the scenario's faults, restarts, and a journal that lags.</summary>
internal sealed class TickInputs(StartRun run, RunState state, ControlLoopSupervisor supervisor, JournalWriter? journalWriter)
{
    private readonly JournalFaultInjector _journal = new(run.Scenario.Rate);
    private readonly int _mostLag = run.Scenario.Rate.TicksWithin(JournalBacklog.MostAheadSeconds);

    private readonly Prompter _prompter = new();
    private FaultPlan _plan = new(state.Scenario);

    // A tick may be asked about many times before it can begin, and begun again after a crash.
    private (int Tick, ImmutableArray<Strike> Strikes, Disruption? Crash, ImmutableArray<Act> Acts) _drawn = (-1, [], null, []);

    public string? JournalFailure => journalWriter?.Failure ?? _journal.Failure;

    /// <summary>Null if the tick cannot begin yet.</summary>
    public (Circumstances Circumstances, ImmutableArray<Strike> Strikes)? For(int tick)
    {
        if (_drawn.Tick != tick)
            Draw(tick);
        if (!supervisor.IsReady || journalWriter?.HasRoomFor(tick, _journal.Lag) == false)
            return null;

        var imposed = run.Options.Impose?.Invoke(tick) ?? Circumstances.Normal;
        if (run.Options.Console is { } operatorConsole)
            imposed = imposed with { IsHalted = operatorConsole.IsHalted };
        if (imposed.Acts != _drawn.Acts)
            imposed = imposed with { Acts = _drawn.Acts };

        if (supervisor.Before(tick, imposed, ToInject(_drawn.Strikes)) is not { } ofSupervisor)
            return null;

        var disruptions = imposed.Disruptions.AddRange(ofSupervisor);
        if (_drawn.Crash is { } crash)
            disruptions = disruptions.Add(crash);

        // Nothing is to be driven that a kill would leave no record of.
        if (_journal.Lag > _mostLag || journalWriter?.IsBehind(tick) == true)
            disruptions = disruptions.Add(new Disruption(Parts.Recorder, DisruptionKind.Missed));
        return (disruptions == imposed.Disruptions ? imposed : imposed with { Disruptions = disruptions }, _drawn.Strikes);
    }

    /// <summary>Those of a tick's strikes that are to be acted out.</summary>
    public ImmutableArray<Strike> ToInject(ImmutableArray<Strike> strikes) =>
        run.Options.IsReplay ? strikes.RemoveAll(strike => strike.Kind.IsOfActors()) : strikes;

    private void Draw(int tick)
    {
        var before = state.Scenario;
        var acts = run.Options.Console?.Take(tick, before, state.Newest) ?? run.Options.Impose?.Invoke(tick).Acts ?? [];
        acts = _prompter.Prompt(before, state.Newest, acts);
        state.Scenario = before.After(acts, tick);
        if ((state.Scenario.Faults, state.Scenario.CarsInPlay) != (before.Faults, before.CarsInPlay))
            _plan = new FaultPlan(state.Scenario);

        var strikes = _plan.At(tick);
        var crash = _journal.Advance(tick, ToInject(strikes));
        journalWriter?.ApplyInjectedFaults(tick, _journal, crash);
        _drawn = (tick, strikes, crash ?? journalWriter?.Crash, acts);
        journalWriter?.Crash = null;
    }
}
