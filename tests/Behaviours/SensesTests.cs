using SwarmActors.Core.Behaviours;
using SwarmActors.Studies.Sweeps;
using SwarmActors.Studies.Tables;
using SwarmActors.Supervisors.Runs;

namespace SwarmActors.Tests.Behaviours;

public class SensesTests
{
    // The watcher faces +x. Car 2 is behind car 1, car 3 is 60° to the left, car 4 is behind the watcher, and car 5 behind the post.
    private const string Ring = """
        arena: none
        duration: 0.05
        leader: {at: [9, 9]}
        obstacles: [{name: post, at: [0, -1], radius: 0.2}]
        cars: [{start: [0, 0], heading_deg: 0, behaviour: watch, goals: [5, 5]}, {start: [1, 0]}, {start: [3, 0]}, {start: [1, 1.732]}, {start: [-1.5, 0]}, {start: [0, -2.5]}]
        """;

    [Theory]
    [InlineData("{}", "1 2 3 4 5")]
    [InlineData("{range: 1.69}", "1 4")]
    [InlineData("{fov_deg: 119}", "1 2")]
    [InlineData("{fov_deg: 121}", "1 2 3")]
    [InlineData("{nearest: 3}", "1 3 4")]
    [InlineData("{occlusion: true}", "1 3 4")]
    [InlineData("{fov_deg: 180.1, occlusion: true, nearest: 2}", "1 3")]
    public async Task A_behaviour_gets_only_what_the_car_senses_and_every_fixed_obstacle(string senses, string cars)
    {
        var (_, seen) = await WatchAsync(Ring, $"cars[0].senses={senses}");

        Assert.Equal($"{cars} 7", string.Join(' ', seen[^1].Neighbours.Select(body => body.Id)));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, true)]
    public async Task Only_an_informed_car_knows_the_leader_and_its_goal(int informed, bool knows)
    {
        var (run, seen) = await WatchAsync(Ring, $"cars[0].senses.informed={informed}");

        Assert.Equal((knows, knows, knows), (seen[^1].KnowsLeader, seen[^1].KnowsGoal, run.Scenario.UntilArrived));
    }

    [Fact]
    public void A_share_of_informed_cars_counts_among_those_that_it_is_set_for()
    {
        var scenario = TestEngine.Load(
            "{cars: [{start: [2.5, 2.5]}], crowds: [{count: 4, layout_radius: 1, senses: {informed: 0.25}}]}"
        );

        Assert.Equal([true, true, false, false, false], scenario.Cars.Select(car => car.Senses?.IsInformed ?? true));
    }

    [Theory]
    [InlineData(0.3, false)]
    [InlineData(0.4, true)]
    public async Task A_car_flees_only_a_predator_that_it_senses(double range, bool flees)
    {
        var run = await TestEngine.RunAsync(
            TestEngine.Load(
                "{duration: 0.5, predator: {at: [0.5, 0]}, cars: [{start: [0, 0], behaviour: flock}]}",
                $"defaults.senses.range={range}"
            )
        );

        Assert.Equal(flees, run.Frames[^1].States[0].Position.X < 0);
    }

    [Fact]
    public async Task A_sighting_is_as_old_and_as_noisy_as_was_asked()
    {
        const string Passing =
            "{arena: none, duration: 10, until: duration, cars: [{start: [0, 0], behaviour: watch}, {start: [1, 0], goals: [9, 0], behaviour: seek}]}";

        var (run, late) = await WatchAsync(Passing, "cars[0].senses.delay=0.25");
        var (_, noisy) = await WatchAsync(Passing, "cars[0].senses.noise=0.1");

        Assert.Empty(late[24].Neighbours);
        Assert.Equal(run.Frames[475].States[1].Position.X, late[500].Neighbours[0].Position.X, 0.007);
        Assert.Equal(late[500].Neighbours[0].Position.X - 0.3, late[500].Neighbours[0].Gap, 1e-9);
        Assert.Equal(0.1, Math.Sqrt(noisy.Average(tick => Math.Pow(tick.Neighbours[0].Position.Y, 2))), 0.007);
    }

    [Fact]
    public async Task The_guard_holds_for_cars_that_sense_nothing_and_their_run_verifies()
    {
        using var scratch = new Scratch();

        var run = await Recorded.RunAsync(
            scratch["run.db"],
            TestEngine.Load(
                "head-on",
                "duration=8",
                "defaults.senses={nearest: 0}",
                "cars.red.senses={nearest: 2, noise: 0.3, delay: 1}"
            )
        );

        Assert.Equal(0, run.Tally.Contacts);
        Expect.AtLeast(1, run.Tally.Interventions);
        Assert.Null(await Recorded.VerifyAsync(scratch["run.db"]));
    }

    [Fact]
    public async Task A_flock_with_more_informed_cars_is_better_aligned()
    {
        var runner = new BatchRunner(await TestEngine.Engine, BehaviourCatalogue.BuiltIn);
        var scenarios = new[] { 0, 0.5 }
            .Select(share => TestEngine.Load("informed-flock", "duration=20", $"defaults.senses.informed={share}"))
            .ToList();

        var runs = await Task.WhenAll(scenarios.Select(scenario => runner.MeasureAsync(scenario, withDelays: false, default)));

        Assert.Equal([0, 10], scenarios.Select(scenario => scenario.Cars.Count(car => car.Senses!.IsInformed)));
        Expect.AtLeast(0.3, ResultRow.Of(runs[1], "")["alignment"] - ResultRow.Of(runs[0], "")["alignment"]);
    }

    private static async Task<(Trace Run, List<Sighting> Seen)> WatchAsync(string scenario, string change)
    {
        List<Sighting> seen = [];
        BehaviourCatalogue catalogue = new([.. BehaviourCatalogue.BuiltIn.Models, new("watch", [], _ => new Watch(seen))]);
        return (
            await TestEngine.RunAsync(TestEngine.Load(scenario, catalogue, change), new RunOptions { Behaviours = catalogue }),
            seen
        );
    }

    private sealed record Sighting(Neighbour[] Neighbours, bool KnowsLeader, bool KnowsGoal);

    private sealed class Watch(List<Sighting> seen) : IBehaviour
    {
        public double Range => IBehaviour.Everywhere;

        public Intent Decide(in Situation situation)
        {
            seen.Add(new Sighting([.. situation.Neighbours], situation.Leader is not null, situation.ToGoal != Vec2.Zero));
            return Intent.Velocity(Vec2.Zero);
        }
    }
}
