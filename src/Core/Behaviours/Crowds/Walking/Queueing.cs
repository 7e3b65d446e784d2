using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Crowds.Walking;

/// <summary>How a pedestrian walks in a crowd that goes its way. The constants are set by the cases of docs/validation.md.</summary>
/// <param name="dt">Seconds between planning steps.</param>
internal sealed class Queueing(BehaviourContext context, double dt)
{
    // Seconds for which it goes on queueing after the queue has stalled: on open floor, and before a waypoint such as a door. After that,
    // or when more than CounterFlow people come the other way, it leaves the jam to the DeadlockResolver.
    private const double Patience = 0.35;
    private const double WaypointPatience = 5;
    private const double CounterFlow = 0.4;

    // The confidence that a car which has been jostled needs before it queues on open floor again.
    private const double RejoinConfidence = 0.5;

    // Held to this many m/s, it closes in QueueGapSeconds to QueueGap metres from anyone within this cosine of its way.
    private const double QueueLimit = 0.6;
    private const double QueueGap = 0.125;
    private const double QueueGapSeconds = 0.5;
    private const double AheadCosine = 0.5;

    // How strongly it turns towards where the crowd is thinner.
    private const double SpreadGain = 25;

    private readonly double _speed = Math.Max(context.Car.Speed, Vec2.Negligible);
    private readonly double _metre = context.ValueOf(PedestrianParameters.Metre);
    private CrowdSpeed _crowd;
    private double _stalledSeconds;

    /// <summary>m/s; infinite unless it is queueing.</summary>
    public double SpeedLimit => _crowd.Limit;

    /// <summary>Call it in each planning step.</summary>
    public CrowdSpeed Update(in Situation situation, Vec2 preferred, double confidence)
    {
        var crowd = CrowdSpeed.Ahead(situation, preferred.Unit(), _speed, _metre);
        _stalledSeconds =
            crowd.IsQueue ? 0
            : crowd.Oncoming > CounterFlow ? double.PositiveInfinity
            : _stalledSeconds + dt;
        var patience =
            situation.IsBeforeWaypoint ? WaypointPatience
            : confidence > RejoinConfidence ? Patience
            : 0;
        return _crowd = _stalledSeconds < patience ? crowd with { IsQueue = true } : CrowdSpeed.Free;
    }

    /// <summary>A crowd that is held up before a waypoint spreads into free floor, so it rounds a corner abreast. It does not spread towards a wall, as at a door.</summary>
    public Vec2 Spreading(in Situation situation, Vec2 ahead)
    {
        if (!situation.IsBeforeWaypoint)
            return Vec2.Zero;

        var aside = ahead.Left() * _crowd.Aside;
        foreach (ref readonly var other in situation.Neighbours)
        {
            if (other.IsSurface && other.Away.Dot(aside) < 0)
                return Vec2.Zero;
        }

        return aside * SpreadGain;
    }

    /// <summary>Leaves a gap to those ahead. A crowd that closed up to contact would jam in an arch at a door.</summary>
    public Vec2 KeepingBack(in Situation situation, Vec2 desired, Vec2 ahead)
    {
        foreach (ref readonly var other in SpeedLimit < QueueLimit * _metre ? situation.Neighbours : [])
        {
            if (other.Kind.Walks() && -other.Away.Dot(ahead) > AheadCosine && other.Gap < situation.ToGoal.Length)
            {
                desired +=
                    other.Away
                    * Math.Max(0, (other.Velocity - desired).Dot(other.Away) - (other.Gap - QueueGap * _metre) / QueueGapSeconds);
            }
        }

        return desired;
    }
}
