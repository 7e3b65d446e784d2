namespace SwarmActors.Supervisors.Clocks;

/// <summary>
/// When to beat in a lab: on a frame that arrives about when a beat is due, so that the tick has the newest poses, and by
/// the timer if none does. Beats keep the run's rate whatever the tracker's is. Times are seconds.
/// </summary>
public sealed class FrameSchedule(double period)
{
    // The share of a period within which a frame counts as on time.
    private const double Near = 0.3;

    // The share of its error by which a frame draws the beats its way. All such shifts together may come to one period,
    // and to this share of the time so far, which is several times what two quartz clocks differ by.
    private const double Pull = 0.1;
    private const double Drift = 5e-4;

    private long _beats;
    private double _shift;
    private double _last;
    private bool _wasByFrame;

    public double TimerAt => Math.Max(Due, _last + Near * period) + Near * period;

    private double Due => (_beats + 1) * period + _shift;

    /// <summary>If this is a beat, how many were slept through before it.</summary>
    public int? OnFrame(double now)
    {
        var isBeat = now >= Math.Max(Due - Near * period, _last + (1 - 2 * Near) * period);
        var skipped = isBeat ? Beat(now) : (int?)null;

        // A tracker that is faster than the run also sends frames between the beats, and those are left alone.
        if (isBeat || !_wasByFrame)
        {
            _shift = Math.Clamp(
                _shift + Pull * Math.IEEERemainder(now - Due, period),
                -period - Drift * now,
                period + Drift * now
            );
        }
        _wasByFrame |= isBeat;
        return skipped;
    }

    /// <inheritdoc cref="OnFrame"/>
    public int? OnTimer(double now)
    {
        if (now < TimerAt)
            return null;
        _wasByFrame = false;
        return Beat(now);
    }

    private int Beat(double now)
    {
        var skipped = Math.Max(0, (int)((now - Due) / period + Near));
        _beats = _beats + skipped + 1;
        _last = now;
        return skipped;
    }
}
