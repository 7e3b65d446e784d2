namespace SwarmActors.Core.Tracking;

/// <summary>
/// Relates the tracker's clock to ours. The two may differ by anything, so the frame that came quickest is taken to have
/// had the stated latency, and every other frame's lateness shows as age.
/// </summary>
/// <param name="latency">Seconds from capture to arrival, at best.</param>
/// <param name="isCount">
/// Whether its times are a count of frames, which stops with the tracker and starts again from nothing. A time of day does
/// neither, so there a frame that seems late is late.
/// </param>
public sealed class FrameClock(double latency, bool isCount = true)
{
    // How much faster our clock may run. It covers a tracker at 119.88 Hz that is said to be at 120.
    public const double Drift = 2.5e-3;

    // The same for a time of day: the fastest that NTP slews one.
    private const double Slew = 5e-4;

    // Seconds. Frames that go back by this much are from a tracker that has restarted.
    private const double Break = 1;

    // Frames that stay this many seconds late for that long, after as much silence, are from a tracker that was paused:
    // a queue would have emptied. Less lateness than this can be driven on, so it is simply left to count as age.
    private const double Pause = 0.07;

    // What is added to the tracker's times to keep them continuous, and what our clock is then ahead of them by.
    private double _shift;
    private double _ahead;
    private (double Frame, double Arrival)? _newest;
    private double? _lateSince;

    /// <summary>The present, on the clock of <see cref="Note"/>'s results.</summary>
    public double Now(double ourTime) => ourTime - _ahead + latency;

    /// <summary>Takes a frame's time and the time of its arrival, and gives the first on a clock that never restarts.</summary>
    public double Note(double frameTime, double arrival)
    {
        if (_newest is not var (newest, arrivedLast))
        {
            _shift = arrival - frameTime;
            _newest = (arrival, arrival);
            return arrival;
        }

        var lateness = arrival - _ahead - (frameTime + _shift);
        _lateSince = lateness < Pause ? null : _lateSince ?? (arrival - arrivedLast >= lateness - Pause / 2 ? arrival : null);
        if (isCount && (frameTime + _shift < newest - Break || arrival - _lateSince >= Break))
        {
            _shift += lateness;
            lateness = 0;
            _lateSince = null;
        }

        _ahead += Math.Min(lateness, (isCount ? Drift : Slew) * (arrival - arrivedLast));
        _newest = (Math.Max(newest, frameTime + _shift), arrival);
        return frameTime + _shift;
    }
}
