namespace SwarmActors.Supervisors.Clocks;

/// <summary>
/// When the wall clock beats. The times are on a fixed grid, so lateness does not add up, and missed beats are skipped instead of
/// coming in a burst.
/// </summary>
public sealed class BeatSchedule(TimeSpan period)
{
    private readonly long _period = period.Ticks;
    private long _beats = 1;

    /// <summary>The time since the start at which to beat next.</summary>
    public TimeSpan Next { get; private set; } = period;

    /// <summary>Records a beat at <paramref name="now"/>, and returns how many were skipped before it.</summary>
    public int Beat(TimeSpan now)
    {
        var skipped = Math.Max(0, now.Ticks / _period - _beats);
        _beats += skipped + 1;

        // After a late beat the cars still get half a period to answer.
        Next = TimeSpan.FromTicks(Math.Max(_period * _beats, now.Ticks + _period / 2));
        return (int)skipped;
    }
}
