namespace SwarmActors.Supervisors.Clocks;

/// <summary>
/// When to beat in a lab: on a frame that arrives about when a beat is due, so that the tick has the newest poses, and by
/// the timer if none does. Beats keep the run's rate whatever the tracker's is. Times are seconds.
/// </summary>
public sealed class FrameSchedule(double period)
{
    // As shares of a period: how near to its due time a frame counts, and how far each such frame draws the beats its way.
    // The second is several times what two quartz clocks differ by.
    private const double Near = 0.3;
    private const double Pull = 0.001;

    private double _dueLast;
    private double _last;
    private bool _isInPhase;

    public double TimerAt => Math.Max(Due, _last + Near * period) + Near * period;

    private double Due => _dueLast + period;

    /// <summary>If this is a beat, how many were slept through before it.</summary>
    public int? OnFrame(double now)
    {
        if (now < _last + (1 - 2 * Near) * period || (_isInPhase && now < Due - Near * period))
            return null;
        var skipped = Beat(now);
        _dueLast = _isInPhase ? _dueLast + Math.Clamp(now - _dueLast, -Pull * period, Pull * period) : now;
        _isInPhase = true;
        return skipped;
    }

    /// <inheritdoc cref="OnFrame"/>
    public int? OnTimer(double now) => now < TimerAt ? null : Beat(now);

    private int Beat(double now)
    {
        var skipped = Math.Max(0, (int)((now - Due) / period + Near));
        (_dueLast, _last) = (Due + skipped * period, now);
        return skipped;
    }
}
