using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Crowds;

/// <summary>
/// Ten times a second, the car looks at where each velocity that it could take would lead, and picks the one that best
/// trades its wish against coming close to anyone. Cars look at different moments, so two that meet do not mirror each other.
/// </summary>
internal sealed class Pedestrian : IBehaviour
{
    private const double LookEvery = 0.1;

    // A car slides along a surface at this gap, and closes on it at no more than the rest of the gap in this many seconds.
    private const double SlideAt = 0.06;
    private const double SlideOver = 0.35;

    // Metres of gap within which a car that rolls does the same with another car.
    private const double Brushing = 0.12;

    // The share of its personal space that a standing car is given, so that one can park between two others.
    private const double Standing = 0.25;

    // m/s under which another stands, and under which it seems to for a car that is parked in a huddle.
    private const double Still = 0.1;
    private const double Shuffling = 0.35;

    // How many times `caution` another walker counts for while it is at ease, and any other thing that moves.
    private const double WalkerWeight = 0.3;
    private const double MoverWeight = 3;

    // In a crush, people turn their shoulders: the share of the distance at which two would touch that it then gives up.
    private const double Shoulders = 0.1;

    // It is jostled when, at more than this press, its velocity is off the one that it chose by this share of its speed.
    private const double Jostling = 0.45;
    private const double Checked = 0.12;

    // Metres from its goal within which it stops pushing.
    private const double Nearly = 0.3;

    // Seconds from its goal within which it minds its fellows and its own momentum less and less.
    private const double Homing = 8;

    private static readonly NumberParameter Space = new("space", 0.2, 0, 10);
    private static readonly NumberParameter ChairSpace = new("wheelchair_space", 0.6, 0, 10);
    private static readonly NumberParameter Horizon = new("horizon", 3, 0.5, 20);
    private static readonly NumberParameter Caution = new("caution", 6, 0, 100);
    private static readonly ChoiceParameter Side = new("side", ["right", "left"]);
    private static readonly NumberParameter SlowWithin = new("slow_within", 0.3, 0, 10);
    private static readonly NumberParameter Hearing = new("range", 2, 0, 100);

    private static readonly NumberParameter Inertia = new("inertia", 1, 0, 10); // s
    private static readonly NumberParameter Follow = new("follow", 3, 0, 20);
    private static readonly NumberParameter Squeeze = new("squeeze", 2.5, 0, 20);

    private readonly double _radius;
    private readonly double _speed;
    private readonly double _topSpeed;
    private readonly double _arriveWithin;
    private readonly double _space;
    private readonly double _inertia;
    private readonly double _follow;
    private readonly double _squeeze;
    private readonly double _horizon;
    private readonly double _caution;
    private readonly double _side;
    private readonly double _slowWithin;
    private readonly bool _rolls;
    private readonly int _lookTicks;
    private readonly bool _hasCompany;
    private readonly DeadlockResolver _deadlockResolver;
    private readonly WheelchairAvoidance _wheelchairAvoidance;
    private readonly WheelchairReaction _reaction;
    private int _untilLook;
    private bool _hasLooked;
    private Vec2 _wish;
    private Vec2? _detour;

    private Pedestrian(BehaviourContext context)
    {
        _radius = context.Car.Radius;
        _speed = context.Car.Speed;
        _arriveWithin = context.Car.ArriveWithin;
        _topSpeed = context.Car.TopSpeed;
        _space = context.ValueOf(Space);
        _horizon = context.ValueOf(Horizon);
        _hasCompany = context.Car.Group != 0;
        _inertia = context.ValueOf(Inertia);
        _follow = context.ValueOf(Follow);
        _squeeze = context.ValueOf(Squeeze);
        _caution = context.ValueOf(Caution);
        _slowWithin = context.ValueOf(SlowWithin);
        Range = Math.Max(context.ValueOf(Hearing), _hasCompany ? GroupCohesion.Range : 0);
        _side = context.ValueOf(Side) == "left" ? 1 : -1;
        _rolls = context.Car.Vehicle.Rolls;
        _lookTicks = context.Rate.TicksWithin(LookEvery);
        _deadlockResolver = new DeadlockResolver(context.Random, context.Rate.SecondsIn(_lookTicks));
        _wheelchairAvoidance = new WheelchairAvoidance(_radius, context.ValueOf(ChairSpace), _horizon, _caution, _topSpeed);
        _reaction = new WheelchairReaction(context, context.Rate.SecondsIn(_lookTicks));
        _untilLook = -(context.Id % _lookTicks);
    }

    public static BehaviourModel Model { get; } =
        new(
            "pedestrian",
            [
                Space,
                ChairSpace,
                Horizon,
                Caution,
                Inertia,
                Follow,
                Squeeze,
                Side,
                SlowWithin,
                Hearing,
                WheelchairReaction.Kind,
                WheelchairReaction.Lasts,
            ],
            context => new Pedestrian(context)
        );

    public double Range { get; }

    public double WallRange => SlideAt + SlideOver * _topSpeed;

    public bool Manoeuvres => true;

    public bool IsLooking => _untilLook <= 0;

    public Intent Decide(in Situation situation)
    {
        var preferred = Steering.Towards(situation.ToGoal, situation.ToGoal.Length, _slowWithin) * _speed;
        if (IsLooking)
        {
            _detour = Look(situation, preferred) is var best && best == preferred ? null : best;
            _untilLook += _lookTicks;
        }

        _untilLook -= 1 + situation.LostTicks;
        if (situation.Forces is not null)
        {
            situation.Show("goal", preferred);
            situation.Show("way round", _detour is null ? Vec2.Zero : _wish - preferred);
            situation.Show("avoidance", _detour - _wish ?? Vec2.Zero);
        }

        return Intent.Velocity(_detour ?? preferred);
    }

    private static Vec2 EasedOff(Vec2 velocity, double gap, Vec2 away) =>
        velocity + away * Math.Max(0, -velocity.Dot(away) - Math.Max(0, gap - SlideAt) / SlideOver);

    /// <summary>The velocity to hold until the next look.</summary>
    private Vec2 Look(in Situation situation, Vec2 preferred)
    {
        var neighbourSummary = NeighbourSummary.Around(situation, _speed);
        _deadlockResolver.NoteJostle(
            isJostled: _hasLooked
                && neighbourSummary.Press > Jostling
                && (situation.Self.Velocity - (_detour ?? preferred)).Length > Checked * _speed
        );
        _hasLooked = true;
        var alongside = WheelchairAvoidance.Alongside(
            preferred,
            situation.Wheelchair,
            _deadlockResolver.Ease * neighbourSummary.Press
        );
        _wish = AlongSurfaces(situation, Wish(situation, preferred, neighbourSummary, alongside, out var care));
        var options = new CandidateVelocities(
            _wish,
            _detour ?? preferred,
            Math.Max(_speed, WheelchairAvoidance.UnderWay),
            _topSpeed,
            _side,
            stackalloc double[CandidateVelocities.Storage]
        );

        // What stands beyond the next turn or the goal is not in the way.
        var toLegsEnd = Math.Clamp(situation.Leg / Math.Max(_speed, 0.1), 0.5, _horizon);
        // One who has nowhere to go has no cause to push, and makes way.
        var urge = _deadlockResolver.HasParked ? 0 : _deadlockResolver.Ease * Math.Min(1, situation.ToGoal.Length / Nearly);
        var elbowRoom = ElbowRoom(urge * neighbourSummary.Press);
        foreach (ref readonly var other in situation.Neighbours)
        {
            var offset = other.Position - situation.Self.Position;
            var touch = _radius + other.Radius;
            if (other.Kind.Walks())
            {
                // One who stands will not make way, and is walked round. Parked cars that minded each other's shuffling would never settle.
                var stands =
                    other.Velocity.Length
                    < (_deadlockResolver.HasParked && neighbourSummary.Press > NeighbourSummary.Light ? Shuffling : Still);
                var space = _space * elbowRoom * (stands ? Standing : 1) - Shoulders * touch * (1 - elbowRoom);
                options.Avoid(
                    offset,
                    other.Velocity,
                    touch + space,
                    Math.Min(_horizon, toLegsEnd + 0.5),
                    (stands ? 1 : 1 + (WalkerWeight - 1) * urge) * care * elbowRoom
                );
            }
            else if (other.IsSurface)
            {
                options.KeepOff(other.Gap, other.Away);
            }
            else if (other.Kind != BodyKind.Wheelchair)
            {
                options.Avoid(offset, other.Velocity, touch + 2 * _space, _horizon, MoverWeight * _caution);
            }

            // A post can be walked round from afar. Of a box, only the nearest point is known.
            if (other.IsSurface && other.Radius > 0)
                options.Avoid(offset, Vec2.Zero, touch + _space / 2, toLegsEnd, care);
        }

        foreach (var (distance, away) in situation.Walls)
            options.KeepOff(distance - _radius, away);
        if (situation.Wheelchair is { } chair && _reaction.GivesRoom)
        {
            _wheelchairAvoidance.GiveRoom(
                options,
                chair,
                chair.Position - situation.Self.Position,
                alongside,
                toLegsEnd,
                ElbowRoom(urge * Math.Max(0, neighbourSummary.Press - NeighbourSummary.Light))
            );
        }
        else if (situation.Wheelchair is { } near)
        {
            _wheelchairAvoidance.KeepFromTouching(options, near, near.Position - situation.Self.Position);
        }

        // The guard slides any other car along a neighbour. One that rolls it can only hold, so that must steer along it itself.
        var best = options.Best();
        foreach (ref readonly var other in _rolls ? situation.Neighbours : [])
            best = other.Kind == BodyKind.Car && other.Gap < Brushing ? EasedOff(best, other.Gap, other.Away) : best;
        return best;
    }

    private double ElbowRoom(double press) => 1 / (1 + _squeeze * press * press);

    /// <summary>The velocity that it would take if nobody were to be avoided.</summary>
    /// <param name="care">Its caution in its present steering bias.</param>
    private Vec2 Wish(
        in Situation situation,
        Vec2 preferred,
        in NeighbourSummary neighbourSummary,
        double alongside,
        out double care
    )
    {
        var left = situation.ToGoal.Length;
        var velocity = situation.Self.Velocity;
        care = _caution;
        if (_reaction.Wish(situation.Self.Position, situation.Wheelchair) is { } reacting)
            return reacting.Cap(_topSpeed);

        preferred = _hasCompany ? GroupCohesion.Keeping(situation, preferred) : preferred;
        var steeringBias = _deadlockResolver.Update(
            left < _arriveWithin ? Vec2.Zero : preferred,
            velocity,
            left,
            _deadlockResolver.Ease < 0.5 ? neighbourSummary.Ahead : neighbourSummary.Ahead - neighbourSummary.Leaving
        );
        var wish = _reaction.GivesRoom && alongside == 0 ? _wheelchairAvoidance.Behind(situation, preferred) : preferred;

        // People fall in with those who go their way, and bend their course gently while there is time.
        var leisure = _deadlockResolver.Ease * Math.Min(1, situation.Leg / Math.Max(Homing * _speed, Vec2.Negligible));
        var pull = _hasCompany ? 0 : _follow * neighbourSummary.Fellows;
        wish += (neighbourSummary.Flow - wish) * (leisure * pull / (1 + pull));
        if (velocity.Dot(preferred.Unit()) > NeighbourSummary.Along * _speed && velocity.Cross(wish) != 0)
            wish = (wish.Unit() * LookEvery + velocity.Unit() * (_inertia * leisure)).Unit() * wish.Length;

        care *= steeringBias.Caution;
        return wish.Rotate(Vec2.FromAngle(_side * steeringBias.Veer)) * steeringBias.Pace;
    }

    /// <summary>
    /// The wish, bent along whatever it would run into. A glancing slide is brisk, which is what finds a doorway.
    /// </summary>
    private Vec2 AlongSurfaces(in Situation situation, Vec2 wish)
    {
        // A goal may itself be close to a wall.
        if (situation.ToGoal.Length < _slowWithin)
            return wish;

        var eased = wish;
        foreach (var (distance, away) in situation.Walls)
            eased = EasedOff(eased, distance - _radius, away);
        foreach (ref readonly var other in situation.Neighbours)
            eased = other.IsSurface ? EasedOff(eased, other.Gap, other.Away) : eased;

        var aside = wish.Unit().Left();
        return eased == wish ? wish : (eased + aside * (2 * eased.Dot(aside))).Cap(wish.Length);
    }
}
