using SwarmActors.Core.Geometry;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Reading;

namespace SwarmActors.Scenarios.Checks;

/// <summary>Names each goal that its car cannot reach.</summary>
internal static class GoalCheck
{
    // Searching is slow, so a check makes only so many. A car without a planner is searched for only on a small floor.
    private const int MostSearches = 200;
    private const double SmallFloor = 30;

    public static void Run(Scenario scenario, Stage stage)
    {
        var (planner, floor, searches) = (new Planner(scenario), scenario.FloorPlan, 0);
        foreach (var (id, car) in scenario.Cars.Index())
        {
            var from = car.Start.Position;
            foreach (var (goal, at) in car.Goals.Zip(stage.Places[id].Goals))
            {
                var obstruction = stage.Obstruction(goal, car.Radius - car.ArriveWithin);
                var cause = obstruction is not null ? $"a car there is {obstruction}. Move it clear"
                    : IsShutOff(id, car, new Segment(from, goal)) ? $"no way wide enough leads there from {from}. Move it, or open a way"
                    : null;
                from = goal;
                if (cause is null)
                    continue;

                // Sending cars that avoid nothing at a wall is a fair test of the guard.
                Action<Files.Location, string> report = car.Behaviour.Model == "seek" && car.Planner is null ? stage.Problems.Warn : stage.Problems.Error;
                report(at, $"{car.Name} cannot reach its goal {goal}: {cause}.");
                break;
            }
        }

        bool IsShutOff(int id, CarSpec car, Segment leg) =>
            leg.Length >= car.ArriveWithin
            && (car.Planner is not null || (scenario.Walls?.Floor.Shape.Extent ?? leg.Length) < SmallFloor)
            && !floor.IsClear(leg, floor.ClearanceAt(leg.From, floor.ClearanceAt(leg.To, car.Radius)))
            && searches++ < MostSearches
            && planner.Plan(id, new PlannerSpec(PlannerKind.ShortestPath, car.Planner?.Density ?? 5, Shortcut: false), new PlanRequest(0, leg.From, leg.To), moved: []).IsEmpty;
    }
}
