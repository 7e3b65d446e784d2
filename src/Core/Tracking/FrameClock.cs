namespace SwarmActors.Core.Tracking;

/// <summary>
/// Relates the tracker's clock to ours. The two may differ by anything, so the frame that came quickest is taken to have
/// had the stated latency, and every other frame's lateness shows as age.
/// </summary>
/// <param name="latency">Seconds from capture to arrival, at best.</param>
public sealed class FrameClock(double latency)
{
    // How much faster our clock may run: several times what two quartz crystals differ by.
    private const double Drift = 2e-4;

    // Seconds. Frames that go back by this much are from a tracker that has restarted. Frames that stay this late, for this
    // long, after this much silence, are from one that was paused: a queue would have emptied.
    private const double Break = 1;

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
            (_shift, _newest) = (arrival - frameTime, (arrival, arrival));
            return arrival;
        }

        var lateness = arrival - _ahead - (frameTime + _shift);
        _lateSince = lateness < Break ? null : _lateSince ?? (arrival - arrivedLast >= Break ? arrival : null);
        if (frameTime + _shift < newest - Break || arrival - _lateSince >= Break)
            (_shift, lateness, _lateSince) = (_shift + lateness, 0, null);

        _ahead += Math.Min(lateness, Drift * (arrival - arrivedLast));
        _newest = (Math.Max(newest, frameTime + _shift), arrival);
        return frameTime + _shift;
    }
}
