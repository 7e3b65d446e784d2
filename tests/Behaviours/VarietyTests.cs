namespace SwarmActors.Tests.Behaviours;

public class VarietyTests
{
    private const string Crowd = "{arena: none, crowds: [{count: 1000}]}";

    [Fact]
    public void People_differ_by_the_given_shares_and_spread()
    {
        var people = TestEngine
            .Load(Crowd, "defaults.variety={space_spread: 0.25, other_side: 0.1, distracted: 0.3}")
            .Cars.Select(car => car.Behaviour)
            .ToList();

        Assert.Equal(0.1, people.Count(person => person.Choices["side"] == "left") / 1000.0, 0.03);
        Assert.Equal(0.3, people.Count(person => person.Choices["reaction"] == "impassive") / 1000.0, 0.04);
        Assert.Equal(0.05, Math.Sqrt(people.Average(person => Math.Pow(person.Numbers["space"] - 0.2, 2))), 0.005);
    }

    [Fact]
    public void A_larger_share_keeps_the_same_people_distracted_and_another_seed_does_not()
    {
        Assert.ProperSubset(Distracted("0.4", seed: 1), Distracted("0.2", seed: 1));
        Assert.False(Distracted("0.2", seed: 2).IsSubsetOf(Distracted("0.4", seed: 1)));

        static HashSet<string> Distracted(string share, int seed) =>
            [
                .. TestEngine
                    .Load(Crowd, $"defaults.variety.distracted={share}", $"seed={seed}")
                    .Cars.Where(car => car.Behaviour.Numbers["horizon"] < 1)
                    .Select(car => car.Name),
            ];
    }

    [Fact]
    public async Task Distracted_people_pass_the_wheelchair_more_closely_and_the_guard_holds()
    {
        var attentive = await TestEngine.RunAsync("head-on", "defaults.behaviour=pedestrian");
        var distracted = await TestEngine.RunAsync("head-on", "defaults.behaviour=pedestrian", "defaults.variety.distracted=1");

        Expect.AtLeast(0.1, attentive.Tally.LeastChairGap!.Value - distracted.Tally.LeastChairGap!.Value);
        Assert.Equal(0, distracted.Tally.Contacts);
    }

    [Theory]
    [InlineData("mecanum")]
    [InlineData("ackermann")]
    public async Task A_pair_pauses_together_once_in_each_period_and_walks_on(string vehicle)
    {
        const string Walk = """
            arena: none
            duration: 40
            defaults: {pauses: {every: 10, for: 3}}
            cars: [{start: [0, 0], goals: [99, 0], group: 1}, {start: [0, 0.6], goals: [99, 0.6], group: 1}, {start: [0, 9], goals: [99, 9]}]
            """;
        using var scratch = new Scratch();

        var run = await Recorded.RunAsync(scratch["run.db"], TestEngine.Load(Walk, $"defaults.vehicle={vehicle}"));

        Assert.Equal([300, 300, 300, 300], PausesOf(2).CountBy(tick => tick / 1000).Select(period => period.Value));
        Assert.Equal(PausesOf(0), PausesOf(1));
        Assert.NotEqual(PausesOf(0), PausesOf(2));
        Assert.Equal(28 * 0.6, run.Frames[^1].States[2].Position.X, 0.5);
        Assert.Null(await Recorded.VerifyAsync(scratch["run.db"]));

        List<int> PausesOf(int car) => [.. run.Frames.Where(frame => frame.Wanted[car] == Vec2.Zero).Select(frame => frame.Tick)];
    }

    [Fact]
    public void Cars_that_are_being_prepared_in_a_lab_neither_pause_nor_lack_their_goals()
    {
        var run = Core.Labs.LabRun.Of(
            TestEngine.Load("head-on", "defaults.pauses.for=3", "defaults.senses.informed=0"),
            Labs.VirtualTimeLab.LabWith()
        );

        Assert.All(run.WithOnly(run.Scenario.Cars).Scenario.Cars, car => Assert.Equal((null, null), (car.Pauses, car.Senses)));
    }

    [Fact]
    public async Task A_pause_must_be_shorter_than_its_period() =>
        Assert.Contains("would never move", (await Tool.RunAsync("check", "head-on", "--set", "defaults.pauses.every=2")).Error);
}
