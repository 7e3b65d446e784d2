using SwarmActors.Core.Faults;
using SwarmActors.Core.Runs;

namespace SwarmActors.Supervisors.Runs;

/// <summary>Gathers all that befalls a tick: what is imposed on it, the scenario's faults, restarts, and a journal that lags.</summary>
internal sealed class Misfortunes(StartRun run, Crew crew, Scribe? scribe)
{
    private readonly FaultPlan _plan = new(run.Scenario);
    private readonly JournalTrouble _journal = new(run.Scenario.Rate);
    private readonly int _mostLag = run.Scenario.Rate.TicksWithin(Backlog.MostAheadSeconds);

    // A tick may be asked about many times before it can begin, and begun again after a crash.
    private (int Tick, ImmutableArray<Strike> Strikes, Disruption? Crash) _drawn = (-1, [], null);

    public string? JournalFailure => scribe?.Failure ?? _journal.Failure;

    /// <summary>Null if the tick cannot begin yet.</summary>
    public (Circumstances Circumstances, ImmutableArray<Strike> Strikes)? For(int tick)
    {
        if (_drawn.Tick != tick)
            Draw(tick);
        if (!crew.IsReady || scribe?.HasRoomFor(tick, _journal.Lag) == false)
            return null;

        var imposed = run.Options.Impose?.Invoke(tick) ?? Circumstances.Normal;
        if (crew.Before(tick, imposed, ToInject(_drawn.Strikes)) is not { } ofCrew)
            return null;

        // Nothing is to be driven that a kill would leave no record of.
        var disruptions = imposed.Disruptions.AddRange(ofCrew);
        if (_drawn.Crash is { } crash)
            disruptions = disruptions.Add(crash);
        if (_journal.Lag > _mostLag || scribe?.IsBehind(tick) == true)
            disruptions = disruptions.Add(new Disruption(Parts.Recorder, DisruptionKind.Missed));
        return (disruptions == imposed.Disruptions ? imposed : imposed with { Disruptions = disruptions }, _drawn.Strikes);
    }

    /// <summary>Those of a tick's strikes that are to be acted out.</summary>
    public ImmutableArray<Strike> ToInject(ImmutableArray<Strike> strikes) =>
        run.Options.IsReplay ? strikes.RemoveAll(strike => strike.Kind.IsOfActors()) : strikes;

    private void Draw(int tick)
    {
        var strikes = _plan.At(tick);
        var crash = _journal.Advance(tick, ToInject(strikes));
        scribe?.Suffer(tick, _journal, crash);
        _drawn = (tick, strikes, crash ?? scribe?.Crash);
        scribe?.Crash = null;
    }
}
