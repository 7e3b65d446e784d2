using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Cars;

/// <summary>Selects one car's current goal: the next in its list, or a random one if it roams.</summary>
public sealed class Itinerary(Scenario scenario, int id)
{
    // The time after which a roaming car gives up on a goal: the wheelchair may be parked on it.
    private const double GoalTimeoutSeconds = 20;

    // The same for a car that is quick to give up. It then heads for a goal that is easy to reach, between so many metres away.
    private const double ShortTimeoutSeconds = 4;
    private const double MinEasyDistance = 0.8;
    private const double MaxEasyDistance = 1.5;

    // What a turn costs a steered car, in choosing that goal.
    private const double SteeringSecondsPerRadian = 6;

    // Metres of progress that extend the time-out by half its length.
    private const double MinProgress = 0.5;

    private const int MaxDraws = 100;

    // Metres of gap to a waypoint within which a car may leave it to others.
    private const double CrowdedWithin = 0.6;

    // The fraction of its speed below which a car that heads for a waypoint is held up, if that lasts for longer than it takes to set off.
    private const double HeldUpSpeed = 0.3;
    private const double HeldUpSeconds = 0.4;

    // Metres by which another car may be further from the waypoint, and still be in the way.
    private const double RivalTolerance = 0.1;

    private readonly CarSpec _car = scenario.Cars[id];
    private readonly int _goalTimeoutTicks = scenario.Rate.TicksToCover(
        IsQuickToGiveUp(scenario.Cars[id]) ? ShortTimeoutSeconds : GoalTimeoutSeconds
    );

    // A copy of the arrival radius for the early return in Advance, which saves a cache miss. NaN unless the car roams.
    private readonly double _roamsWithin = scenario.Cars[id] is { Roams: not null, Goals.IsEmpty: true } car
        ? car.ArriveWithin
        : double.NaN;

    private int _heldUpTicks;

    public CarProgress Begin()
    {
        var random = SeededRandom.For(scenario.Seed, _car.Party?.First ?? id, RandomPurpose.Goals);
        var goal = _car.Goals.IsEmpty ? DrawGoal(ref random) : _car.Goals[0];
        return new CarProgress(
            goal,
            GoalsPassed: 0,
            GivesUpAt: _goalTimeoutTicks,
            Arrived: false,
            random,
            Distance: _car.Roams is null ? 0 : (goal - _car.Start.Position)?.Length ?? 0
        );
    }

    /// <summary>The progress of a car that is now at <paramref name="position"/>: the same object if nothing changed.</summary>
    public CarProgress Advance(CarProgress progress, Vec2 position, int tick) =>
        Advance(progress, new BodyState(position, Heading: 0, Vec2.Zero), new Earshot([], [], []), tick, isManoeuvring: false);

    /// <inheritdoc cref="Advance(CarProgress, Vec2, int)"/>
    internal CarProgress Advance(CarProgress progress, in BodyState self, in Earshot earshot, int tick, bool isManoeuvring)
    {
        var position = self.Position;
        if (
            progress is { Goal: { } ahead, Arrived: false }
            && tick < progress.GivesUpAt
            && (ahead - position).LengthSquared >= _roamsWithin * _roamsWithin
        )
        {
            return progress;
        }

        if (progress.GoalChanges != _car.GoalChanges)
            progress = progress with { GoalsPassed = 0, GoalChanges = _car.GoalChanges };

        // Someone may have moved the goal.
        if (!_car.Goals.IsEmpty && _car.Goals[_car.GoalAfter(progress.GoalsPassed)] is var listed && listed != progress.Goal)
        {
            progress = progress with { Goal = listed, Route = null };
        }

        var reached = progress.Goal is { } goal && (goal - position).LengthSquared < _car.ArriveWithin * _car.ArriveWithin;
        if (
            _car.Roams is not null
            && !reached
            && tick >= progress.GivesUpAt
            && (progress.Goal - position)?.Length is { } remaining
            && remaining < progress.Distance - MinProgress
        )
        {
            return progress with { GivesUpAt = tick + _goalTimeoutTicks / 2, Distance = remaining };
        }

        if (
            !reached
            && isManoeuvring
            && _car.Roams is not null
            && IsQuickToGiveUp(_car)
            && tick < progress.GivesUpAt + _goalTimeoutTicks
        )
        {
            return progress;
        }

        // A spare had no goal when the run began.
        if (
            _car.Roams is not null
            && (
                reached
                || tick >= progress.GivesUpAt
                || (progress.Goal is null && progress.GivesUpAt == _goalTimeoutTicks && _car.Schedule.Enters > 0)
            )
        )
        {
            var random = progress.Random;
            var drawn = (
                !reached && IsQuickToGiveUp(_car)
                    ? DrawEasyGoal(
                        ref random,
                        self,
                        new FloorPlan(scenario.Walls, scenario.Obstacles).With(earshot.OutlinesNear())
                    )
                    : null
            ) ?? DrawGoal(ref random);
            return progress with
            {
                Goal = drawn,
                GoalsPassed = progress.GoalsPassed + (reached ? 1 : 0),
                GivesUpAt = tick + _goalTimeoutTicks,
                Random = random,
                Route = null,
                Distance = (drawn - position)?.Length ?? 0,
            };
        }

        var next = progress.GoalsPassed + 1;
        if (reached && (next < _car.Goals.Length || _car.Loops))
            return progress with { Goal = _car.Goals[_car.GoalAfter(next)], GoalsPassed = next, Route = null };

        return reached == progress.Arrived ? progress : progress with { Arrived = reached };
    }

    /// <summary>
    /// Moves on from a waypoint where the car is held up by another that is as near to it. Cars that share a waypoint would otherwise
    /// wait round it for each other. A last goal is never left.
    /// </summary>
    internal CarProgress PassIfCrowded(CarProgress progress, in BodyState self, in Earshot earshot)
    {
        var next = progress.GoalsPassed + 1;
        if ((next >= _car.Goals.Length && !_car.Loops) || progress.Goal is not { } waypoint)
            return progress;

        var ahead = waypoint - self.Position;
        var isHeldUp = ahead.Length < _car.Radius + CrowdedWithin && self.Velocity.Dot(ahead.Unit()) < HeldUpSpeed * _car.Speed;
        _heldUpTicks = isHeldUp ? _heldUpTicks + 1 : 0;
        return
            scenario.Rate.SecondsIn(_heldUpTicks) >= HeldUpSeconds + _car.Vehicle.Delay
            && HasCarWithin(earshot, waypoint, ahead.Length - _car.Radius + RivalTolerance)
            && (
                _car.Planner is not null
                || scenario.FloorPlan.IsClear(new Segment(self.Position, _car.Goals[_car.GoalAfter(next)]), _car.Radius)
            )
            ? progress with
            {
                Goal = _car.Goals[_car.GoalAfter(next)],
                GoalsPassed = next,
                Route = null,
            }
            : progress;
    }

    private static bool HasCarWithin(in Earshot earshot, Vec2 point, double gap)
    {
        foreach (var id in earshot.Candidates)
        {
            if (earshot.Board[id] is { Kind: BodyKind.Car } other && (other.Position - point).Length - other.Extent < gap)
                return true;
        }

        return false;
    }

    // A group shares its draws, so its members must not give up one by one. A very slow car needs the longer time to show any progress.
    private static bool IsQuickToGiveUp(CarSpec car) =>
        car is { ModelRevision: >= 4, Party: null } && car.Speed * ShortTimeoutSeconds / 2 > MinProgress;

    /// <summary>Of many draws, the goal in plain view that the car can reach soonest.</summary>
    private Vec2? DrawEasyGoal(ref SeededRandom random, in BodyState self, FloorPlan floor)
    {
        var clearance = floor.ClearanceAt(self.Position, _car.Radius + FloorPlan.Margin);
        var secondsPerRadian = _car.Vehicle.Kind == VehicleKind.Ackermann ? SteeringSecondsPerRadian : 0;
        (Vec2? Goal, double Seconds) best = (null, double.PositiveInfinity);
        for (var draw = 0; draw < MaxDraws; draw++)
        {
            var turn = random.Between(-Math.PI, Math.PI);
            var distance = random.Between(MinEasyDistance, MaxEasyDistance);
            var goal = self.Position + Vec2.FromAngle(self.Heading + turn) * distance;
            var seconds = distance / _car.Speed + secondsPerRadian * Math.Abs(turn);
            if (
                seconds < best.Seconds
                && _car.Roams!.Shape.ClearanceOf(goal - _car.Roams.Centre).Distance <= 0
                && floor.IsClear(goal, _car.Radius + 2 * FloorPlan.Margin)
                && floor.IsClear(new Segment(self.Position, goal), clearance)
            )
            {
                best = (goal, seconds);
            }
        }

        return best.Goal;
    }

    private Vec2? DrawGoal(ref SeededRandom random)
    {
        for (var draw = 0; _car.Roams is not null && draw < MaxDraws; draw++)
        {
            var goal = _car.Roams.Draw(ref random);
            if (scenario.FloorPlan.IsClear(goal, _car.Radius + (_car.Party?.Reach ?? 0) + FloorPlan.Margin))
                return goal + (_car.Party?.Offset ?? Vec2.Zero);
        }

        return null;
    }
}
