namespace SwarmActors.Supervisors.Clocks;

/// <summary>
/// When to beat in a lab: on a frame that arrives about when a beat is due, so that the tick has the newest poses, and by
/// the timer if none does. Beats keep the run's rate whatever the tracker's is. Times are seconds.
/// </summary>
public sealed class FrameSchedule(double period)
{
    // The share of a period within which a frame counts as on time.
    private const double Tolerance = 0.3;

    // Each frame shifts the beats towards itself by PhaseGain times its timing error. The total shift is limited to one period
    // plus MaxDrift times the elapsed time, which is several times what two quartz clocks differ by.
    private const double PhaseGain = 0.1;
    private const double MaxDrift = 5e-4;

    private long _beats;
    private double _phaseShift;
    private double _lastBeatAt;
    private bool _wasBeatOnFrame;

    public double TimerAt => Math.Max(Due, _lastBeatAt + Tolerance * period) + Tolerance * period;

    private double Due => (_beats + 1) * period + _phaseShift;

    /// <summary>Returns null if this is not a beat, or else how many beats were skipped before it.</summary>
    public int? OnFrame(double now)
    {
        var isBeat = now >= Math.Max(Due - Tolerance * period, _lastBeatAt + (1 - 2 * Tolerance) * period);
        var skipped = isBeat ? Beat(now) : (int?)null;

        // A tracker that is faster than the run also sends frames between the beats. Those do not shift the phase.
        if (isBeat || !_wasBeatOnFrame)
        {
            _phaseShift = Math.Clamp(
                _phaseShift + PhaseGain * Math.IEEERemainder(now - Due, period),
                -period - MaxDrift * now,
                period + MaxDrift * now
            );
        }
        _wasBeatOnFrame |= isBeat;
        return skipped;
    }

    /// <inheritdoc cref="OnFrame"/>
    public int? OnTimer(double now)
    {
        if (now < TimerAt)
            return null;
        _wasBeatOnFrame = false;
        return Beat(now);
    }

    private int Beat(double now)
    {
        var skipped = Math.Max(0, (int)((now - Due) / period + Tolerance));
        _beats = _beats + skipped + 1;
        _lastBeatAt = now;
        return skipped;
    }
}
