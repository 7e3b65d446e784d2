using SwarmActors.Core.Acts;
using SwarmActors.Recording.Verdicts;
using SwarmActors.Supervisors.Runs;
using SwarmActors.Tests.Dashboards;

namespace SwarmActors.Tests.Studies;

public sealed class CueTests
{
    // The chair is at (0, 0.5 t − 5) once it has its speed, less the 0.083 m that it lost in speeding up.
    private const string Walk = """
        arena: none
        duration: 16
        until: duration
        wheelchair: {start: [0, -5], path: [[0, 9]], speed: 0.5}
        defaults: {behaviour: seek, speed: 0.8}
        cars: [{name: red, start: [3, -5], goals: [3, 20]}, {name: post, start: [0, 6]}]
        """;

    [Theory]
    [InlineData("{line: [[-1, -3], [1, -3]]}", -3)]
    [InlineData("{wheelchair: [0, -2], within: 0.25}", -2.25)]
    [InlineData("{distance: 4, cars: post}", 6 - 0.6 - 4)]
    [InlineData("{time_to_collision: 10, cars: post}", 6 - 0.6 - 5)]
    public async Task A_cue_fires_in_the_tick_after_the_chair_is_there(string trigger, double y)
    {
        var run = await TestEngine.RunAsync(Walk, $"timeline=[{{when: {trigger}, stop: red}}]");

        var there = run.Frames.First(frame => frame.States[2].Position.Y >= y - 1e-9).Tick;
        var cue = Assert.Single(CuesOf(run));
        Assert.Equal((there + 1) / 100.0, cue.Time!.Value, 0.011);
        Assert.Equal((null, null), (cue.Missed, cue.Softened));
        Assert.Equal(0.8, run.At(cue.Time.Value).States[0].Velocity.Length, 1e-6);
        Expect.AtMost(0.79, run.At(cue.Time.Value + 0.025).States[0].Velocity.Length);
        Assert.Equal(Vec2.Zero, run.Frames[^1].States[0].Velocity);
    }

    [Fact]
    public async Task A_key_and_a_cars_crossing_fire_cues_and_the_run_verifies()
    {
        using var scratch = new Scratch();
        var scenario = TestEngine.Load(
            Walk,
            "timeline=[{when: {key: 3}, after: 0.5, speed: 0.4, cars: red}, {when: {line: [[2, 0], [4, 0]], cars: red}, stop: red}]"
        );

        var run = await Recorded.RunAsync(
            scratch["run.db"],
            scenario,
            new RunOptions { Console = new ScriptedConsole((200, new PressKey("3"))) }
        );

        Assert.Equal((2, 2.5), (CuesOf(run)[0].TriggeredAt, CuesOf(run)[0].Time));
        Assert.Equal(0.4, run.At(4).States[0].Velocity.Y, 1e-6);
        Assert.InRange(run.Frames[^1].States[0].Position.Y, 0, 0.1);
        Assert.Null(await Recorded.VerifyAsync(scratch["run.db"]));
    }

    [Theory]
    [InlineData("{at: 2, pause: red, for: 3}", "seek")]
    [InlineData("{at: 2, pause: red, for: 3}", "pedestrian")]
    [InlineData("{at: 2, pause: red, for: 3}, {at: 3, pause: red, for: 0.5}", "seek")]
    [InlineData("{at: 2, stop: red}, {at: 5, resume: red}", "social-force")]
    public async Task A_car_stands_for_as_long_as_it_is_told_and_then_goes_straight_on(string entries, string behaviour)
    {
        var run = await TestEngine.RunAsync(Walk, $"timeline=[{entries}]", $"defaults.behaviour={behaviour}");

        Assert.Equal(run.At(2.5).States[0].Position, run.At(5).States[0].Position);
        Expect.AtLeast(0.3, run.At(5.6).States[0].Velocity.Y);
        Assert.Equal(3, run.At(7).States[0].Position.X, 0.01);
    }

    [Fact]
    public async Task A_steered_car_that_is_told_no_speed_stands()
    {
        var run = await TestEngine.RunAsync(Walk, "timeline=[{at: 2, speed: 0, cars: red}]", "defaults={vehicle: ackermann}");

        Expect.Near(run.At(4).States[0].Position, run.Frames[^1].States[0].Position, 0.01);
    }

    [Fact]
    public async Task New_goals_replace_the_old_ones_even_after_the_car_has_arrived()
    {
        var run = await TestEngine.RunAsync(
            Walk,
            "until=arrived",
            "duration=40",
            "cars.red.goals=[3, -4]",
            "timeline=[{at: 5, goals: [[5, -4], [5, -2]], cars: red}]"
        );

        Assert.Equal(Outcome.Arrived, run.Summary.Outcome);
        Assert.Contains(run.StatesOf(0), state => (state.Position - new Vec2(5, -4)).Length < 0.2);
        Expect.Near(new Vec2(5, -2), run.Frames[^1].States[0].Position, 0.2);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.7)]
    public async Task A_car_cuts_across_a_slow_and_a_fast_rider_at_the_same_gap(double speed)
    {
        var run = await TestEngine.RunAsync(
            Walk,
            $"wheelchair.speed={speed}",
            "cars=[{name: red, start: [2, 0]}]",
            "timeline=[{when: {line: [[-1, -3.5], [1, -3.5]]}, cut_across: red, ahead: 1.5, speed: 1}]"
        );

        var crossing = run.Frames.First(frame => frame.States[0].Position.X <= 0);
        Assert.Equal(1.5, crossing.States[0].Position.Y - crossing.States[1].Position.Y - 0.6, 0.1);
        Assert.Equal((null, null, 0), (CuesOf(run)[0].Missed, CuesOf(run)[0].Softened, run.Tally.Contacts));
    }

    [Fact]
    public async Task A_cut_that_is_too_close_is_softened_by_the_guard_and_marked()
    {
        var run = await TestEngine.RunAsync(
            Walk,
            "cars=[{name: red, start: [2, -2]}]",
            "timeline=[{at: 2, cut_across: red, ahead: 0.05, speed: 1}]"
        );

        Assert.Equal(0, run.Tally.Contacts);
        Assert.StartsWith("the guard changed the velocity of red", CuesOf(run)[0].Softened);
        Assert.Contains("CUE SOFTENED", Verdict.Of(EventsOf(run), run.Summary, isCutShort: false).Headline);
    }

    [Theory]
    [InlineData("{when: {line: [[5, 0], [6, 0]]}, stop: red}", "it never fired")]
    [InlineData("{when: {wheelchair: [5, 0]}, go: red}", "it never fired")]
    [InlineData("{when: {wheelchair: [0, 0]}, after: 20, stop: red}", "the run ended before it was due")]
    [InlineData("{at: 1, remove: red}, {at: 2, stop: red}", "none of its cars was on the floor")]
    [InlineData("{at: 1, add: {name: late, start: [0.33, 6]}}", "the car's start was never clear")]
    [InlineData("{at: 1, stop: red}, {when: {wheelchair: [0, -3]}, go: red}", "red was stopped, and only resume ends a stop")]
    [InlineData("{at: 1, speed: 0.9, cars: red}", "red cannot go faster than 0.7 m/s", "cars.red.motors=hobby")]
    [InlineData(
        "{at: 1, speed: 0.2, cars: red}",
        "red had its encounter to keep first",
        "cars.red.encounter={at: [0, 0], lead: 3}"
    )]
    [InlineData("{at: 1, goals: [5, 5], cars: red}", "red was in a formation, which has no goals", "defaults.behaviour=circle")]
    public async Task A_cue_that_did_not_happen_marks_the_trial(string entries, string why, string change = "seed=1")
    {
        var run = await TestEngine.RunAsync(Walk, $"timeline=[{entries}]", change);

        Assert.Equal(why, CuesOf(run)[^1].Missed);
        Assert.Contains("CUE MISSED", Verdict.Of(EventsOf(run), run.Summary, isCutShort: false).Headline);
    }

    [Fact]
    public async Task An_empty_room_lasts_until_the_rider_arrives_and_misses_no_cue()
    {
        var run = await TestEngine.RunAsync(
            "{wheelchair: {start: [0, -2], goal: [0, 2], rider: careful}, crowds: [{name: folk, count: 0}], timeline: [{when: {distance: 1}, stop: folk}]}"
        );

        Assert.Equal((Outcome.Arrived, null), (run.Summary.Outcome, CuesOf(run)[0].Missed));
        Expect.Near(new Vec2(0, 2), run.Frames[^1].States[0].Position, 0.35);
    }

    private static ImmutableArray<CueResult> CuesOf(Trace run) => EventsOf(run).Cues.Results;

    private static RunEvents EventsOf(Trace run)
    {
        var events = new RunEvents(run.Scenario);
        run.Frames.ForEach(events.Note);
        return events;
    }
}
