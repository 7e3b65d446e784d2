using SwarmActors.Core.Acts;
using SwarmActors.Recording.Playback;
using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Files;
using Xunit.Abstractions;

namespace SwarmActors.Tests.Studies;

[Trait("Tier", "Slow")]
public class EncounterTests(ITestOutputHelper output)
{
    private const string Crossing = """
        arena: none
        wheelchair: {start: [0, -8], path: [[0, 2]]}
        cars: [{name: blue, start: [-2.5, 0], goals: [[2.5, 0]], encounter: {at: [0, 0], lead: 3}}]
        """;

    [Theory]
    [InlineData("mecanum", 2)]
    [InlineData("mecanum", 3)]
    [InlineData("mecanum", -3)]
    [InlineData("differential", 3)]
    [InlineData("ackermann", 3)]
    public async Task Slow_and_fast_riders_meet_the_same_lead_and_the_same_speed(string vehicle, double lead)
    {
        foreach (var speed in new[] { 0.5, 0.6, 0.75, 0.9, 1 })
        {
            var run = await TestEngine.RunAsync(
                Crossing,
                $"wheelchair.speed={speed}",
                $"cars.blue.vehicle={vehicle}",
                $"cars.blue.encounter.lead={lead}",
                "wheelchair.path=[[0, 5]]"
            );

            Assert.InRange(AssertLead(run, lead), 0.55, 0.7);
        }
    }

    [Theory]
    [InlineData(0.5, 1.0, 2)]
    [InlineData(0.5, 1.0, 3)]
    [InlineData(1.0, 0.5, 2)]
    [InlineData(1.0, 0.5, 3)]
    [InlineData(0.7, 0.9, 2.5)]
    [InlineData(1.0, 0.8, 2.5)]
    public async Task A_rider_may_change_speed_until_two_seconds_before_the_car_passes(double first, double then, double lead)
    {
        // The drive is smoothed, so its speed changes from 0.4 s before the corner to as long after. That must be before the car passes.
        using var scratch = new Scratch();
        var corner = -Math.Max(then * (lead + 2.4), first * (lead + 0.4));
        var at = (corner + 10) / first;
        var drive = scratch.Write("drive.csv", $"t,x,y\n0,0,-10\n{at},0,{corner}\n{at + (2 - corner) / then},0,2");

        var run = await TestEngine.RunAsync(Crossing, $"wheelchair={{drive: '{drive}'}}", $"cars.blue.encounter.lead={lead}");

        AssertLead(run, lead);
    }

    [Theory]
    [InlineData("faults=[{kind: pose-noise, metres: 0.001}]")]
    [InlineData("faults=[{kind: actor-crash, target: blue, at: 6, for: 0.01}, {kind: radio-loss, probability: 0.2}]")]
    [InlineData("wheelchair={start: [5, -4], path: [[0, -4], [0, 2]], speed: 0.7}")]
    public async Task The_lead_holds_with_noise_with_faults_and_round_a_corner(string change) =>
        AssertLead(await TestEngine.RunAsync(Crossing, "wheelchair.speed=0.7", change), 3);

    [Theory]
    [InlineData("wheelchair.speed=1", null)]
    [InlineData("wheelchair.path=[[0, -3]]", "the wheelchair did not reach the point")]
    [InlineData("wheelchair.path=[[3, -4], [3, 2]]", "the wheelchair passed 3.0 m from the point")]
    [InlineData("wheelchair.start=[0, -1.9]", "the car was late, and went round")]
    [InlineData("wheelchair={drive: slows.csv}", "the car was early")]
    public async Task A_run_and_its_replay_report_the_lead_or_the_miss(string change, string? missed)
    {
        using var scratch = new Scratch();
        var file = scratch.Write("trial.yaml", $"{Crossing}\nduration: 25");

        // Three seconds from the point, this rider cannot be told from one who keeps to 1 m/s, so the car has to go.
        scratch.Write("slows.csv", "t,x,y\n0,0,-10\n7.3,0,-2.7\n16.7,0,2");

        var live = (await Tool.RunAsync("run", file, "--set", change, "--out", scratch["run.db"], "--json")).Succeeded().Json[
            "encounters"
        ]!;
        var replayed = await Tool.RunAsync("replay", scratch["run.db"], "--verify");

        Assert.Equal(("blue", 3, missed), ((string)live[0]!["car"]!, (double)live[0]!["asked"]!, (string?)live[0]!["missed"]));
        Assert.Contains(
            missed is null ? $"blue: a lead of {(double)live[0]!["lead"]!:0.00} s" : $"blue MISSED it, since {missed}",
            replayed.Succeeded().Out
        );
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1.0)]
    public async Task Cues_fire_by_the_chairs_position_at_any_speed_and_the_run_verifies(double speed)
    {
        using var scratch = new Scratch();
        var scenario = TestEngine.Load(
            $$"""
            arena: none
            until: duration
            duration: 12
            wheelchair: {start: [0, -4], path: [[0, 2]], speed: {{speed}} }
            defaults: {behaviour: seek}
            cars: [{name: waits, start: [5, 0], goals: [20, 0]}, {name: leaves, start: [5, 3]}, {name: slows, start: [5, 6], goals: [20, 6]}]
            timeline:
              - {when: {wheelchair: [0, -1.5]}, go: waits}
              - {when: {wheelchair: [0, -1.5]}, after: 1, remove: leaves}
              - {when: {wheelchair: [0, 0], within: 1}, add: {name: comes, start: [5, 9]} }
              - {when: {wheelchair: [0, 0], within: 1}, cars: slows, behaviour: {slow_within: 10} }
              - {when: {wheelchair: [9, 9]}, remove: slows}
            """
        );

        var run = await Recorded.RunAsync(scratch["run.db"], scenario);

        var first = Past(-2) + 1;
        var second = Past(-1) + 1;
        Assert.Equal(first, run.Frames.FindIndex(frame => frame.Wanted[0] != Vec2.Zero));
        Assert.InRange(run.Frames.FindIndex(frame => frame.Notes.Absent.Contains(1)), first + 100, first + 101);
        Assert.InRange(run.Frames.FindIndex(frame => !frame.Notes.Absent.Contains(3)), second, second + 1);
        Assert.Equal(
            10,
            run.Frames.Aggregate(scenario, Edits.After).Cars[2].BehaviourAt(second).Behaviour.Numbers["slow_within"]
        );
        Assert.Equal([1], run.Frames[^1].Notes.Absent.ToArray());
        Assert.Equal(0, run.Tally.Acts);
        Assert.Null(await Recorded.VerifyAsync(scratch["run.db"]));

        int Past(double y) => run.Frames.FindIndex(frame => frame.States[4].Position.Y >= y);
    }

    [Fact]
    public async Task A_run_waits_for_a_wheelchair_that_was_given_a_goal()
    {
        var without = await TestEngine.RunAsync("head-on", "wheelchair.speed=0.2");
        var with = await TestEngine.RunAsync("head-on", "wheelchair.speed=0.2", "wheelchair.goal=[0, 1.5]");

        Expect.AtMost(12, without.Seconds);
        Assert.Equal(Outcome.Arrived, with.Summary.Outcome);
        Assert.Equal(1.2, with.Frames[^1].States[3].Position.Y, 0.003);
    }

    [Fact]
    public async Task A_participants_drive_is_put_into_another_crowd()
    {
        using var scratch = new Scratch();
        var original = await Recorded.RunAsync(
            scratch["P07.db"],
            TestEngine.Load("tangential", "wheelchair.path=[[1, 0], [0, 2.5]]")
        );
        var file = scratch.Write(
            "what-if.yaml",
            "{duration: 20, wheelchair: {drive: P07.db}, crowds: [{count: 4, goals: random}]}"
        );

        (await Tool.RunAsync("run", file, "--out", scratch["other.db"])).Succeeded();

        using var other = RecordedRun.Open(scratch["other.db"]);
        Assert.All(original.Frames.Zip(other.Frames()), pair =>
            Expect.Near(pair.First.States[3].Position, pair.Second.States[4].Position, 0.05)
        );
        Assert.Contains(
            "being read by the same command",
            (await Tool.RunAsync("run", file, "--out", scratch["P07.db"], "--force")).Error
        );
    }

    [Theory]
    [InlineData("wheelchair=none", "needs a wheelchair to meet")]
    [InlineData("cars.blue.goals=[]", "Give it goals to go on to")]
    [InlineData("cars.blue.encounter.at=[0, -8]", "is where the wheelchair starts")]
    [InlineData("obstacles=[{at: [-1, 0], radius: 0.2}]", "something is in the way")]
    [InlineData("cars.blue.encounter={at: [0, 0]}", "has no lead")]
    [InlineData("timeline=[{at: 1, when: {wheelchair: [0, 0]}, go: blue}]", "does not go with when")]
    [InlineData("timeline=[{when: {wheelchair: [0, 0]}, go: bleu}]", "Did you mean blue?")]
    [InlineData("wheelchair.goal=[0, -8]", "so it has arrived at once")]
    [InlineData("labels={participant: [1]}", "must be one line of text")]
    public void A_mistake_is_named(string change, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => TestEngine.Load(Crossing, change)).Message);

    [Theory]
    [InlineData("wheelchair.path=[[4, -4], [4, 0], [-3, 0]]", "So this will be missed")]
    [InlineData("wheelchair.goal=[40, 0]", "is off the floor")]
    [InlineData("timeline=[{when: {wheelchair: [40, 0]}, go: blue}]", "is off the floor")]
    public void A_point_that_the_wheelchair_will_not_reach_gets_a_warning(string change, string message) =>
        Assert.Contains(
            message,
            new ScenarioSource("test.yaml", Crossing)
                .Load(["arena={width: 20, height: 20}", "until=arrived", change])
                .Warnings.Single()
                .Message
        );

    [Fact]
    public void The_first_go_counts_even_at_the_start() =>
        Assert.Equal(1, TestEngine.Load(Crossing, "timeline=[{at: 0, go: blue}, {at: 8, go: all}]").Cars[0].Schedule.SetsOff);

    /// <summary>
    /// Asserts the lead, measured by each body's nearest approach to the point, which is independent of the product's method.
    /// Returns the car's speed there.
    /// </summary>
    private double AssertLead(Trace run, double asked)
    {
        var car = run.Frames.MinBy(frame => frame.States[0].Position.Length)!;
        var chair = run.Frames.MinBy(frame => frame.States[1].Position.Length)!;
        var lead = (chair.Tick - car.Tick) / 100.0;
        var timed = new Encounters(run.Scenario);
        run.Frames.ForEach(timed.Note);
        output.WriteLine($"lead off by {lead - asked:0.00} s, at {car.States[0].Velocity.Length:0.00} m/s");
        Assert.Equal(asked, lead, 0.15);
        Assert.Equal(lead, timed.Meetings.Single().Lead!.Value, 0.02);
        Assert.Equal((Outcome.Arrived, 0), (run.Summary.Outcome, run.Tally.Contacts));
        Expect.AtMost(0.05, car.States[0].Position.Length);
        return car.States[0].Velocity.Length;
    }
}
