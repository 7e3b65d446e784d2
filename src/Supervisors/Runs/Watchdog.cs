using Akka.Actor;
using SwarmActors.Agents.Neighbourhood;

namespace SwarmActors.Supervisors.Runs;

/// <summary>
/// Detects a tick that does not finish. It counts its own checks instead of reading a clock, so a laptop that has slept does not
/// trigger it.
/// </summary>
internal sealed class Watchdog(TimeProvider time, IActorRef run)
{
    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(5);

    // A real-time tick ends a moment after its deadline, whatever the bodies do.
    private static readonly TimeSpan MaxPastDeadline = TimeSpan.FromSeconds(5);

    // A tick without a deadline waits for every body and plan. So the gateway is asked at intervals what it waits for, and must
    // answer.
    private static readonly TimeSpan ProgressCheckInterval = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan MaxSilence = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan MaxPlanTime = TimeSpan.FromMinutes(5);

    private readonly ITimer _timer = time.CreateTimer(
        _ => run.Tell(new WatchdogDue(), ActorRefs.NoSender),
        null,
        CheckInterval,
        Timeout.InfiniteTimeSpan
    );

    private int? _tick;

    // For how long that tick has been under way, and when within it the last answer and the last plan came.
    private TimeSpan _waited;
    private TimeSpan _answeredAt;
    private (long Made, TimeSpan Since)? _planner;

    /// <summary>Whether the gateway is to be sent a <see cref="CheckProgress"/> after this check.</summary>
    public bool IsProgressCheckDue => _waited > TimeSpan.Zero && _waited.Ticks % ProgressCheckInterval.Ticks == 0;

    /// <summary>Makes one check. Returns a message that says what has hung, or null if nothing has.</summary>
    /// <param name="tick">Null between ticks.</param>
    public string? Check(int? tick, bool isPastDeadline)
    {
        // The timer is restarted only here, so that its messages cannot pile up in the mailbox of a run that is itself blocked.
        _timer.Change(CheckInterval, Timeout.InfiniteTimeSpan);
        if (tick is null || tick != _tick)
        {
            _tick = tick;
            _waited = TimeSpan.Zero;
            _answeredAt = TimeSpan.Zero;
            _planner = null;
            return null;
        }

        _waited += CheckInterval;
        if ((isPastDeadline && _waited >= MaxPastDeadline) || _waited - _answeredAt >= MaxSilence)
            return $"the gateway or the neighbourhood hung in tick {tick}";
        return _waited - _planner?.Since >= MaxPlanTime
            ? $"the planner finished no plan for {MaxPlanTime.TotalMinutes} minutes in tick {tick}. Give it a smaller map or fewer samples"
            : null;
    }

    public void OnStillWaiting(StillWaiting answer)
    {
        if (answer.Tick != _tick)
            return;
        _answeredAt = _waited;
        if (answer.PlansMade != _planner?.Made)
            _planner = answer.PlansMade is { } made ? (made, _waited) : null;
    }

    public void Stop() => _timer.Dispose();
}
