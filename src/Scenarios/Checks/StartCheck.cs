using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Reading;

namespace SwarmActors.Scenarios.Checks;

/// <summary>Warns of a car that starts too fast for the guard to keep its promise.</summary>
internal static class StartCheck
{
    public static void Run(Scenario scenario, BodyPlacer bodyPlacer)
    {
        if (!scenario.Guarded || scenario.Cars.All(car => car.Start.Velocity == Vec2.Zero))
            return;

        var ways = scenario.Cars.Select(WayToStop).ToList();
        var floor = scenario.FloorPlan.With([
            .. scenario
                .Scripted.Where(body => body.Shape.Extent > 0)
                .Select(body => new ObstacleSpec("", body.Script.Start, body.Shape)),
        ]);
        var grid = new CellGrid(cellSize: Math.Max(1, 2 * Enumerable.Range(0, ways.Count).Average(Reach)));
        var near = new List<int>();
        foreach (var (id, car) in scenario.Cars.Index())
            grid.Add(id, car.Start.Position, Reach(id));

        foreach (var (id, car) in scenario.Cars.Index().Where(car => car.Item.Start.Velocity != Vec2.Zero))
        {
            grid.FindCandidates(car.Start.Position, Reach(id), near);
            if (
                !floor.IsClear(ways[id], car.Radius)
                || near.Exists(other =>
                    other != id && ways[other].DistanceTo(ways[id]) < car.Radius + scenario.Cars[other].Radius
                )
            )
            {
                bodyPlacer.Problems.Warn(
                    bodyPlacer.Places[id].Start,
                    $"{car.Name} needs {ways[id].Length:0.##} m to stop from its velocity, and may hit something first. Slow it, or give it room."
                );
            }
        }

        double Reach(int id) => ways[id].Length + scenario.Cars[id].Radius;

        Segment WayToStop(CarSpec car)
        {
            var (position, _, velocity) = car.Start;
            var seconds =
                scenario.Rate.SecondsIn(scenario.Rate.TicksToCover(car.Vehicle.Delay))
                + velocity.Length / (2 * car.Vehicle.MaxAccel);
            return new Segment(position, position + velocity * seconds);
        }
    }
}
