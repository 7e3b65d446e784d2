using SwarmActors.Core.Faults;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Supervisors.Runs;

/// <summary>
/// How far injected faults put the journal behind, counted in ticks. The real disk has no say in it, so such a run is the
/// same on any machine, and whether it is recorded or not.
/// </summary>
internal sealed class JournalTrouble(TickRate rate)
{
    private const int MostCrashes = 8;

    private readonly BackOff _backOff = new(first: 0.05, MostCrashes);
    private int? _downSince;

    /// <summary>Whether the recorder is waiting to be restarted.</summary>
    public bool IsDown => _downSince is not null;

    /// <summary>Ticks by which the file trails the run.</summary>
    public int Lag { get; private set; }

    public string? Failure { get; private set; }

    /// <summary>Called once in each tick. Gives a note if the recorder is to crash now.</summary>
    public Disruption? Advance(int tick, ImmutableArray<Strike> strikes)
    {
        var (now, crash) = (rate.SecondsIn(tick), (Disruption?)null);
        if (Failure is null && !_backOff.IsResting(now))
        {
            var cause =
                strikes.Has(Parts.Recorder, FaultKind.JournalFailure) ? "an injected failure of the disk"
                : strikes.Has(Parts.Recorder, FaultKind.ActorCrash) ? "an injected crash"
                : null;
            _downSince = cause is null ? null : _downSince ?? tick;
            if (cause is not null)
            {
                _backOff.Crash(now);
                (crash, Failure) = (
                    new Disruption(Parts.Recorder, DisruptionKind.Restarted, cause),
                    _backOff.IsSpent ? cause : null
                );
            }
        }

        Lag = Math.Max(tick - _downSince ?? 0, rate.TicksToCover(strikes.On(Parts.Recorder, FaultKind.JournalSlow)?.Amount ?? 0));
        return crash;
    }
}
