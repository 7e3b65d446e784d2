using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Cars;

/// <summary>
/// Takes over the steering of a car that gets no nearer to its goal. A behaviour picks directions that a steered car cannot take
/// at once, so in a tight spot it can go back and forth for ever. This plans a multi-point turn, drives it, and returns control.
/// </summary>
internal sealed class RecoveryManoeuvre(CarSpec car, TickRate rate)
{
    // The manoeuvre begins after this long without MinProgress.
    private const double StuckAfterSeconds = 2.5;

    // The same for a goal within so many metres that the car cannot simply drive to.
    private const double AwkwardSeconds = 0.3;
    private const double AwkwardWithin = 1.6;

    // Metres.
    private const double MinProgress = 0.15;

    // Metres. A larger jump of the target means that it is a new one.
    private const double NewTargetJump = 0.3;

    // m/s during the manoeuvre.
    private const double MaxSpeed = 0.4;

    // m/s that the car slows to for a change of gear.
    private const double MinSpeed = 0.08;

    // m/s below which the car counts as blocked.
    private const double BlockedSpeed = 0.03;

    // The path is dropped when the car has been blocked for this long.
    private const double MaxBlockedSeconds = 0.5;

    // Metres off the path at which it is dropped.
    private const double MaxPathError = 0.2;

    // Radians of steering for each radian of heading error.
    private const double HeadingGain = 1.5;

    // Metres. A car that has moved less than this is pinned. It makes an inching turn if it has no path, or its path is blocked.
    private const double PinnedDistance = 0.04;

    // Metres by which the guard keeps a car with real motors further from everything.
    private const double MotorsRoom = 0.03;

    private readonly InchingTurn _inching = new(car, rate);
    private (Vec2 Place, int Since) _lastMoved;
    private List<ArcNode> _path = [];
    private (Vec2 Aim, double MinDistance, int Since) _progress;
    private Vec2? _destination;
    private int _blockedTicks;

    /// <summary>Whether it is following a path that it has planned.</summary>
    public bool IsUnderWay => _path.Count > 0 && _blockedTicks == 0;

    /// <summary>Null while the behaviour is to drive.</summary>
    /// <param name="aim">The goal or the next waypoint; null if there is none, or this is no time to manoeuvre.</param>
    /// <param name="destination">The goal that the waypoints lead to.</param>
    /// <param name="surroundings">The floor with everyone near as an obstacle.</param>
    public Vec2? Command(int tick, int elapsedTicks, BodyState self, Vec2? aim, Vec2? destination, Func<FloorPlan> surroundings)
    {
        // A manoeuvre may back away from a waypoint, which makes another one the aim. Starting afresh for that would undo it, again and again.
        if (car.ModelRevision >= 4 && _path.Count > 0 && aim is not null && destination == _destination)
            aim = _progress.Aim;

        _destination = destination;
        var remaining = (aim - self.Position)?.Length ?? 0;
        if (aim is not { } goal || (goal - _progress.Aim).Length > NewTargetJump || _progress.Since == 0)
        {
            // A new goal does not free a car that is pinned, so that one goes on inching, or plans again at once.
            var staysStuck = car.ModelRevision >= 4 && _progress.Since > 0 && tick - _lastMoved.Since > _inching.StrokeTicks;
            _path = [];
            _progress = (
                aim ?? default,
                remaining,
                aim is null ? 0
                : staysStuck ? 1
                : tick
            );
            if (aim is null || car.ModelRevision < 4)
                _inching.End();

            return null;
        }

        if (remaining < _progress.MinDistance - MinProgress)
            _progress = (goal, remaining, tick);
        while (_path is [var arc, ..] && ToEndOf(arc, self) <= 0)
            _path.RemoveAt(0);

        _lastMoved = (self.Position - _lastMoved.Place).Length > PinnedDistance ? (self.Position, tick) : _lastMoved;
        if (_inching.IsUnderWay && _inching.EndsStrokePair(elapsedTicks))
            Plan(tick, self, goal, surroundings());
        if (_inching.IsUnderWay)
            return _inching.Command;

        _blockedTicks = self.Velocity.Length < BlockedSpeed ? _blockedTicks + elapsedTicks : 0;
        var hasPathFailed =
            _path is [var next, ..]
            && (rate.SecondsIn(_blockedTicks) > MaxBlockedSeconds || (next.Position - self.Position).Length > MaxPathError);
        if (hasPathFailed && _blockedTicks > 0)
        {
            // Two cars that plan round each other may block each other again, so the behaviour drives for a while first.
            _path = [];
            _progress = (goal, remaining, tick);

            // The search knows the guard's margins only roughly, so from the same pose it would find the same blocked path again.
            if (car.ModelRevision >= 4 && IsPinned(tick))
                _inching.Begin(self, surroundings());
        }
        else if (
            hasPathFailed
            || (
                _path.Count == 0
                && rate.SecondsIn(tick - _progress.Since) > (IsAwkward(self, goal) ? AwkwardSeconds : StuckAfterSeconds)
            )
        )
        {
            if (IsPinned(tick))
                _inching.Begin(self, surroundings());

            Plan(tick, self, goal, surroundings());
        }

        return _path.Count == 0 ? null : Follow(self, IsPinned(tick));
    }

    private static double ToEndOf(ArcNode arc, BodyState self) =>
        arc.Gear * (arc.Position - self.Position).Dot(Vec2.FromAngle(arc.Heading));

    /// <summary>Whether a near goal is behind the car, or inside its turning circle.</summary>
    private bool IsAwkward(BodyState self, Vec2 goal)
    {
        var toGoal = goal - self.Position;
        var (distance, radius) = car.Vehicle.TurningCircleNear(toGoal, self.Heading);
        return car.ModelRevision >= 4
            && toGoal.Length < AwkwardWithin
            && (toGoal.Dot(Vec2.FromAngle(self.Heading)) < 0 || distance < radius - car.ArriveWithin / 2);
    }

    private bool IsPinned(int tick) => rate.SecondsIn(tick - _lastMoved.Since) > StuckAfterSeconds;

    private void Plan(int tick, BodyState self, Vec2 goal, FloorPlan floor)
    {
        _path = new ArcSearch(car.Vehicle, car.Radius + (car.Vehicle.Calibration is null ? 0 : MotorsRoom), floor).Find(
            self,
            goal,
            car.ArriveWithin / 2
        );
        _progress = (goal, (goal - self.Position).Length, tick);
        _blockedTicks = 0;
        if (_path.Count > 0)
            _inching.End();
    }

    private Vec2 Follow(BodyState self, bool isPinned)
    {
        var arc = _path[0];
        var vehicle = car.Vehicle;
        var remaining = ToEndOf(arc, self);
        var toChange = remaining + ArcSearch.Step * (_path.TakeWhile(later => later.Gear == arc.Gear).Count() - 1);
        var speed = Math.Clamp(Math.Sqrt(vehicle.MaxAccel * toChange / 2), MinSpeed, MaxSpeed);
        speed = isPinned ? Vehicle.Inching : Math.Min(speed, car.Speed);
        var error = PortableMath.Wrap(arc.Heading - vehicle.TurnRate(arc.Gear * remaining, arc.Steering) - self.Heading);
        return vehicle.Limit(new Vec2(arc.Gear * speed, arc.Steering + arc.Gear * HeadingGain * error));
    }
}
