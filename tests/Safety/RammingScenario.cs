namespace SwarmActors.Tests.Safety;

internal static class RammingScenario
{
    /// <summary>
    /// Eight <c>seek</c> cars at full speed among two obstacles: three sent at other cars, two at the walls and three at
    /// the wheelchair, which weaves about at 1.2 m/s. A car takes up its next target when it gets near one.
    /// </summary>
    public static Scenario For(int seed, params string[] overrides)
    {
        var random = new Random(seed);
        Vec2[] route = [.. Enumerable.Range(0, 10).Select(_ => Draw(2.4))];
        var scenario = TestEngine.Load(
            $$"""
            seed: {{seed}}
            duration: 15
            until: duration
            wheelchair: {start: {{route[0]}}, path: [{{string.Join(", ", route[1..])}}], speed: 1.2}
            obstacles: [{at: [3, 0], radius: 0.1}, {at: [0, 3.3], size: [1, 0.3], heading_deg: 20}]
            defaults: {behaviour: {model: seek, slow_within: 0}, speed: 1, arrive_within: 0.4}
            crowds: [{count: 8}]
            """,
            overrides
        );

        var starts = scenario.Cars.Select(car => car.Start.Position).ToArray();
        return scenario with { Cars = [.. scenario.Cars.Select((car, id) => car with { Goals = [.. Targets(id)] })] };

        IEnumerable<Vec2> Targets(int id) =>
            id switch
            {
                < 3 => Enumerable.Range(1, 9).Select(turn => starts[(id + turn) % 3]),
                < 5 => [Draw(2), Vec2.FromAngle(random.NextDouble() * Math.Tau) * 8],
                _ => route.Skip(id - 5).Zip(route.Skip(id - 4), (from, to) => (from + to) / 2),
            };

        Vec2 Draw(double limit) => new Vec2(random.NextDouble() * 2 - 1, random.NextDouble() * 2 - 1) * limit;
    }
}
