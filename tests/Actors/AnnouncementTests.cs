using SwarmActors.Supervisors.Runs;

namespace SwarmActors.Tests.Actors;

/// <summary>A car knows of another body only what that body's actor announced.</summary>
public class AnnouncementTests
{
    private const string Scene = """
        guard: false
        until: duration
        duration: 6
        wheelchair: {start: [0, -1], path: [0, 1]}
        obstacles: [{at: [-0.9, 0.5], size: [0.4, 0.4]}]
        cars:
          - {start: [0, 1.5], goals: [0, -2]}
          - {start: [-0.5, 1.2], goals: [1.5, 0]}
        """;

    [Theory]
    [InlineData("wheelchair-crowd", 1, "cars=[{start: [0, 1.5], goals: [0, -2]}]")]
    [InlineData("wheelchair-crowd", 2, "wheelchair=none")]
    [InlineData("wheelchair-crowd", 3, "obstacles=[]")]
    [InlineData("pedestrian", 1, "cars=[{start: [0, 1.5], goals: [0, -2]}]")]
    [InlineData("pedestrian", 2, "wheelchair=none")]
    [InlineData("social-force", 1, "cars=[{start: [0, 1.5], goals: [0, -2]}]")]
    [InlineData("social-force", 2, "wheelchair=none")]
    [InlineData("social-force", 3, "obstacles=[]")]
    public async Task With_a_bodys_announcements_withheld_its_neighbour_acts_as_if_it_were_absent(
        string behaviour,
        int body,
        string removal
    )
    {
        var scenario = TestEngine.Load(Scene, $"defaults.behaviour={behaviour}");
        var heard = await TestEngine.RunAsync(scenario);
        var withheld = await TestEngine.RunAsync(scenario, Withhold(body, fromTick: 0));
        var absent = await TestEngine.RunAsync(Scene, $"defaults.behaviour={behaviour}", removal);

        Assert.Equal(Commands(absent), Commands(withheld));
        Assert.NotEqual(Commands(heard), Commands(withheld));
    }

    [Fact]
    public async Task A_body_that_falls_silent_is_extrapolated_for_half_a_second_and_then_forgotten()
    {
        var scenario = TestEngine.Load(
            "{defaults: {behaviour: wheelchair-crowd}, arena: none, duration: 2, wheelchair: {start: [1, -1], path: [1, 5]}, cars: [{start: [0, 0]}]}"
        );
        var heard = await TestEngine.RunAsync(scenario);
        var silent = await TestEngine.RunAsync(scenario, Withhold(1, fromTick: 101));

        Expect.Near(heard.Frames[150].Wanted[0], silent.Frames[150].Wanted[0], 1e-9);
        Expect.AtLeast(0.01, silent.Frames[150].Wanted[0].Length);
        Assert.Equal(Vec2.Zero, silent.Frames[151].Wanted[0]);
    }

    [Fact]
    public async Task A_body_beyond_the_behaviours_range_is_not_heard()
    {
        const string Pair = "{defaults: {behaviour: wheelchair-crowd}, duration: 0.01, cars: [{start: [0, 0]}, {start: [1, 0]}]}";
        Assert.Equal(Vec2.Zero, (await TestEngine.RunAsync(Pair, "defaults.behaviour.range=0.69")).Frames[0].Wanted[0]);
        Assert.NotEqual(Vec2.Zero, (await TestEngine.RunAsync(Pair, "defaults.behaviour.range=0.71")).Frames[0].Wanted[0]);
    }

    private static RunOptions Withhold(int body, int fromTick) =>
        new()
        {
            Impose = tick =>
                tick < fromTick ? Circumstances.Normal : new Circumstances(Stop: false, [new(body, DisruptionKind.Unheard)]),
        };

    private static List<Vec2> Commands(Trace run) => [.. run.Frames.Select(frame => frame.Wanted[0])];
}
