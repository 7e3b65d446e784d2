namespace SwarmActors.Tests.Actors;

[Trait("Tier", "Slow")]
public class DeterminismTests
{
    // Dense and chaotic: one changed bit anywhere grows until it shows. Every kind of body, vehicle and behaviour has a part.
    private const string Chaos = """
        seed: 7
        duration: 10
        wheelchair: {start: [-2, -2.5], path: [[2, 2], [-2, 2], [2, -2]], speed: 0.9}
        obstacles: [{at: [1, -1], radius: 0.3}, {at: [-1.5, 0.5], size: [0.8, 0.3], heading_deg: 35}]
        arm: {at: [2.2, 0.2], links: [0.3, 0.2], hands: [0.1, 0.1], target: {at: [1.8, 0.2], orbit: [2.2, 0.2], speed: 0.2}}
        crowds:
          - {count: 7, layout: circle, layout_radius: 0.5, centre: [0.5, 1], goals: random, behaviour: wheelchair-crowd}
          - {count: 3, goals: random, behaviour: social-force}
          - {count: 3, goals: random, behaviour: seek, speed: 1}
          - {count: 3, goals: random, behaviour: time-to-collision, planner: roadmap}
          - {count: 3, goals: random, vehicle: differential}
          - {count: 6, goals: random}
          - {count: 3, behaviour: flock, vehicle: ackermann}
          - {count: 3, behaviour: tanner-flock}
          - {count: 3, behaviour: circle}
        """;

    // Enough cars to be dealt out to several threads.
    private const string Crowd = """
        duration: 3
        arena: {width: 17, height: 17}
        wheelchair: {start: [0, 0], path: [[5, 5]], speed: 0.9}
        obstacles: [{at: [3, -3], size: [6, 0.3], heading_deg: 35}]
        crowds:
          - {count: 260, goals: random, speed: 1}
          - {count: 20, goals: random, vehicle: ackermann}
          - {count: 20, goals: random, behaviour: seek, radius: 0.25}
        """;

    // A deliberate change to a model, the guard or the simulator changes these. Nothing else may.
    private const string Pinned = "e822c7bb08d1d1ab";
    private const string PinnedCrowd = "52fb5cf02fae3086";

    [Fact]
    public async Task A_chaotic_scene_ends_on_its_pinned_digest() =>
        Assert.Equal(Pinned, $"{(await TestEngine.TallyAsync(TestEngine.Load(Chaos))).Digest:x16}");

    // Runs of format 1 have this revision, and verify only while it holds.
    [Fact]
    public async Task With_the_first_revision_of_the_models_it_ends_on_the_digest_that_it_had_then()
    {
        var scenario = TestEngine.Load(Chaos);
        scenario = scenario with
        {
            Cars = [.. scenario.Cars.Select(car => car with { ModelRevision = 0 })],
            Arm = scenario.Arm! with { ChangesPosture = false },
        };

        Assert.Equal("78b070904ffe559c", $"{(await TestEngine.TallyAsync(scenario)).Digest:x16}");
    }

    [Fact]
    public async Task So_it_does_with_the_third() =>
        Assert.Equal(
            "fcaab24da85557ee",
            $"{(await TestEngine.TallyAsync(TestEngine.Load(Chaos, "defaults.model_revision=3"))).Digest:x16}"
        );

    [Fact]
    public async Task Another_seed_gives_another_digest() =>
        Assert.NotEqual(Pinned, $"{(await TestEngine.TallyAsync(TestEngine.Load(Chaos, "seed=8"))).Digest:x16}");

    [Theory]
    [InlineData("DOTNET_PROCESSOR_COUNT", "1")]
    [InlineData("DOTNET_PROCESSOR_COUNT", "2")]
    [InlineData("DOTNET_PROCESSOR_COUNT", "8")]
    [InlineData("DOTNET_EnableHWIntrinsic", "0")]
    public async Task So_does_the_tool_on_any_number_of_cores_and_without_vector_hardware(string variable, string value)
    {
        using var scratch = new Scratch();
        foreach (var (scene, digest) in new[] { (Chaos, Pinned), (Crowd, PinnedCrowd) })
        {
            using var tool = Tool.Start(
                ["dotnet", Tool.Assembly, "run", scratch.Write("scene.yaml", scene), "--no-record", "--json"],
                (variable, value)
            );

            Assert.Equal(digest, (string?)(await tool.FinishAsync()).Succeeded().Json["digest"]);
        }
    }
}
