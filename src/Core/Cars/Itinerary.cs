using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Cars;

/// <summary>Takes one car from goal to goal.</summary>
public sealed class Itinerary(Scenario scenario, int id)
{
    // Metres that a drawn goal keeps between the car and any wall or obstacle.
    private const double DrawnClearance = 0.1;

    // Seconds after which a roaming car gives up on a goal: the wheelchair may be parked on it.
    private const double Patience = 20;
    private const int Draws = 100;

    private readonly CarSpec _car = scenario.Cars[id];
    private readonly int _patience = scenario.Rate.TicksToCover(Patience);

    public CarProgress Begin()
    {
        var random = SeededRandom.For(scenario.Seed, id, RandomPurpose.Goals);
        var goal = _car.HasLastGoal ? _car.Goals[0] : DrawGoal(ref random);
        return new CarProgress(goal, GoalsPassed: 0, GoalSince: 0, Arrived: false, random);
    }

    /// <summary>The progress of a car that is now at <paramref name="position"/>: the same object if nothing changed.</summary>
    public CarProgress Advance(CarProgress progress, Vec2 position, int tick)
    {
        var reached = progress.Goal is { } goal && (goal - position).LengthSquared < _car.ArriveWithin * _car.ArriveWithin;
        if (_car.Roams is not null && (reached || tick - progress.GoalSince >= _patience))
        {
            var random = progress.Random;
            return new CarProgress(DrawGoal(ref random), progress.GoalsPassed + (reached ? 1 : 0), tick, Arrived: false, random);
        }

        var next = progress.GoalsPassed + 1;
        if (reached && next < _car.Goals.Length)
            return progress with { Goal = _car.Goals[next], GoalsPassed = next, GoalSince = tick };

        return reached == progress.Arrived ? progress : progress with { Arrived = reached };
    }

    private Vec2? DrawGoal(ref SeededRandom random)
    {
        for (var draw = 0; _car.Roams is not null && draw < Draws; draw++)
        {
            var goal = _car.Roams.Draw(ref random);
            if (IsFree(goal, _car.Radius + DrawnClearance))
                return goal;
        }

        return null;
    }

    private bool IsFree(Vec2 point, double radius) =>
        (scenario.Arena is null || scenario.Arena.DistanceFrom(point) >= radius)
        && scenario.Obstacles.All(obstacle => obstacle.Shape.ClearanceOf(point - obstacle.At).Distance >= radius);
}
