using Akka.Actor;

namespace SwarmActors.Supervisors.Runs;

/// <summary>Notices a tick that does not finish. It counts its rounds and not the time, so a laptop that has slept trips nothing.</summary>
internal sealed class Watchdog(TimeProvider time, IActorRef run)
{
    private static readonly TimeSpan Round = TimeSpan.FromSeconds(5);

    private readonly ITimer _timer = time.CreateTimer(
        _ => run.Tell(new WatchdogDue(), ActorRefs.NoSender),
        null,
        Round,
        Timeout.InfiniteTimeSpan
    );
    private int? _tick;
    private int _rounds;

    /// <summary>For how long, at the least, this same tick has been under way.</summary>
    /// <param name="tick">Null between ticks.</param>
    public TimeSpan Look(int? tick)
    {
        // Wound up only here, so that rounds cannot pile up in the mailbox of a run that is itself held up.
        _timer.Change(Round, Timeout.InfiniteTimeSpan);
        (_rounds, _tick) = (tick is not null && tick == _tick ? _rounds + 1 : 0, tick);
        return _rounds * Round;
    }

    public void Stop() => _timer.Dispose();
}
