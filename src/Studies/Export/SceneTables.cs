using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Recording.Export.Tables;

namespace SwarmActors.Studies.Export;

/// <summary>The tables that describe a run's bodies and its room.</summary>
internal static class SceneTables
{
    public static Table Bodies(Scenario scenario)
    {
        var bodies = scenario
            .ListBodies()
            .Where(body => CarOf(body)?.IsSpare != true && (!scenario.UnnamedIds.Contains(body.Id) || scenario.IsReal(body.Id)));
        return new TableBuilder<Body>("bodies", bodies)
            .Text("name", "The body", body => body.Name)
            .Text("kind", "car, wheelchair, person, obstacle, arm, leader, predator or target", body =>
                FrameTables.NameOf(body.Kind)
            )
            .Flag("real", "1 if it was tracked in a lab, and 0 if it was virtual", body => scenario.IsReal(body.Id))
            .Flag("moves", "0 for a fixed obstacle, which has no trajectory", body => body.Id < scenario.Movers)
            .Number("radius", "m", "Of the smallest disc about its tracked point that covers it", body => body.Shape.Extent)
            .Number("length", "m", "Along its heading", body => body.Shape.Reach.Ahead + body.Shape.Reach.Behind)
            .Number("width", "m", "Across its heading", body => 2 * body.Shape.Reach.Aside)
            .Text("vehicle", "A car's kind of vehicle", body => CarOf(body)?.Vehicle.Kind.ToString().ToLowerInvariant())
            .Text("behaviour", "A car's first behaviour", body => CarOf(body)?.Behaviour.Model)
            .Number("speed", "m/s", "The speed that a car first prefers", body => CarOf(body)?.Speed)
            .Build();

        CarSpec? CarOf(Body body) => body.Kind == BodyKind.Car ? scenario.Cars[body.Id] : null;
    }

    public static Table Geometry(Scenario scenario)
    {
        var points = ShapesIn(scenario)
            .SelectMany(shape => shape.Points.Index(), (shape, point) => new ShapePoint(shape, point.Index + 1, point.Item));
        return new TableBuilder<ShapePoint>("geometry", points)
            .Text("kind", "wall, obstacle, line, goal, or footprint, which is in its body's frame with +x ahead", point =>
                point.Of.Kind
            )
            .Text("name", "The wall, obstacle or line, or whose goal or footprint it is", point => point.Of.Name)
            .Whole("point", "Its place in the shape, from 1. An obstacle and a footprint are closed", point => point.Number)
            .Number("x", "m", "As the run began", point => point.At.X)
            .Number("y", "m", "As the run began", point => point.At.Y)
            .Number("radius", "m", "By which the shape reaches beyond its points. A disc has one point", point => point.Of.Radius)
            .Build();
    }

    private static IEnumerable<FloorShape> ShapesIn(Scenario scenario)
    {
        foreach (var (index, wall) in scenario.WallLines.Index())
            yield return new("wall", $"wall {index + 1}", [wall.From, wall.To]);
        foreach (var (name, at, shape) in scenario.Obstacles)
        {
            yield return new(
                "obstacle",
                name,
                shape.IsDisc ? [at] : [.. shape.Corners().Select(corner => at + corner)],
                shape.Radius
            );
        }

        foreach (var (name, from, to) in scenario.Lines)
            yield return new("line", name, [from, to]);
        foreach (var car in scenario.Cars)
            yield return new("goal", car.Name, car.Goals, car.ArriveWithin);
        if (scenario is { Wheelchair: { } chair, ChairGoal: var (goal, within) })
            yield return new("goal", chair.Name, [goal], within);
        foreach (var body in scenario.Scripted)
            yield return new("footprint", body.Name, body.Shape.Polygon?.Corners ?? []);
    }

    private sealed record FloorShape(string Kind, string Name, ImmutableArray<Vec2> Points, double Radius = 0);

    private sealed record ShapePoint(FloorShape Of, int Number, Vec2 At);
}
