using SwarmActors.Core.Setup;

namespace SwarmActors.Gateways.Labs;

/// <summary>Gives each tick of a lab run its time on the tracker's clock: tick n is n periods after tick 0. Times are seconds.</summary>
internal sealed class TickClock(TickRate rate)
{
    // If the tracker's clock moves this far against the PC's between two ticks, it has been set, and no time has passed.
    private const double LeastStep = 0.05;

    private double? _origin;
    private double _offset;

    /// <summary>The first tick that is asked about is taken to be on time.</summary>
    public double TimeOf(int tick, double trackerNow, double pcNow)
    {
        var offset = trackerNow - pcNow;
        if (Math.Abs(offset - _offset) > LeastStep)
            _origin += offset - _offset;
        _offset = offset;
        _origin ??= trackerNow - rate.SecondsIn(tick);
        return _origin.Value + rate.SecondsIn(tick);
    }
}
