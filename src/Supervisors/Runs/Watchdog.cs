using Akka.Actor;
using SwarmActors.Agents.Neighbourhood;

namespace SwarmActors.Supervisors.Runs;

/// <summary>Notices a tick that does not finish. It counts its rounds and not the time, so a laptop that has slept trips nothing.</summary>
internal sealed class Watchdog(TimeProvider time, IActorRef run)
{
    private static readonly TimeSpan Round = TimeSpan.FromSeconds(5);

    // A real-time tick ends a moment after its deadline, whatever the bodies do.
    private static readonly TimeSpan PastDeadline = TimeSpan.FromSeconds(5);

    // A tick without a deadline waits for every body and plan. So it is asked what it waits for, and must answer.
    private static readonly TimeSpan CheckProgressEvery = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan LongestPlan = TimeSpan.FromMinutes(5);

    private readonly ITimer _timer = time.CreateTimer(
        _ => run.Tell(new WatchdogDue(), ActorRefs.NoSender),
        null,
        Round,
        Timeout.InfiniteTimeSpan
    );

    private int? _tick;

    // For how long that tick has been under way, and when within it the last answer and the last plan came.
    private TimeSpan _waited;
    private TimeSpan _answeredAt;
    private (long Made, TimeSpan Since)? _planner;

    /// <summary>Whether the gateway is to be sent a <see cref="CheckProgress"/> in this round.</summary>
    public bool IsProgressCheckDue => _waited > TimeSpan.Zero && _waited.Ticks % CheckProgressEvery.Ticks == 0;

    /// <summary>Takes one round, and says what has hung; null if nothing has.</summary>
    /// <param name="tick">Null between ticks.</param>
    public string? Check(int? tick, bool isPastDeadline)
    {
        // Set again only here, so that rounds cannot pile up in the mailbox of a run that is itself held up.
        _timer.Change(Round, Timeout.InfiniteTimeSpan);
        if (tick is null || tick != _tick)
        {
            _tick = tick;
            _waited = _answeredAt = TimeSpan.Zero;
            _planner = null;
            return null;
        }

        _waited += Round;
        if ((isPastDeadline && _waited >= PastDeadline) || _waited - _answeredAt >= LongestSilence)
            return $"the gateway or the neighbourhood hung in tick {tick}";
        return _waited - _planner?.Since >= LongestPlan
            ? $"the planner finished no plan for {LongestPlan.TotalMinutes} minutes in tick {tick}. Give it a smaller map or fewer samples"
            : null;
    }

    public void Take(StillWaiting answer)
    {
        if (answer.Tick != _tick)
            return;
        _answeredAt = _waited;
        if (answer.PlansMade != _planner?.Made)
            _planner = answer.PlansMade is { } made ? (made, _waited) : null;
    }

    public void Stop() => _timer.Dispose();
}
