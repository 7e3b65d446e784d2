using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Reading;

namespace SwarmActors.Scenarios.Checks;

/// <summary>Refuses a formation that cannot fit, at any moment of the timeline.</summary>
internal static class FormationCheck
{
    // Metres from its centre to a corner above which an obstacle counts as a wall.
    private const double WallLikeExtent = 1;

    // Metres: the step with which the free floor is measured.
    private const double Step = 0.05;

    private const int MaxSteps = 20_000;

    public static void Run(Scenario scenario, BehaviourReader behaviours, SourceLocation fallback, Problems problems)
    {
        var reported = new HashSet<BehaviourSpec>(ReferenceEqualityComparer.Instance);
        var moments = scenario.Cars.SelectMany(car =>
            car.Schedule.Switches.Select(change => change.Tick).Append(car.Schedule.Enters).Append(car.Schedule.Leaves ?? 0)
        );
        foreach (var tick in moments.Where(tick => tick != Schedule.Pending).Distinct().Order())
        {
            var teams = scenario
                .Cars.Where(car => car.Schedule.IsOnAt(tick))
                .Select(car => (Car: car, car.BehaviourAt(tick).Behaviour))
                .GroupBy(member => (member.Behaviour.Model, member.Car.Group));
            foreach (var team in teams)
            {
                if (behaviours.Catalogue.Find(team.Key.Model)?.Fit is not { } fit || team.Count() < 2)
                    continue;

                foreach (var settings in team.Select(member => member.Behaviour).Distinct().Except(reported))
                {
                    var room = new FormationRoom(
                        settings,
                        team.Count(),
                        team.Max(member => member.Car.Radius),
                        scenario.Walls?.Floor.Shape.HalfSize * 2
                    );
                    var at = behaviours.LocationOf(settings) ?? fallback;
                    var when = tick == 0 ? "" : $" at {scenario.Rate.SecondsIn(tick)} s";
                    if (fit(room) is { } fault && reported.Add(settings))
                    {
                        problems.Error(at, $"the {settings.Model} formation cannot form{when}: {fault}.");
                    }
                    else if (
                        tick == 0
                        && WallWarning(scenario, [.. team.Select(member => member.Car)], space =>
                            fit(room with { Floor = space })
                        )
                            is { } warning
                    )
                    {
                        problems.Warn(at, $"the {settings.Model} formation may not form where its cars start: {warning}.");
                    }
                }
            }
        }
    }

    /// <summary>
    /// A warning if walls inside the floor, of a map or of long obstacles, may keep a formation from forming. Formations do not
    /// plan routes.
    /// </summary>
    private static string? WallWarning(Scenario scenario, List<CarSpec> cars, Func<Vec2, string?> fit)
    {
        var walls = new FloorPlan(
            scenario.Walls,
            [.. scenario.Obstacles.Where(obstacle => obstacle.Shape.Extent > WallLikeExtent)]
        );
        if (scenario.Map is null && walls.Obstacles.IsEmpty)
            return null;

        var middle = cars.Aggregate(Vec2.Zero, (sum, car) => sum + car.Start.Position) / cars.Count;
        return cars.Find(car => !walls.IsClear(new Segment(car.Start.Position, middle), Vec2.Negligible)) is { } cutOff
            ? $"a wall lies between {cutOff.Name} and their middle. Start them in one room"
            : fit(new Vec2(Across(Vec2.UnitX), Across(Vec2.UnitX.Left())));

        double Across(Vec2 axis) => FreeDistance(axis) + FreeDistance(-axis);

        double FreeDistance(Vec2 direction) =>
            Step
            * Enumerable
                .Range(1, MaxSteps)
                .TakeWhile(step =>
                    walls.IsClear(
                        new Segment(middle + direction * (Step * (step - 1)), middle + direction * (Step * step)),
                        Vec2.Negligible
                    )
                )
                .Count();
    }
}
