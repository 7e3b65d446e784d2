using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Cues;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Setup;

namespace SwarmActors.Dashboard.Views;

/// <summary>The parts of a scenario that the page needs, each sent only when it has changed.</summary>
internal static class SceneView
{
    // All goals are sent for this many cars. The others show only their current goal.
    private const int MaxCarsWithGoals = 200;

    /// <summary>The message with what stays the same for the whole run.</summary>
    /// <param name="modeFields">The fields that differ between a live run and a replay.</param>
    public static byte[] Scene(Scenario scenario, object modeFields) =>
        PageJson.Of(
            new
            {
                type = "scene",
                scenario.Name,
                Hertz = 1 / scenario.Rate.Dt,
                scenario.Guarded,
                Cars = scenario.Cars.Length,
                scenario.Movers,
                Arena = scenario.Arena is var (width, height) ? new Vec2(width, height) : (Vec2?)null,
                Map = scenario.Map is { } map
                    ? new
                    {
                        map.Origin,
                        Heading = map.Axis.Angle,
                        map.Cell,
                        map.Columns,
                        map.Rows,
                        map.Blocked,
                    }
                    : null,
                Bodies = scenario
                    .ListBodies()
                    .Select(body => new
                    {
                        body.Name,
                        body.Kind,
                        body.Shape.Radius,
                        Half = body.Shape.HalfSize,
                        Heading = body.Shape.Axis.Angle,
                        Outline = body.Shape.Polygon?.Corners,
                        Recorded = scenario.IsPassing(body.Id),
                        Real = scenario.IsReal(body.Id),
                    }),
                Lines = scenario.Lines.Select(line => new[] { line.From, line.To }),
                Keys = scenario
                    .Timeline.Select(entry =>
                        entry.Trigger is KeyTrigger(var key)
                            ? new
                            {
                                Key = key,
                                entry.Name,
                                entry.Action,
                            }
                            : null
                    )
                    .OfType<object>(),
                More = modeFields,
            }
        );

    /// <summary>The message with what acts can change: obstacles, goals, scripted paths and the number of spare cars.</summary>
    public static byte[] SetUp(Scenario scenario) =>
        PageJson.Of(
            new
            {
                type = "set-up",
                Obstacles = scenario.Obstacles.Select(obstacle => obstacle.At),
                Goals = scenario.Cars.Take(MaxCarsWithGoals).Select(car => car.Goals),
                Paths = scenario.Scripted.Select(body =>
                    body.Hand is null && body.Script.Moves ? Downsample([.. body.Script.Route()]) : []
                ),
                Waypoints = scenario.Scripted.Select(body => body.Script.Path),
                Spares = scenario.Cars.Length - scenario.CarsInPlay,
            }
        );

    public static object Catalogue(BehaviourCatalogue behaviours) =>
        behaviours.Models.Select(model => new
        {
            model.Name,
            IsFormation = model.Fit is not null,
            Numbers = model.Parameters.OfType<NumberParameter>(),
        });

    /// <summary>The roadmap of the first car that plans, as pairs of points; null if none does. This can take seconds.</summary>
    public static byte[]? Roadmap(Scenario scenario)
    {
        if (scenario.Cars.FirstOrDefault(car => car.Planner is not null) is not { Planner: { } planner } first)
            return null;

        var roadmap = new Planner(scenario).RoadmapFor(first.Radius + FloorPlan.Margin, planner.Density);
        return PageJson.Of(
            new
            {
                type = "roadmap",
                roadmap.Points,
                Links = roadmap.Links.Select((ends, from) => ends.Where(to => to > from)),
            }
        );
    }

    private static IEnumerable<Vec2> Downsample(List<Vec2> route) =>
        route.Where((_, index) => index % (1 + route.Count / 500) == 0).Append(route[^1]);
}
