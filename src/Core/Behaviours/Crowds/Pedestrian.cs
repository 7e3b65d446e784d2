using SwarmActors.Core.Behaviours.Crowds.Walking;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using static SwarmActors.Core.Behaviours.Crowds.PedestrianParameters;

namespace SwarmActors.Core.Behaviours.Crowds;

/// <summary>
/// A sampling-based pedestrian model. Ten times a second, the car scores candidate velocities, and picks the one that best trades
/// its desired velocity against coming close to others. Cars plan in different ticks, so two that meet do not mirror each other.
/// </summary>
internal sealed class Pedestrian : IBehaviour
{
    /// <summary>Seconds.</summary>
    public const double PlanningPeriod = 0.1;

    // Metres of gap at which a car slides along a surface.
    private const double SlideGap = 0.06;

    // A car takes at least this long, at its present speed, to close to SlideGap.
    private const double SlideApproachSeconds = 0.35;

    // Metres of gap within which a car that is going round an obstacle follows its surface.
    private const double FollowingGap = 0.6;

    // Metres of gap within which a car that rolls also slides along another car.
    private const double SlideAlongCarGap = 0.12;

    // m/s below which a neighbour counts as standing.
    private const double StandingSpeed = 0.1;

    // The same threshold for a car that is parked in a crowd.
    private const double StandingSpeedWhenParked = 0.35;

    // The factor on `caution` for any other moving body.
    private const double MoverWeight = 3;

    // A car is jostled when the crowding is above this and its velocity error is above JostleVelocityError.
    private const double JostleCrowding = 0.45;

    // The difference between its actual and chosen velocity, as a fraction of its preferred speed.
    private const double JostleVelocityError = 0.12;

    // Metres from its goal within which it stops pushing.
    private const double NearGoalDistance = 0.3;

    private readonly double _radius;
    private readonly double _speed;
    private readonly double _topSpeed;
    private readonly double _arriveWithin;
    private readonly double _space;
    private readonly double _squeeze;
    private readonly double _metre;
    private readonly double _horizon;
    private readonly double _caution;
    private readonly double _side;
    private readonly double _slowWithin;
    private readonly bool _rolls;
    private readonly bool _passesInCorridors;
    private readonly bool _followsSurfaces;
    private readonly int _planningTicks;
    private readonly bool _isInGroup;
    private readonly bool _savesMemory;
    private readonly IWalkingRules _rules;
    private readonly DeadlockResolver _deadlockResolver;
    private readonly WheelchairAvoidance _wheelchairAvoidance;
    private readonly WheelchairReaction _reaction;
    private int _ticksUntilPlanning;
    private bool _hasPlanned;
    private Vec2 _desired;
    private Vec2? _detour;

    private Pedestrian(BehaviourContext context, bool isClassic)
    {
        _radius = context.Car.Radius;
        _speed = context.Car.Speed;
        _arriveWithin = context.Car.ArriveWithin;
        _topSpeed = context.Car.TopSpeed;
        _space = context.ValueOf(Space);
        _horizon = context.ValueOf(Horizon);
        _isInGroup = context.Car.Group != 0;
        _metre = context.ValueOf(Metre);
        _squeeze = context.ValueOf(Squeeze);
        _caution = context.ValueOf(Caution);
        _slowWithin = context.ValueOf(Seek.SlowWithin);
        Range = Math.Max(context.ValueOf(SensingRange), _isInGroup ? GroupCohesion.Range : 0);
        _side = context.ValueOf(Side) == "left" ? 1 : -1;
        _rolls = context.Car.Vehicle.Rolls;
        _passesInCorridors = context.Car.ModelRevision >= 1;
        _followsSurfaces = context.Car is { ModelRevision: 3 } or { ModelRevision: > 3, Planner: null };
        _planningTicks = context.Rate.TicksWithin(PlanningPeriod);
        _deadlockResolver = new DeadlockResolver(context.Random, context.Rate.SecondsIn(_planningTicks), _side);
        _wheelchairAvoidance = new WheelchairAvoidance(_radius, context.ValueOf(ChairSpace), _horizon, _caution, _topSpeed);
        _reaction = new WheelchairReaction(context, context.Rate.SecondsIn(_planningTicks));
        _rules = isClassic ? new ClassicRules(context) : new FittedRules(context, context.Rate.SecondsIn(_planningTicks));
        _savesMemory = context.Car.ModelRevision >= 4;
        _ticksUntilPlanning = -(context.Id % _planningTicks);
        if (context.Memory is [var reacted, .. var deadlock])
        {
            _reaction.SecondsUsed = reacted;
            _deadlockResolver.Restore(deadlock.AsSpan());
        }
    }

    // A run from before revision 4 knew only the classic rules, under this name.
    public static BehaviourModel Model { get; } =
        new("pedestrian", [.. Common, CatchUp], context => new Pedestrian(context, isClassic: context.Car.ModelRevision < 4))
        {
            LimitsApproach = true,
        };

    public static BehaviourModel Classic { get; } =
        new("classic-pedestrian", Common, context => new Pedestrian(context, isClassic: true));

    public double Range { get; }

    public double WallRange => SlideGap + SlideApproachSeconds * _topSpeed;

    public bool Manoeuvres => true;

    public bool IsLooking => _ticksUntilPlanning <= 0;

    public Intent Decide(in Situation situation)
    {
        var preferred = Steering.Towards(situation.ToGoal, situation.ToGoal.Length, _slowWithin) * _speed;
        if (IsLooking)
        {
            _detour = PlanVelocity(situation, preferred) is var best && best == preferred ? null : best;
            _ticksUntilPlanning += _planningTicks;
        }

        _ticksUntilPlanning -= 1 + situation.LostTicks;
        if (situation.Forces is not null)
        {
            situation.Show("goal", preferred);
            situation.Show("way round", _detour is null ? Vec2.Zero : _desired - preferred);
            situation.Show("avoidance", _detour - _desired ?? Vec2.Zero);
        }

        return Intent.Velocity(_detour ?? preferred);
    }

    public void Save(ICollection<double> memory)
    {
        if (!_savesMemory || (_reaction.SecondsUsed == 0 && !_deadlockResolver.HasMemory))
            return;

        memory.Add(_reaction.SecondsUsed);
        _deadlockResolver.Save(memory);
    }

    /// <summary>Reduces the part of a velocity towards a surface, so that the car slides along it.</summary>
    private static Vec2 LimitApproach(Vec2 velocity, double gap, Vec2 away) =>
        velocity + away * Math.Max(0, -velocity.Dot(away) - Math.Max(0, gap - SlideGap) / SlideApproachSeconds);

    /// <summary>Chooses the velocity to hold until the next planning step.</summary>
    private Vec2 PlanVelocity(in Situation situation, Vec2 preferred)
    {
        var neighbours = NeighbourSummary.Around(situation, _speed, _metre);
        var crowd = _rules.CrowdSpeedIn(situation, preferred, _deadlockResolver.Confidence);
        _deadlockResolver.NoteJostle(
            isJostled: _hasPlanned
                && !crowd.IsQueue
                && neighbours.Crowding > JostleCrowding
                && (situation.Self.Velocity - (_detour ?? preferred)).Length > JostleVelocityError * _speed
        );
        _hasPlanned = true;
        var flowAlignment = WheelchairAvoidance.FlowAlignment(
            preferred,
            situation.Wheelchair,
            _deadlockResolver.Confidence * neighbours.Crowding
        );
        _desired = AlongSurfaces(
            situation,
            DesiredVelocity(situation, preferred, neighbours, crowd, flowAlignment, out var avoidanceWeight)
        );
        if (_reaction.IsStanding)
            return Vec2.Zero;

        var candidates = new CandidateVelocities(
            _desired,
            _detour ?? preferred,
            Math.Max(Math.Min(_speed, crowd.Limit), WheelchairAvoidance.MovingSpeed),
            _topSpeed,
            _side,
            stackalloc double[CandidateVelocities.Storage]
        );

        // A standing body beyond the next waypoint or the goal is not in the way.
        var secondsToWaypoint = Math.Clamp(situation.Leg / Math.Max(_speed, 0.1), 0.5, _horizon);
        // A car that has reached its goal does not push, and makes way.
        var assertiveness = _deadlockResolver.HasParked
            ? 0
            : _deadlockResolver.Confidence * Math.Min(1, situation.ToGoal.Length / NearGoalDistance);
        var spaceFactor = SpaceFactor(assertiveness * neighbours.Crowding);
        foreach (ref readonly var other in situation.Neighbours)
        {
            var offset = other.Position - situation.Self.Position;
            var contactDistance = _radius + other.Radius;
            if (other.Kind.Walks())
            {
                // A standing neighbour will not make way, so the car goes round it. A parked car uses a higher threshold for
                // standing, because parked cars that reacted to each other's small movements would never settle.
                var stands =
                    other.Velocity.Length
                    < (
                        _deadlockResolver.HasParked && neighbours.Crowding > NeighbourSummary.LightCrowding
                            ? StandingSpeedWhenParked
                            : StandingSpeed
                    );
                var space = _rules.SpaceFor(other, situation.Self.Velocity, stands, assertiveness, spaceFactor);
                candidates.Avoid(
                    offset,
                    other.Velocity,
                    contactDistance + space.Gap,
                    Math.Min(_horizon * space.Horizon, secondsToWaypoint + 0.5),
                    space.Weight * avoidanceWeight * space.SpaceFactor
                );
            }
            else if (other.IsSurface)
            {
                candidates.AvoidSurface(other.Gap, other.Away);
            }
            else if (other.Kind != BodyKind.Wheelchair)
            {
                candidates.Avoid(offset, other.Velocity, contactDistance + 2 * _space, _horizon, MoverWeight * _caution);
            }

            // A round obstacle can be avoided from a distance. Of a box, only the nearest point is known.
            if (other.IsSurface && other.Radius > 0)
                candidates.Avoid(offset, Vec2.Zero, contactDistance + _space / 2, secondsToWaypoint, avoidanceWeight);
        }

        foreach (var (distance, away) in situation.Walls)
            candidates.AvoidSurface(distance - _radius, away);
        if (situation.Wheelchair is { } chair && _reaction.GivesRoom)
        {
            var chairFactor = SpaceFactor(assertiveness * Math.Max(0, neighbours.Crowding - NeighbourSummary.LightCrowding));
            _wheelchairAvoidance.GiveRoom(
                candidates,
                chair,
                chair.Position - situation.Self.Position,
                flowAlignment,
                secondsToWaypoint,
                chairFactor,
                _rules.ChairPathFactor(chairFactor, spaceFactor),
                situation.WheelchairHasOutline,
                _passesInCorridors ? _wheelchairAvoidance.RoomBeside(situation, chair) : double.PositiveInfinity
            );
        }
        else if (situation.Wheelchair is { } near)
        {
            _wheelchairAvoidance.KeepFromTouching(candidates, near, near.Position - situation.Self.Position);
        }

        // The guard can slide a holonomic car along a neighbour, but can only brake one that rolls. So that one steers along it
        // here.
        var best = candidates.Best();
        foreach (ref readonly var other in _rolls ? situation.Neighbours : [])
            best = other.Kind == BodyKind.Car && other.Gap < SlideAlongCarGap ? LimitApproach(best, other.Gap, other.Away) : best;
        return best;
    }

    /// <summary>The unit vector away from the nearest obstacle, if that is close and the goal lies behind it.</summary>
    private static Vec2? BlockingSurface(in Situation situation)
    {
        (double Gap, Vec2? Away) nearest = (FollowingGap, null);
        foreach (ref readonly var other in situation.Neighbours)
            nearest = other.IsSurface && other.Gap < nearest.Gap ? (other.Gap, other.Away) : nearest;
        return -nearest.Away?.Dot(situation.ToGoal) > nearest.Gap ? nearest.Away : null;
    }

    /// <summary>The factor on personal space: 1 when alone, and towards 0 in a dense crowd.</summary>
    private double SpaceFactor(double crowding) => 1 / (1 + _squeeze * crowding * crowding);

    /// <summary>The desired velocity, before collision avoidance.</summary>
    /// <param name="avoidanceWeight">The weight of avoiding others, under the present steering bias.</param>
    private Vec2 DesiredVelocity(
        in Situation situation,
        Vec2 preferred,
        in NeighbourSummary neighbours,
        CrowdSpeed crowd,
        double flowAlignment,
        out double avoidanceWeight
    )
    {
        var remaining = situation.ToGoal.Length;
        avoidanceWeight = _caution;
        if (_reaction.DesiredVelocity(situation.Self.Position, situation.Wheelchair) is { } reacting)
            return reacting.Cap(_topSpeed);

        preferred = _isInGroup ? GroupCohesion.Adjust(situation, preferred) : preferred;
        var steeringBias = _deadlockResolver.Update(
            remaining < _arriveWithin ? Vec2.Zero : preferred.Cap(crowd.Limit),
            situation.Self.Velocity,
            remaining,
            _deadlockResolver.Confidence < 0.5 ? neighbours.Ahead : neighbours.Ahead - neighbours.Leaving,
            _followsSurfaces ? BlockingSurface(situation) : null,
            crowd.IsQueue
        );
        var aim = _reaction.GivesRoom && flowAlignment == 0 ? _wheelchairAvoidance.PassBehind(situation, preferred) : preferred;
        var desired = _rules.Desired(situation, preferred, aim, neighbours, _deadlockResolver.Confidence);
        avoidanceWeight *= steeringBias.Caution;
        return desired.Rotate(Vec2.FromAngle(_side * steeringBias.Veer)) * steeringBias.SpeedFactor;
    }

    /// <summary>
    /// The desired velocity, deflected along any surface that it would hit. The sideways part is amplified, which finds doorways.
    /// </summary>
    private Vec2 AlongSurfaces(in Situation situation, Vec2 desired)
    {
        // A goal may itself be close to a wall.
        if (situation.ToGoal.Length < _slowWithin)
            return desired;

        var limited = desired;
        foreach (var (distance, away) in situation.Walls)
            limited = LimitApproach(limited, distance - _radius, away);
        foreach (ref readonly var other in situation.Neighbours)
            limited = other.IsSurface ? LimitApproach(limited, other.Gap, other.Away) : limited;

        var aside = desired.Unit().Left();
        return limited == desired ? desired : (limited + aside * (2 * limited.Dot(aside))).Cap(desired.Length);
    }
}
