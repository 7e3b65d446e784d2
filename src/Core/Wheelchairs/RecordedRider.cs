using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Wheelchairs;

/// <summary>Follows a smoothed copy of a recorded drive, and catches up where the acceleration limit held it back.</summary>
internal sealed class RecordedRider : IRider
{
    // Seconds: the standard deviation of the Gaussian filter. It looks ahead as far as back, so it adds no lag.
    private const double Smoothing = 0.2;

    // The share of a small error that is made up per second.
    private const double CatchUpRate = 3;

    private readonly Timeline _recording;
    private readonly TickRate _rate;
    private readonly double _maxAccel;
    private readonly (double Offset, double Weight)[] _filter;

    public RecordedRider(WheelchairSpec chair, TickRate rate)
    {
        _recording = new Timeline(chair.Drive);
        _rate = rate;
        _maxAccel = chair.MaxAccel;

        // A tap every 10 ms, out to four standard deviations.
        var taps = Enumerable.Range(-80, 161)
            .Select(tap => (Offset: tap * Smoothing / 20, Weight: PortableMath.Exp(-tap * tap / 800.0)))
            .ToArray();
        var total = taps.Aggregate(0.0, (sum, tap) => sum + tap.Weight);
        _filter = [.. taps.Select(tap => (tap.Offset, tap.Weight / total))];
    }

    public Vec2 VelocityInto(int tick, BodyState before)
    {
        var from = Smoothed(_rate.SecondsIn(tick - 1));
        var behind = from - before.Position;

        // Closing no faster than half the limit can undo keeps a large error from overshooting.
        var catchUp = (behind * CatchUpRate).Cap(Math.Sqrt(_maxAccel * behind.Length));
        return (Smoothed(_rate.SecondsIn(tick)) - from) / _rate.Dt + catchUp;
    }

    private Vec2 Smoothed(double time)
    {
        if (time + _filter[0].Offset > _recording.End)
            return _recording.At(time);

        var sum = Vec2.Zero;
        foreach (var (offset, weight) in _filter)
            sum += _recording.At(time + offset) * weight;
        return sum;
    }
}
