using SwarmActors.Tests.Clusters;

namespace SwarmActors.Tests.Actors;

/// <summary>What a car remembers after an answer that came too late.</summary>
public sealed class LatenessTests : IDisposable
{
    private const string Hiccups = "faults=[{kind: message-delay, at: 0, seconds: 0.01, probability: 0.02}]";

    // Only one fits through, and the other has to notice that it is stuck before it gives way.
    private const string Doorway = """
        duration: 60
        obstacles: [{at: [0, 1.8], size: [0.6, 3.1]}, {at: [0, -1.8], size: [0.6, 3.1]}]
        cars: [{start: [-1.5, 0], goals: [1.5, 0]}, {start: [1.5, 0], goals: [-1.5, 0]}]
        """;

    private readonly Scratch _scratch = new();

    [Fact]
    public async Task Cars_that_are_late_twice_a_second_still_find_their_way_out_of_a_deadlock() =>
        Assert.All(await TestEngine.TallySeedsAsync(10, seed => TestEngine.Load(Doorway, $"seed={seed}", Hiccups)), run =>
            Assert.Equal(2, run.Arrived)
        );

    [Theory]
    [InlineData("mecanum")]
    [InlineData("ackermann")]
    public async Task Such_a_run_is_the_same_on_a_cluster_and_verifies(string vehicle)
    {
        using var workers = await FakeWorkers.WithAsync("a", "b");
        var scenario = TestEngine.Load(
            Crossing.Text(),
            $"defaults.vehicle={vehicle}",
            "defaults.planner=roadmap",
            "duration=15",
            "faults=[{kind: message-delay, seconds: 0.02, probability: 0.1}, {kind: actor-stall, probability: 0.05}, {kind: behaviour-garbage, probability: 0.05}]"
        );

        var run = await Recorded.RunAsync(_scratch["run.db"], scenario, workers.Options(realTime: false));

        Expect.AtLeast(500, run.Disruptions(DisruptionKind.Recovered).Count());
        Assert.Equal(await TestEngine.TallyAsync(scenario), run.Tally);
        Assert.Null(await Recorded.VerifyAsync(_scratch["run.db"]));
    }

    public void Dispose() => _scratch.Dispose();
}
