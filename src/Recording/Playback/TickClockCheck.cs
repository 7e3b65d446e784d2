using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Recording.Playback;

/// <summary>
/// Checks a lab run's tick count against the tracker's clock. An older run, whose readings have no lateness, left out the ticks
/// that a busy PC missed, so its times can be too short.
/// </summary>
public sealed class TickClockCheck(TickRate rate)
{
    // Tick periods by which the two clocks may differ without any missed tick.
    private const double JitterPeriods = 3;

    // The fraction of the elapsed time by which they may differ in addition.
    private const double Drift = 5e-4;

    private double? _before;
    private int _ticks;
    private double _seconds;

    /// <summary>
    /// Seconds that passed by the tracker's clock and that no tick counts; 0 if the run's times can be trusted.
    /// </summary>
    public double UncountedSeconds =>
        _seconds - rate.SecondsIn(_ticks) is var excess && excess > JitterPeriods * rate.Dt + Drift * _seconds ? excess : 0;

    /// <summary>A warning for the user; null if the run's times can be trusted.</summary>
    public string? Warning =>
        UncountedSeconds == 0
            ? null
            : FormattableString.Invariant(
                $"this run's time axis is in doubt: {_seconds:0.00} s on the tracker's clock were counted as {rate.SecondsIn(_ticks):0.00} s, because the version that recorded it left out the ticks that the PC missed. Its times are too short, and speeds worked out from them too high."
            );

    /// <summary>The same frames, each noted as it is read.</summary>
    public IEnumerable<Frame> Noting(IEnumerable<Frame> frames)
    {
        foreach (var frame in frames)
        {
            Note(frame);
            yield return frame;
        }
    }

    public void Note(Frame frame)
    {
        var now = frame.Notes.Readings is { Lateness: null } readings ? readings.Now : (double?)null;
        if (now - _before is { } seconds && !frame.Notes.Circumstances.IsResumed)
        {
            _seconds += seconds;
            _ticks++;
        }

        _before = now;
    }
}
