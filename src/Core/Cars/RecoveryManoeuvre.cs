using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Cars;

/// <summary>
/// Takes over the steering of a car that is getting no nearer. A behaviour picks directions that such a car cannot take at
/// once, and in a tight spot it can shuffle for ever. This plans the shuffle, drives it, and hands back.
/// </summary>
internal sealed class RecoveryManoeuvre(CarSpec car, TickRate rate)
{
    // It begins when this many seconds have brought the car no more than this many metres nearer.
    private const double Patience = 2.5;
    private const double Nearer = 0.15;

    // Metres by which the aim jumps only when it is a new one.
    private const double NewAim = 0.3;

    // m/s: its speed, and the least that it slows to for a change of gear.
    private const double Speed = 0.4;
    private const double Crawl = 0.08;

    // It starts afresh when it has been held below this speed for this many seconds, or is this many metres off its way.
    private const double Creeping = 0.03;
    private const double HeldFor = 0.5;
    private const double Astray = 0.2;

    // Radians of steering for each radian of heading that it is off.
    private const double Correction = 1.5;

    // A car that has not even moved this many metres, and has no way, is pinned. It inches to and fro on opposite locks,
    // which turns it a little each time: this many seconds each way, and at most this many times.
    private const double Pinned = 0.04;
    private const double Stroke = 0.8;
    private const int MostStrokes = 12;

    private readonly int _strokeTicks = rate.TicksToCover(Stroke);
    private (Vec2 Place, int Since) _still;
    private int _inchingTicks;
    private List<Arc> _way = [];
    private (Vec2 Aim, double Least, int Since) _headway;
    private int _heldTicks;

    /// <summary>Null while the behaviour is to drive.</summary>
    /// <param name="aim">The goal or the next waypoint; null if there is none, or this is no time to manoeuvre.</param>
    /// <param name="surroundings">The floor with everyone near as an obstacle.</param>
    public Vec2? Command(int tick, int elapsedTicks, BodyState self, Vec2? aim, Func<FloorPlan> surroundings)
    {
        var left = (aim - self.Position)?.Length ?? 0;
        if (aim is not { } goal || (goal - _headway.Aim).Length > NewAim || _headway.Since == 0)
        {
            _way = [];
            _headway = (aim ?? default, left, aim is null ? 0 : tick);
            _inchingTicks = 0;
            return null;
        }

        if (left < _headway.Least - Nearer)
            _headway = (goal, left, tick);
        while (_way is [var arc, ..] && ToEndOf(arc, self) <= 0)
            _way.RemoveAt(0);

        _still = (self.Position - _still.Place).Length > Pinned ? (self.Position, tick) : _still;
        if (_inchingTicks > 0 && EndsStrokePair(elapsedTicks))
            Plan(tick, self, goal, surroundings());
        if (_inchingTicks > 0)
            return new Vec2(Vehicle.Inching, car.Vehicle.MaxTurn) * (_inchingTicks / _strokeTicks % 2 == 0 ? 1 : -1);

        _heldTicks = self.Velocity.Length < Creeping ? _heldTicks + elapsedTicks : 0;
        var isLost =
            _way is [var next, ..] && (rate.SecondsIn(_heldTicks) > HeldFor || (next.Position - self.Position).Length > Astray);
        if (isLost && _heldTicks > 0)
        {
            // Two cars that plan round each other may block each other again, so the behaviour has its turn first.
            _way = [];
            _headway = (goal, left, tick);
        }
        else if (isLost || (_way.Count == 0 && rate.SecondsIn(tick - _headway.Since) > Patience))
        {
            _inchingTicks = IsPinned(tick) ? MostStrokes * _strokeTicks : 0;
            Plan(tick, self, goal, surroundings());
        }

        return _way.Count == 0 ? null : Follow(self, IsPinned(tick));
    }

    private static double ToEndOf(Arc arc, BodyState self) =>
        arc.Gear * (arc.Position - self.Position).Dot(Vec2.FromAngle(arc.Heading));

    /// <summary>Counts the inching down, but not past the end of a forward and a backward stroke. True at that end.</summary>
    private bool EndsStrokePair(int elapsedTicks)
    {
        var left = 1 + (_inchingTicks - 1) % (2 * _strokeTicks);
        _inchingTicks -= Math.Min(elapsedTicks, left);
        return elapsedTicks >= left;
    }

    private bool IsPinned(int tick) => rate.SecondsIn(tick - _still.Since) > Patience;

    private void Plan(int tick, BodyState self, Vec2 goal, FloorPlan floor)
    {
        _way = new ArcSearch(car.Vehicle, car.Radius, floor).Find(self, goal, car.ArriveWithin / 2);
        _headway = (goal, (goal - self.Position).Length, tick);
        _heldTicks = 0;
        _inchingTicks = _way.Count == 0 ? _inchingTicks : 0;
    }

    private Vec2 Follow(BodyState self, bool isPinned)
    {
        var arc = _way[0];
        var vehicle = car.Vehicle;
        var left = ToEndOf(arc, self);
        var toChange = left + ArcSearch.Step * (_way.TakeWhile(later => later.Gear == arc.Gear).Count() - 1);
        var speed = Math.Clamp(Math.Sqrt(vehicle.MaxAccel * toChange / 2), Crawl, Speed);
        speed = isPinned ? Vehicle.Inching : Math.Min(speed, car.Speed);
        var error = PortableMath.Wrap(arc.Heading - vehicle.TurnRate(arc.Gear * left, arc.Steering) - self.Heading);
        return vehicle.Limit(new Vec2(arc.Gear * speed, arc.Steering + arc.Gear * Correction * error));
    }
}
