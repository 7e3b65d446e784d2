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

    // Metres of gap within which a car ahead is holding this one up.
    private const double CloseAhead = 0.8;

    // A car slides along a surface at this gap, and closes on it at no more than the rest of the gap in this many seconds.
    private const double SlideAt = 0.06;
    private const double SlideOver = 0.35;

    // Metres of gap within which a car that rolls does the same with another car.
    private const double Brushing = 0.12;

    // The share of its personal space that a standing car is given, so that one can park between two others.
    private const double Standing = 0.25;

    // How much more the wheelchair and other moving things count than a car.
    private const double ChairWeight = 6;
    private const double LaneWeight = 2;
    private const double MoverWeight = 3;

    // m/s above which the wheelchair counts as under way.
    private const double UnderWay = 0.3;

    private static readonly NumberParameter Space = new("space", 0.2, 0, 10);
    private static readonly NumberParameter ChairSpace = new("wheelchair_space", 0.6, 0, 10);
    private static readonly NumberParameter Horizon = new("horizon", 3, 0.5, 20);
    private static readonly NumberParameter Caution = new("caution", 6, 0, 100);
    private static readonly ChoiceParameter Side = new("side", ["right", "left"]);
    private static readonly NumberParameter SlowWithin = new("slow_within", 0.3, 0, 10);
    private static readonly NumberParameter Hearing = new("range", 2, 0, 100);

    private readonly double _radius;
    private readonly double _speed;
    private readonly double _topSpeed;
    private readonly double _arriveWithin;
    private readonly double _space;
    private readonly double _chairSpace;
    private readonly double _horizon;
    private readonly double _caution;
    private readonly double _side;
    private readonly double _slowWithin;
    private readonly bool _rolls;
    private readonly int _lookTicks;
    private readonly Temper _temper;
    private int _untilLook;
    private Vec2 _wish;
    private Vec2? _detour;

    private Pedestrian(BehaviourContext context)
    {
        (_radius, _speed, _arriveWithin) = (context.Car.Radius, context.Car.Speed, context.Car.ArriveWithin);
        _topSpeed = Math.Min(context.Car.Vehicle.MaxSpeed, Math.Max(1, 2 * _speed));
        (_space, _chairSpace, _horizon) = (context.ValueOf(Space), context.ValueOf(ChairSpace), context.ValueOf(Horizon));
        (_caution, _slowWithin, Range) = (context.ValueOf(Caution), context.ValueOf(SlowWithin), context.ValueOf(Hearing));
        _side = context.ValueOf(Side) == "left" ? 1 : -1;
        _rolls = context.Car.Vehicle.Rolls;
        _lookTicks = context.Rate.TicksWithin(LookEvery);
        _temper = new Temper(context.Random, context.Rate.SecondsIn(_lookTicks));
        _untilLook = -(context.Id % _lookTicks);
    }

    public static BehaviourModel Model { get; } =
        new("pedestrian", [Space, ChairSpace, Horizon, Caution, Side, SlowWithin, Hearing], context => new Pedestrian(context));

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

        _untilLook--;
        if (situation.Forces is not null)
        {
            situation.Show("goal", preferred);
            situation.Show("way round", _detour is null ? Vec2.Zero : _wish - preferred);
            situation.Show("avoidance", _detour - _wish ?? Vec2.Zero);
        }

        return Intent.Velocity(_detour ?? preferred);
    }

    private static int CarsInTheWay(in Situation situation)
    {
        var (count, within) = (0, Math.Min(CloseAhead, situation.ToGoal.Length));
        foreach (ref readonly var other in situation.Neighbours)
            count += other.Kind == BodyKind.Car && other.Gap < within && other.Away.Dot(situation.ToGoal) < 0 ? 1 : 0;
        return count;
    }

    private static Vec2 EasedOff(Vec2 velocity, double gap, Vec2 away) =>
        velocity + away * Math.Max(0, -velocity.Dot(away) - Math.Max(0, gap - SlideAt) / SlideOver);

    /// <summary>The velocity to hold until the next look.</summary>
    private Vec2 Look(in Situation situation, Vec2 preferred)
    {
        var left = situation.ToGoal.Length;
        var mood = _temper.Update(
            left < _arriveWithin ? Vec2.Zero : preferred,
            situation.Self.Velocity,
            left,
            CarsInTheWay(situation)
        );
        _wish = AlongSurfaces(
            situation,
            BehindTheChair(situation, preferred).Rotate(Vec2.FromAngle(_side * mood.Veer)) * mood.Pace
        );
        var options = new Options(
            _wish,
            _detour ?? preferred,
            Math.Max(_speed, UnderWay),
            _topSpeed,
            _side,
            stackalloc double[Options.Storage]
        );

        // What stands beyond the next turn or the goal is not in the way.
        var toLegsEnd = Math.Clamp(situation.Leg / Math.Max(_speed, 0.1), 0.5, _horizon);
        foreach (ref readonly var other in situation.Neighbours)
        {
            var (offset, touch) = (other.Position - situation.Self.Position, _radius + other.Radius);
            if (other.Kind == BodyKind.Car)
            {
                options.Avoid(
                    offset,
                    other.Velocity,
                    touch + _space * (other.Velocity.LengthSquared < 0.01 ? Standing : 1),
                    Math.Min(_horizon, toLegsEnd + 0.5),
                    _caution * mood.Caution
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
                options.Avoid(offset, Vec2.Zero, touch + _space / 2, toLegsEnd, _caution * mood.Caution);
        }

        foreach (var (distance, away) in situation.Walls)
            options.KeepOff(distance - _radius, away);
        if (situation.Wheelchair is { } chair)
            GiveRoom(options, chair, chair.Position - situation.Self.Position, toLegsEnd);

        // The guard slides any other car along a neighbour. One that rolls it can only hold, so that must steer along it itself.
        var best = options.Best();
        foreach (ref readonly var other in _rolls ? situation.Neighbours : [])
            best = other.Kind == BodyKind.Car && other.Gap < Brushing ? EasedOff(best, other.Gap, other.Away) : best;
        return best;
    }

    /// <summary>
    /// A car that cannot cross ahead of the chair heads for behind it. Otherwise it would be carried along at its side.
    /// </summary>
    private Vec2 BehindTheChair(in Situation situation, Vec2 preferred)
    {
        if (situation.Wheelchair is not { } chair || chair.Velocity.Length < UnderWay / 2)
            return preferred;

        var (forwards, here, space) = (
            chair.Velocity.Unit(),
            situation.Self.Position - chair.Position,
            _radius + chair.Radius + _chairSpace
        );
        var (beside, goalBeside) = (forwards.Cross(here), forwards.Cross(here + situation.ToGoal));
        var passing = new Segment(here, here + (preferred - chair.Velocity) * _horizon);
        return
            beside * goalBeside < 0
            && Math.Abs(beside) > _radius + chair.Radius
            && here.Dot(forwards) > -space
            && passing.DistanceTo(Vec2.Zero) < space
            ? (-forwards * (space / 2) - here).Unit() * preferred.Length
            : preferred;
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

    private void GiveRoom(in Options options, in Neighbour chair, Vec2 offset, double toLegsEnd)
    {
        // A chair that stands needs less room than one that may be about to turn.
        var moving = Math.Min(1, chair.Velocity.Length / UnderWay);
        var space = _radius + chair.Radius + _chairSpace * (1 + moving) / 2;
        options.Avoid(offset, chair.Velocity, space, toLegsEnd + (1.5 * _horizon - toLegsEnd) * moving, ChairWeight * _caution);

        // Running ahead of the chair would be as safe as stepping aside, until the wall. So imagine one that cannot be outrun.
        if (moving > 0)
        {
            options.Avoid(
                offset,
                chair.Velocity + chair.Velocity.Unit() * _topSpeed,
                space,
                0.6 * _horizon,
                LaneWeight * _caution * moving
            );
        }
    }
}
