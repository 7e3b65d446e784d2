using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Crowds.Walking;

/// <summary>The rules of <c>pedestrian</c>. Their constants are fitted to recorded people; docs/scoring.md says how.</summary>
/// <param name="dt">Seconds between planning steps.</param>
internal sealed class FittedRules(BehaviourContext context, double dt) : IWalkingRules
{
    // It makes up lost time over this share of the time to its goal, plus CatchUpSeconds. It remembers up to MaxDelay seconds.
    private const double CatchUpShare = 0.97;
    private const double CatchUpSeconds = 0.7;
    private const double MaxDelay = 0.99;

    // The time constant of its pace, in seconds.
    private const double PaceSeconds = 1.3;

    // For each unit of `follow`: the gain on its companions' speed and direction. And the most that they count against its own.
    private const double SpeedGain = 8.8;
    private const double DirectionGain = 25;
    private const double MaxSpeedPull = 0.73;
    private const double MaxDirectionPull = 0.8;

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

    // Seconds from its waypoint within which each effect fades out.
    private const double PaceFade = 6.5;
    private const double SpeedPullFade = 31;
    private const double DirectionPullFade = 7.5;
    private const double InertiaFade = 5.1;

    // Another walker changes from a companion to one that it meets, as their relative speed rises from here over this range. Both are
    // fractions of the car's speed.
    private const double MeetingFrom = 0.64;
    private const double MeetingRange = 0.22;

    // The share of `space` that each kind of walker gets.
    private const double CompanionSpace = 0.43;
    private const double MeetingSpace = 1.2;
    private const double StandingSpace = 0.4;

    // A car without confidence gives a moving walker all of `space`, and a standing one this share.
    private const double UnsureStandingSpace = 0.25;

    // The factors on `caution` and `horizon`, at full confidence.
    private const double CompanionWeight = 0.98;
    private const double MeetingWeight = 0.14;
    private const double StandingWeight = 1;
    private const double WalkerHorizon = 0.24;

    // The factor on `squeeze` towards other walkers.
    private const double SqueezeGain = 1.3;

    // The share of the room lost to crowding that one whom it meets gets back.
    private const double MeetingRoom = 0.15;

    // The fraction of the contact distance that is given up in a dense crowd.
    private const double CrushOverlap = 0.044;

    private readonly double _speed = Math.Max(context.Car.Speed, Vec2.Negligible);
    private readonly double _radius = context.Car.Radius;
    private readonly double _space = context.ValueOf(PedestrianParameters.Space);
    private readonly double _inertia = context.ValueOf(PedestrianParameters.Inertia);
    private readonly double _follow = context.Car.Group == 0 ? context.ValueOf(PedestrianParameters.Follow) : 0;
    private readonly double _catchUp = context.ValueOf(PedestrianParameters.CatchUp);
    private readonly double _metre = context.ValueOf(PedestrianParameters.Metre);

    // People dodge late, by a step to the side. A car that rolls cannot, so it keeps the classic model's earlier and wider berth.
    private readonly ClassicRules? _cautious = context.Car.Vehicle.Rolls ? new ClassicRules(context) : null;

    // The factor on its preferred speed; null before the first step.
    private double? _pace;

    // Seconds by which it is behind a walk at its preferred speed.
    private double _delay;
    private CrowdSpeed _crowd;
    private double _stalledSeconds;

    public CrowdSpeed CrowdSpeedIn(in Situation situation, Vec2 preferred, double confidence)
    {
        var crowd = CrowdSpeed.Ahead(situation, preferred.Unit(), _speed, _metre);
        _stalledSeconds =
            crowd.IsQueue ? 0
            : crowd.Oncoming > CounterFlow ? double.PositiveInfinity
            : _stalledSeconds + dt;
        var isQueueing =
            _stalledSeconds
            < (
                situation.IsBeforeWaypoint ? WaypointPatience
                : confidence > RejoinConfidence ? Patience
                : 0
            );
        return _crowd = isQueueing ? crowd with { IsQueue = true } : CrowdSpeed.Free;
    }

    public Vec2 Desired(in Situation situation, Vec2 preferred, Vec2 aim, in NeighbourSummary neighbours, double confidence)
    {
        var velocity = situation.Self.Velocity;
        var ahead = aim.Unit();
        var isWalking = velocity.Dot(ahead) > NeighbourSummary.SameDirectionFraction * _speed;
        var secondsLeft = situation.Leg / _speed;
        var companions = _follow > 0 ? Companions.Around(situation, ahead, _speed, _metre) : default;

        // Its speed follows its own timetable and its companions, with a lag.
        var speed = aim.Length;
        _delay =
            speed == 0
                ? 0
                : Math.Clamp(_delay + (Math.Min(speed, _crowd.Limit) - velocity.Length) / _speed * dt, -MaxDelay, MaxDelay);
        var pace =
            1 + Math.Clamp(_delay / (CatchUpShare * situation.ToGoal.Length / _speed + CatchUpSeconds), -_catchUp, _catchUp);
        pace += (companions.Speed / _speed - pace) * MaxSpeedPull * companions.Pull(_follow * SpeedGain) * Within(SpeedPullFade);
        _pace ??= isWalking ? velocity.Length / _speed : 1;
        _pace += (pace - _pace) * dt / (dt + PaceSeconds * Within(PaceFade));

        // Its direction follows its goal and its companions, with a lag.
        var pull = MaxDirectionPull * companions.Pull(_follow * DirectionGain) * Within(DirectionPullFade);
        var direction = (
            ahead + (companions.Direction - ahead) * pull + Spreading(situation, ahead.Left() * _crowd.Aside)
        ).Unit();
        if (isWalking)
            direction = (direction * dt + velocity.Unit() * (_inertia * Within(InertiaFade))).Unit();

        var desired = direction * Math.Min(speed * _pace.Value, _crowd.Limit);
        desired = _crowd.Limit < QueueLimit * _metre ? KeepingBack(situation, desired, ahead) : desired;
        foreach (ref readonly var vehicle in situation.Vehicles)
            desired = new VehicleAvoidance(_metre).Adjust(desired, aim, vehicle, situation.Self.Position);
        return desired;

        double Within(double fadeSeconds) => confidence * Math.Min(1, secondsLeft / fadeSeconds);
    }

    // In a crowd, people cross closely ahead of a chair.
    public double ChairPathFactor(double chairFactor, double spaceFactor) => chairFactor * spaceFactor * spaceFactor;

    public PersonalSpace SpaceFor(in Neighbour other, Vec2 ownVelocity, bool stands, double assertiveness, double spaceFactor)
    {
        if (_cautious is not null)
            return _cautious.SpaceFor(other, ownVelocity, stands, assertiveness, spaceFactor);

        var meeting = stands
            ? 0
            : Math.Clamp(((other.Velocity - ownVelocity).Length / _speed - MeetingFrom) / MeetingRange, 0, 1);
        spaceFactor /= spaceFactor + SqueezeGain * (1 - spaceFactor);
        var horizon = 1 + (WalkerHorizon - 1) * (1 - meeting * spaceFactor) * assertiveness;
        spaceFactor += (1 - spaceFactor) * meeting * MeetingRoom;
        var share = stands ? StandingSpace : CompanionSpace + (MeetingSpace - CompanionSpace) * meeting;
        var weight = stands ? StandingWeight : CompanionWeight + (MeetingWeight - CompanionWeight) * meeting;
        var unsure = stands ? UnsureStandingSpace : 1;
        return new PersonalSpace(
            _space * (unsure + (share - unsure) * assertiveness) * spaceFactor
                - CrushOverlap * (_radius + other.Radius) * (1 - spaceFactor),
            horizon,
            1 + (weight - 1) * assertiveness,
            spaceFactor
        );
    }

    /// <summary>A crowd that is held up before a waypoint spreads into free floor, so it rounds a corner abreast. It does not spread towards a wall, as at a door.</summary>
    private static Vec2 Spreading(in Situation situation, Vec2 aside)
    {
        if (!situation.IsBeforeWaypoint)
            return Vec2.Zero;

        foreach (ref readonly var other in situation.Neighbours)
        {
            if (other.IsSurface && other.Away.Dot(aside) < 0)
                return Vec2.Zero;
        }

        return aside * SpreadGain;
    }

    /// <summary>Leaves a gap to those ahead. A crowd that closed up to contact would jam in an arch at a door.</summary>
    private Vec2 KeepingBack(in Situation situation, Vec2 desired, Vec2 ahead)
    {
        foreach (ref readonly var other in situation.Neighbours)
        {
            if (other.Kind.Walks() && -other.Away.Dot(ahead) > AheadCosine && other.Gap < situation.ToGoal.Length)
                desired +=
                    other.Away
                    * Math.Max(0, (other.Velocity - desired).Dot(other.Away) - (other.Gap - QueueGap * _metre) / QueueGapSeconds);
        }

        return desired;
    }
}
