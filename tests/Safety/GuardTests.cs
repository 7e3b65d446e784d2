using SwarmActors.Core.Behaviours;
using SwarmActors.Supervisors.Runs;
using SwarmActors.Tests.Behaviours;
using Xunit.Abstractions;

namespace SwarmActors.Tests.Safety;

[Trait("Tier", "Slow")]
public class GuardTests(ITestOutputHelper output)
{
    public static TheoryData<string> Scenes => [.. StudyScenes.Names];

    [Theory]
    [MemberData(nameof(Scenes))]
    public async Task A_study_scene_has_no_contact_and_takes_at_most_5_percent_longer(string scene)
    {
        var guarded = await TestEngine.RunAsync(scene);
        var free = await TestEngine.RunAsync(scene, "guard=false");
        output.WriteLine($"{scene}: {guarded.Seconds} s guarded, {free.Seconds} s not");
        Assert.Equal((Outcome.Arrived, 0, 0), (guarded.Summary.Outcome, guarded.Tally.Contacts, guarded.Tally.Bumps));
        Expect.AtMost(1.05, guarded.Seconds / free.Seconds);
    }

    [Fact]
    public async Task Cars_sent_at_each_other_the_walls_and_the_chair_are_never_at_fault_over_200_seeds()
    {
        var tallies = await TestEngine.TallySeedsAsync(200, seed => RammingScenario.For(seed));
        output.WriteLine($"least gap {tallies.Min(tally => tally.LeastCarGap)}, bumps {tallies.Sum(tally => tally.Bumps)}");
        Assert.Empty(tallies.Index().Where(run => run.Item.Contacts > 0).Select(run => $"seed {run.Index + 1}"));
        Assert.All(tallies, tally => Expect.AtLeast(100, tally.Interventions));
    }

    [Fact]
    public async Task Without_the_guard_the_same_cars_hit_everything()
    {
        var contacts = new List<Contact>();
        for (var seed = 1; seed <= 200; seed++)
        {
            var found = (await TestEngine.RunAsync(RammingScenario.For(seed, "guard=false")))
                .Frames.SelectMany(frame => frame.Notes.Contacts)
                .Where(c => c.AtFault)
                .ToList();
            Assert.NotEmpty(found);
            contacts.AddRange(found);
        }

        var kinds = contacts
            .CountBy(contact =>
                contact.Other switch
                {
                    null => "wall",
                    < 8 => "car",
                    8 => "chair",
                    _ => "obstacle",
                }
            )
            .ToList();
        output.WriteLine(string.Join(", ", kinds));
        Assert.Equal(["car", "chair", "obstacle", "wall"], kinds.Select(kind => kind.Key).Order());
    }

    [Theory]
    [InlineData("rate=10")]
    [InlineData("rate=333", "duration=6")]
    [InlineData("defaults.delay=0.15")]
    [InlineData("defaults.delay=0")]
    [InlineData("defaults.vehicle=ideal")]
    [InlineData("defaults.vehicle=ackermann")]
    [InlineData(
        "defaults.vehicle=ackermann",
        "defaults.max_speed=2.5",
        "defaults.speed=2.5",
        "defaults.delay=0.1",
        "defaults.max_steer_deg=70"
    )]
    [InlineData("defaults.vehicle=differential")]
    [InlineData("defaults.vehicle=differential", "rate=20", "defaults.max_turn_rate_deg=1500")]
    [InlineData(
        "crowds=[{count: 4, vehicle: ackermann}, {count: 4, vehicle: differential}, {count: 4}, {count: 2, vehicle: ideal}]"
    )]
    [InlineData(
        "obstacles=[{at: [0, 1], size: [1.5, 0.2], heading_deg: 30, path: [[0, -2], [2, 0]], loop: true, speed: 0.8}]",
        "wheelchair.start=[-2.5, -2.8]"
    )]
    [InlineData(
        "arm={at: [0, 0], links: [0.7, 0.6], speed: 2, target: {at: [1.4, 0], orbit: [0, 0], speed: 0.6}}",
        "wheelchair.start=[-2.5, -2.8]"
    )]
    [InlineData(
        "arm={on: wheelchair, links: [0.7, 0.4], target: {at: [2, 0], orbit: [0, 0], speed: 1}}",
        "wheelchair.start=[0, 0]"
    )]
    [InlineData("defaults.max_speed=3", "defaults.speed=3")]
    [InlineData("defaults.max_accel=0.4")]
    [InlineData("wheelchair.max_accel=6", "wheelchair.speed=2.5")]
    [InlineData("crowds=[{count: 4, radius: 0.3, max_accel: 1}, {count: 12, radius: 0.05, max_accel: 8, delay: 0.06}]")]
    public async Task The_promise_holds_for_other_cars_chairs_and_rates(params string[] changes) =>
        Assert.All(await TestEngine.TallySeedsAsync(15, seed => RammingScenario.For(seed, changes)), tally =>
            Assert.Equal(0, tally.Contacts)
        );

    [Fact]
    public async Task The_promise_holds_among_the_jagged_walls_of_a_turned_map_and_only_with_the_guard()
    {
        Assert.All(await TestEngine.TallySeedsAsync(30, seed => OnMap(seed, guarded: true)), tally =>
            Assert.Equal(0, tally.Contacts)
        );
        Assert.All(await TestEngine.TallySeedsAsync(5, seed => OnMap(seed, guarded: false)), tally =>
            Expect.AtLeast(1, tally.Contacts)
        );

        static Scenario OnMap(int seed, bool guarded)
        {
            var random = new Random(seed);
            var brawl = RammingScenario.For(
                seed,
                "obstacles=[]",
                $"defaults.vehicle={new[] { "mecanum", "ackermann", "differential" }[seed % 3]}"
            );
            var origin = new Vec2(-5, -5).Rotate(Vec2.FromAngle(seed));
            var axis = Vec2.FromAngle(seed);
            var map = Core.Maps.GridMap.Of(origin, yaw: seed, cell: 0.1, 100, 100, (x, y) =>
                random.Next(60) == 0
                && brawl.Cars.All(car =>
                    (origin + new Vec2(x + 0.5, y + 0.5).Rotate(axis) * 0.1 - car.Start.Position).Length > 0.25
                )
            );
            return brawl with { Arena = null, Map = map, Guarded = guarded };
        }
    }

    [Fact]
    public async Task A_car_sent_at_a_wall_comes_to_rest_3_cm_from_it()
    {
        var run = await TestEngine.RunAsync(
            "{duration: 10, defaults: {behaviour: seek, speed: 1}, cars: [{start: [0, 0], goals: [9, 0]}]}"
        );
        Assert.Equal(3.05 - 0.15 - 0.03, run.Frames[^1].States[0].Position.X, 0.001);
        Assert.DoesNotContain(run.Frames, frame => frame.Sent[0] == Vec2.Zero);
    }

    [Fact]
    public async Task The_guard_allows_for_a_starting_velocity_that_goes_on_acting_through_the_delay()
    {
        var run = await TestEngine.RunAsync(
            """
            duration: 2
            wheelchair: {start: [0, 0]}
            cars: [{start: [0.14, 0.79], velocity: [0, -2], speed: 2, vehicle: ideal, delay: 0.1, behaviour: seek, goals: [0, -3]}]
            """
        );
        Assert.Equal(0, run.Tally.Contacts);
    }

    [Fact]
    public async Task A_car_may_follow_another_closer_than_it_could_stop_and_still_misses_it_when_that_one_brakes()
    {
        var run = await TestEngine.RunAsync(
            """
            {arena: none, duration: 30, defaults: {speed: 1, behaviour: {model: seek, slow_within: 0}},
             cars: [{start: [0, 0], goals: [20, 0], speed: 0.9}, {start: [-1, 0], goals: [30, 0]}]}
            """
        );
        Assert.Equal(0.9, run.At(15).States[1].Velocity.X, 0.01);
        Expect.AtMost(0.9 * (0.12 + 0.9 / 4), run.At(15).States[0].Position.X - run.At(15).States[1].Position.X - 0.3);
        Assert.Equal(0, run.Tally.Contacts);
    }

    [Fact]
    public async Task Cars_that_start_touching_each_other_and_a_wall_can_drive_away()
    {
        var run = await TestEngine.RunAsync(
            "{defaults: {behaviour: seek}, cars: [{start: [2.9, 0], goals: [2.9, 2]}, {start: [2.6, 0], goals: [0, -1]}]}"
        );
        Assert.Equal((Outcome.Arrived, 0), (run.Summary.Outcome, run.Tally.Contacts));
    }

    [Fact]
    public async Task A_car_that_avoids_nobody_is_steered_round_a_standing_chair()
    {
        var run = await TestEngine.RunAsync(
            "{wheelchair: {start: [0, 0]}, defaults: {behaviour: seek}, cars: [{start: [0, 2], goals: [0, -2]}]}"
        );
        Assert.Equal(Outcome.Arrived, run.Summary.Outcome);
        Expect.AtLeast(0.03, run.Tally.LeastChairGap);
    }

    [Theory]
    [InlineData(double.NaN, true)]
    [InlineData(double.NaN, false)]
    [InlineData(double.PositiveInfinity, true)]
    [InlineData(1e300, false)]
    public async Task A_command_that_is_no_number_brakes_the_car(double garbage, bool guarded)
    {
        var behaviours = Scripted.Catalogue(
            (self, honest) => self.Position.Y < 2 ? Intent.Velocity(new Vec2(garbage, 1)) : honest
        );
        var scenario = TestEngine.Load("head-on", behaviours, "cars.red.behaviour=scripted", "duration=3", $"guard={guarded}");
        var run = await TestEngine.RunAsync(scenario, new RunOptions { Behaviours = behaviours });
        Assert.Equal(Vec2.Zero, run.Frames[^1].States[0].Velocity);
        Assert.All(run.Frames[^1].States, state => Assert.True(state.Position.IsFinite()));
    }
}
