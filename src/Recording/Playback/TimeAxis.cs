using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Recording.Playback;

/// <summary>
/// Compares a lab run's ticks with the tracker's clock. An older run, whose readings have no lateness, left out the ticks
/// that a busy PC missed, so its times can be too short.
/// </summary>
public sealed class TimeAxis(TickRate rate)
{
    // Without any missed tick, the two differ by up to this many periods, and this share of the time.
    private const double Jitter = 3;
    private const double Drift = 5e-4;

    private double? _before;
    private int _ticks;
    private double _seconds;

    /// <summary>Seconds that passed by the tracker's clock and that no tick counts; 0 if the run's times can be trusted.</summary>
    public double UncountedSeconds =>
        _seconds - rate.SecondsIn(_ticks) is var excess && excess > Jitter * rate.Dt + Drift * _seconds ? excess : 0;

    /// <summary>Null if the run's times can be trusted.</summary>
    public string? Doubt =>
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
