using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Tracking;

/// <summary>The wheelchair or an obstacle. Nobody here commands it, so all that is known is its greatest acceleration.</summary>
internal sealed class FreeMobility(double maxAccel) : IMobility
{
    // rad/s, about a turn a second.
    private const double MostTurnRate = 6;

    // Seconds over which acceleration is judged, and the m/s that are let pass besides noise.
    private const double Baseline = 0.3;
    private const double Tolerance = 0.1;

    private readonly Queue<(double Time, double Span, Vec2 Velocity)> _past = [];

    public bool IsCar => false;

    public double VelocityChangeWithin(double seconds, double speed) => maxAccel * seconds;

    public double SpeedChangeWithin(double seconds, double speed) => maxAccel * seconds;

    public double TurnWithin(double seconds) => MostTurnRate * seconds;

    public double RangeOnceUnseen(double speed) => double.PositiveInfinity;

    public Vec2 Along(double heading, Vec2 velocity) => velocity;

    public TroubleKind? Check(Track track)
    {
        if (!track.IsSeen)
        {
            _past.Clear();
            return null;
        }

        _past.Enqueue((track.Time, track.Span, track.Velocity));
        while (track.Time - _past.Peek().Time > Baseline)
            _past.Dequeue();
        var then = _past.Peek();
        var possible = maxAccel * (track.Time - then.Time + then.Span / 2) + 3 * track.Noise + Tolerance;
        return (track.Velocity - then.Velocity).Length > possible ? TroubleKind.Lurching : null;
    }
}
