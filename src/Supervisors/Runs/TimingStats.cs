using HdrHistogram;
using SwarmActors.Core.Runs;
using SwarmActors.Gateways;

namespace SwarmActors.Supervisors.Runs;

/// <summary>Keeps the run's wall-clock figures. Nothing that the cars do depends on them.</summary>
/// <param name="before">A resumed run's figures so far. Percentiles cannot be merged, so they start afresh.</param>
internal sealed class TimingStats(TimeProvider time, Timing before, RunMeters runMeters)
{
    private readonly LongHistogram _latency = new(
        highestTrackableValue: TimeSpan.TicksPerHour,
        numberOfSignificantValueDigits: 2
    );
    private DateTimeOffset? _beganAt = before.FirstTickAt;
    private long? _firstTickAt;
    private TimeSpan _loopTime;
    private TimeSpan _maxLatency = before.MaxLatency;
    private int _missed = before.MissedDeadlines;

    public void TickFinished(TickFinished tick)
    {
        var latency = tick.Latency;
        runMeters.Note(tick);
        if (tick.Frame.Tick == 0)
            _beganAt = time.GetUtcNow() - latency;

        // The loop is timed from the end of the first tick, which waits for every actor to be made.
        _loopTime = time.GetElapsedTime(_firstTickAt ??= time.GetTimestamp());
        if (tick.Frame.Notes.IsLost)
            return;
        _maxLatency = latency > _maxLatency ? latency : _maxLatency;
        _latency.RecordValue(Math.Min(latency.Ticks, TimeSpan.TicksPerHour));
    }

    public void Miss(int deadlines)
    {
        _missed += deadlines;
        runMeters.Miss(deadlines);
    }

    public Timing Read() =>
        new(before.LoopSeconds + _loopTime.TotalSeconds, _missed, Percentile(50), Percentile(99), _maxLatency)
        {
            FirstTickAt = _beganAt,
        };

    private TimeSpan Percentile(double percent) =>
        TimeSpan.FromTicks(_latency.TotalCount == 0 ? 0 : Math.Min(_latency.GetValueAtPercentile(percent), _maxLatency.Ticks));
}
