using SwarmActors.Core.Faults;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Supervisors.Runs;

/// <summary>
/// Computes how many ticks the injected faults put the journal behind. It ignores the real disk, so such a run is the same on any
/// machine, and whether it is recorded or not.
/// </summary>
internal sealed class JournalFaultInjector(TickRate rate)
{
    private readonly BackOff _backOff = NewBackOff();

    /// <summary>The tick since which the recorder has been waiting to be restarted, if it is.</summary>
    public int? DownSince { get; private set; }

    /// <summary>Ticks by which the file trails the run.</summary>
    public int Lag { get; private set; }

    public string? Failure { get; private set; }

    /// <summary>The recorder's back-off, for injected and real failures alike. Its delays add up to six seconds.</summary>
    public static BackOff NewBackOff() => new(first: 0.05, mostCrashes: 8);

    /// <summary>Called once in each tick. Returns a disruption if the recorder is to crash now.</summary>
    public Disruption? Advance(int tick, ImmutableArray<Strike> strikes)
    {
        var now = rate.SecondsIn(tick);
        Disruption? crash = null;
        if (Failure is null && !_backOff.IsResting(now))
        {
            var cause =
                strikes.Has(Parts.Recorder, FaultKind.JournalFailure) ? "an injected failure of the disk"
                : strikes.Has(Parts.Recorder, FaultKind.ActorCrash) ? "an injected crash"
                : null;
            DownSince = cause is null ? null : DownSince ?? tick;
            if (cause is not null)
            {
                _backOff.Crash(now);
                crash = new Disruption(Parts.Recorder, DisruptionKind.Restarted, cause);
                Failure = _backOff.IsSpent ? cause : null;
            }
        }

        Lag = Math.Max(tick - DownSince ?? 0, rate.TicksToCover(strikes.On(Parts.Recorder, FaultKind.JournalSlow)?.Amount ?? 0));
        return crash;
    }
}
