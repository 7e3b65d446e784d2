using SwarmActors.Core.Faults;
using SwarmActors.Recording.Journal;

namespace SwarmActors.Tests.Faults;

public class ActorFaultTests : FaultTestBase
{
    [Fact]
    public async Task A_car_whose_answers_are_lost_is_braked_and_asked_again()
    {
        var run = await RunAsync("{kind: message-loss, target: red, at: 2, for: 1}");

        Assert.Equal(Enumerable.Range(200, 100), run.Ticks(DisruptionKind.Missed, 0));
        Assert.Equal((run.Frames.Count, 20, null), (DecisionsOf(0), run.BrakesAfter(0), run.BrakesAfter(1)));
        run.AssertRecovered();
    }

    [Fact]
    public async Task A_late_answer_is_not_obeyed_and_its_car_is_not_asked_again_until_it_has_come()
    {
        var run = await RunAsync("{kind: message-delay, target: red, at: 2, for: 1, seconds: 0.05}");

        Assert.All(run.Frames[200..300], frame => Assert.Equal(Vec2.Zero, frame.Wanted[0]));
        Assert.Equal(run.Frames.Count - 80, DecisionsOf(0));
        run.AssertRecovered();
    }

    [Fact]
    public async Task A_message_that_comes_twice_counts_once()
    {
        var run = await RunAsync("{kind: message-duplicate}, {kind: message-loss, target: red, at: 2, for: 0.01}");

        // In the tick whose answer is lost, the duplicate of the previous answer arrives, and must not be used.
        Assert.Equal(
            (run.Frames.Count, run.Frames.Count, Vec2.Zero),
            (run.FaultTicks(FaultKind.MessageDuplicate, 1).Count, DecisionsOf(1), run.At(2).Wanted[0])
        );
        Assert.Equal((await RunAsync("{kind: message-loss, target: red, at: 2, for: 0.01}")).Tally.Digest, run.Tally.Digest);
    }

    [Fact]
    public async Task A_stalled_car_is_braked_and_has_only_one_request_queued_when_it_resumes()
    {
        var run = await RunAsync("{kind: actor-stall, target: red, at: 2, for: 3}");

        Assert.Equal(Enumerable.Range(200, 301), run.Ticks(DisruptionKind.Missed, 0));
        Assert.Equal((run.Frames.Count - 300, 20), (DecisionsOf(0), run.BrakesAfter(0)));
        run.AssertRecovered();
    }

    [Theory]
    [InlineData("red", 0, "car-0")]
    [InlineData("wheelchair", 2, "wheelchair-2")]
    [InlineData("post", 3, "obstacle-3")]
    public async Task A_body_that_crashes_is_restarted_with_exponential_backoff(string target, int id, string actor)
    {
        var run = await RunAsync($"{{kind: actor-crash, target: {target}, at: 2, for: 1}}");

        await ExpectCrashesAsync(actor, 6);
        Assert.Equal([200, 201, 206, 216, 236, 276], run.Ticks(DisruptionKind.Restarted, id));

        // The first goal is not visited again.
        Assert.All(run.Frames[200..], frame => Expect.AtLeast(0, frame.Wanted[0].Y));
        Assert.Equal((0, null), (run.Tally.Parked, run.BrakesAfter(1)));
        run.AssertRecovered();
    }

    [Theory]
    [InlineData("none")]
    [InlineData("roadmap")]
    public async Task A_car_that_keeps_crashing_is_parked_and_others_go_round_it(string planner)
    {
        var run = await RunAsync(
            "{kind: actor-crash, target: red, at: 2}, {kind: actor-crash, target: neighbourhood, at: 4, for: 0.01}",
            "cars.green.start=[-1, 3]",
            "cars.green.goals=[-1, -2.5]",
            $"cars.green.planner={planner}",
            $"cars.green.behaviour={(planner == "none" ? "pedestrian" : "seek")}"
        );

        await ExpectCrashesAsync("car-0", 7);
        Assert.Equal([356], run.Ticks(DisruptionKind.Parked, 0));
        Assert.Equal(run.At(3).States[0], run.Frames[^1].States[0]);
        Assert.Equal((Outcome.Duration, 1, 1, 8), (run.Summary.Outcome, run.Tally.Arrived, run.Tally.Parked, run.Tally.Restarts));
    }

    [Theory]
    [InlineData(Parts.Gateway)]
    [InlineData(Parts.Neighbourhood)]
    public async Task While_the_gateway_or_neighbourhood_restarts_the_cars_time_out_and_then_resume(int part)
    {
        var run = await RunAsync($"{{kind: actor-crash, target: {Parts.NameOf(part)}, at: 2, for: 1}}");

        await ExpectCrashesAsync(Parts.NameOf(part), 3);
        Assert.Equal([200, 220, 260], run.Ticks(DisruptionKind.Restarted, part));
        Assert.Equal(Enumerable.Range(200, 140), run.Ticks(DisruptionKind.Missed, part));
        Assert.Equal((110, 110, 1), (run.BrakesAfter(0), run.BrakesAfter(1), run.Tally.GoalsPassed));
        Assert.All(run.Frames[200..], frame => Expect.AtLeast(0, frame.Wanted[0].Y));
        run.AssertRecovered();
    }

    [Fact]
    public async Task A_stalled_gateway_sends_nothing_so_the_cars_time_out()
    {
        var run = await RunAsync("{kind: actor-stall, target: gateway, at: 2, for: 1}");

        Assert.Equal((110, 110, 100), (run.BrakesAfter(0), run.BrakesAfter(1), run.Tally.TroubledTicks));
        run.AssertRecovered();
    }

    [Theory]
    [InlineData("actor-crash, target: gateway", "the gateway failed 9 times in a row: an injected crash")]
    [InlineData("journal-failure", "the run could not be saved: an injected failure of the disk")]
    public async Task A_gateway_or_journal_that_keeps_failing_ends_the_run_with_the_cars_stopped(string fault, string reason)
    {
        var run = await RunAsync($"{{kind: {fault}, at: 2}}");

        Assert.Equal((Outcome.Failed, reason), (run.Summary.Outcome, run.Summary.Reason));
        Assert.All(run.Frames[300..].SelectMany(frame => frame.States), state => Assert.Equal(Vec2.Zero, state.Velocity));
    }

    [Theory]
    [InlineData("actor-crash, target: recorder, for: 0.01", null)]
    [InlineData("journal-failure, for: 1", 230)]
    public async Task A_recorder_that_fails_is_restarted_and_stores_every_tick_once(string fault, int? brakesAfter)
    {
        var run = await RunAsync($"{{kind: {fault}, at: 2}}");

        await ExpectCrashesAsync("recorder", 1);
        Assert.Equal((200, brakesAfter), (run.Ticks(DisruptionKind.Restarted, Parts.Recorder)[0], run.BrakesAfter(0)));
        AssertJournalIsComplete(run);
    }

    [Theory]
    [InlineData(0.2, null)]
    [InlineData(3, 20)]
    public async Task The_cars_stand_while_the_journal_is_too_far_behind_and_nothing_is_lost(double seconds, int? brakesAfter)
    {
        var run = await RunAsync($"{{kind: journal-slow, at: 2, for: 2, seconds: {seconds}}}");

        Assert.Equal((200, brakesAfter), (run.FaultTicks(FaultKind.JournalSlow, Parts.Recorder).Count, run.BrakesAfter(0)));
        Assert.Equal(brakesAfter is null ? 0 : 200, run.Ticks(DisruptionKind.Missed, Parts.Recorder).Count);
        AssertJournalIsComplete(run);
    }

    private void AssertJournalIsComplete(Trace run)
    {
        run.AssertRecovered();
        Assert.Equal((1, true), (Journal.Count(stored => stored is RunStarted), Journal is [RunStarted, .., RunEnded]));
        Assert.Equal(
            Enumerable.Range(0, run.Frames.Count),
            Journal.OfType<TicksRecorded>().SelectMany(batch => Enumerable.Range(batch.FirstTick, batch.Count))
        );
    }
}
