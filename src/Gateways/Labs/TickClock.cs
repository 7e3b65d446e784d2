using SwarmActors.Core.Setup;

namespace SwarmActors.Gateways.Labs;

/// <summary>
/// Gives each tick of a lab run its time on the tracker's clock: tick n is n periods after tick 0. Times are seconds.
/// </summary>
internal sealed class TickClock(TickRate rate)
{
    // If the tracker's clock shifts this far against the PC's between two ticks, it was reset, and the shift is not elapsed
    // time.
    private const double ClockJumpThreshold = 0.05;

    private double? _origin;
    private double _offset;

    /// <summary>The first tick passed in is taken to be on time.</summary>
    public double TimeOf(int tick, double trackerNow, double pcNow)
    {
        var offset = trackerNow - pcNow;
        if (Math.Abs(offset - _offset) > ClockJumpThreshold)
            _origin += offset - _offset;
        _offset = offset;
        _origin ??= trackerNow - rate.SecondsIn(tick);
        return _origin.Value + rate.SecondsIn(tick);
    }
}
