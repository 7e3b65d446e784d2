using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios;

namespace SwarmActors.Studies.Validation;

/// <summary>A scene at human scale, on a walled floor that is centred on the origin.</summary>
/// <param name="Walls">Boxes, each by two opposite corners.</param>
internal sealed record CrowdScene(
    Vec2 Floor,
    double Seconds,
    ImmutableArray<(Vec2 Start, Vec2 Goal)> People,
    params ImmutableArray<(Vec2 From, Vec2 To)> Walls
)
{
    public const double Radius = 0.18;

    // Weidmann's figures for walking freely, in m/s.
    public const double FreeSpeed = 1.34;
    private const double UsualSpread = 0.26;

    public double SpeedSpread { get; init; } = UsualSpread;

    /// <summary>People in staggered rows that fill a rectangle at so many per m², each moved at random within its share of the room.</summary>
    public static ImmutableArray<Vec2> Fill(Vec2 corner, Vec2 opposite, double density, long seed)
    {
        var size = opposite - corner;
        var rows = (int)Math.Round(size.Y * Math.Sqrt(density));
        var columns = (int)Math.Round(density * size.X * size.Y / rows);
        var cell = new Vec2(size.X / (columns + 0.5), size.Y / rows);
        var play = cell / 2 - new Vec2(Radius + 0.01, Radius + 0.01);
        var random = SeededRandom.For(seed, body: 0, RandomPurpose.Behaviour);
        return
        [
            .. from column in Enumerable.Range(0, columns)
            from row in Enumerable.Range(0, rows)
            select corner
                + new Vec2(
                    (column + 0.5 + row % 2 / 2.0) * cell.X + random.Between(-play.X, play.X),
                    (row + 0.5) * cell.Y + random.Between(-play.Y, play.Y)
                ),
        ];
    }

    /// <summary>It goes through the reader, so it is checked as any scenario is. Where there are walls in the way, people plan a route.</summary>
    public Scenario With(BehaviourSpec behaviour, BehaviourCatalogue behaviours, long seed)
    {
        var people = People.Select(person => $"{{start: {Point(person.Start)}, goals: {Point(person.Goal)}}}");
        var walls = Walls.Select(wall => $"{{at: {Point((wall.From + wall.To) / 2)}, size: {Point(wall.To - wall.From)}}}");
        var text = FormattableString.Invariant(
            $$"""
            {{BehaviourSource.Fragment(behaviour)}}
              radius: {{Radius}}
              speed: {{FreeSpeed}}
              speed_spread: {{SpeedSpread}}
              max_speed: 2
              max_accel: 4
              planner: {{(Walls.IsEmpty ? "none" : "roadmap")}}
            seed: {{seed}}
            duration: {{Seconds}}
            arena: {width: {{Floor.X}}, height: {{Floor.Y}}}
            obstacles: [{{string.Join(", ", walls)}}]
            cars: [{{string.Join(", ", people)}}]
            """
        );
        return new ScenarioSource("validation.yaml", text).Load([], behaviours).Scenario;

        static string Point(Vec2 point) => FormattableString.Invariant($"[{point.X:0.000}, {point.Y:0.000}]");
    }
}
