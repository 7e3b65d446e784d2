using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Planning;

/// <summary>
/// Plans routes for a scenario's cars. It caches the roadmaps of the fixed floor, but a plan depends only on its request, so the
/// time and order of planning do not matter.
/// </summary>
public sealed class Planner(Scenario scenario)
{
    // If the usual roadmap has no path, one is tried that is this many times denser and keeps a smaller margin.
    private const double SqueezeDensity = 2;

    // Metres by which the roadmap of an open floor extends beyond every body and goal.
    private const double OpenFloorMargin = 2;

    private readonly Dictionary<(double Clearance, double Density), Roadmap> _roadmaps = [];

    /// <summary>Waypoints after the start; none if there is no path.</summary>
    /// <param name="moved">The moving obstacles, where they are now.</param>
    public ImmutableArray<Vec2> Plan(int car, PlannerSpec spec, PlanRequest request, ImmutableArray<ObstacleSpec> moved)
    {
        var radius = scenario.Cars[car].Radius;
        var random = SeededRandom.For(scenario.Seed, car, RandomPurpose.Plans, request.Tick);
        var usual = Search(RoadmapFor(radius + FloorPlan.Margin, spec.Density));
        var found = usual.IsEmpty ? Search(RoadmapFor(radius + FloorPlan.SqueezeMargin, spec.Density * SqueezeDensity)) : usual;

        // On an open floor, someone may have put a goal or a car beyond the roadmap's edge.
        return found.IsEmpty && scenario.Walls is null && IsStraightAhead() ? [request.Goal] : found;

        bool IsStraightAhead() =>
            scenario.FloorPlan.With(moved).IsClear(new Segment(request.From, request.Goal), radius + FloorPlan.TightMargin);

        ImmutableArray<Vec2> Search(Roadmap roadmap)
        {
            var search = new RoadmapSearch(roadmap.Repaired(moved, random), radius, request.From, request.Goal);
            if (spec.Kind == PlannerKind.RandomWalk)
                return search.RandomWalk(random, spec.Blind);

            var path = spec.Kind == PlannerKind.BreadthFirst ? search.FewestHops() : search.Shortest();
            return spec.Shortcut ? search.Shortcut(path) : path;
        }
    }

    public Roadmap RoadmapFor(double clearance, double density)
    {
        if (!_roadmaps.TryGetValue((clearance, density), out var roadmap))
        {
            var random = SeededRandom.For(scenario.Seed, body: 0, RandomPurpose.Roadmap);
            _roadmaps[(clearance, density)] = roadmap = Roadmap.Build(
                scenario.FloorPlan,
                scenario.Walls?.Floor ?? OpenFloor(),
                clearance,
                density,
                random
            );
        }

        return roadmap;
    }

    private Region OpenFloor()
    {
        var discs = scenario
            .ListBodies()
            .Select(body => (body.Start.Position, body.Shape.Extent))
            .Concat(scenario.Cars.SelectMany(car => car.Goals).Select(goal => (goal, 0.0)))
            .Concat(
                scenario.Cars.Select(car => car.Roams).OfType<Region>().Select(region => (region.Centre, region.Shape.Extent))
            );
        var bounds = Bounds.Around(discs, OpenFloorMargin);
        return new Region(bounds.Centre, Shape.Box(bounds.Size, heading: 0));
    }
}
