using SwarmActors.Supervisors.Clocks;
using SwarmActors.Supervisors.Runs;

namespace SwarmActors.Tests.Actors;

public class RealTimeTests
{
    [Fact]
    public async Task A_real_time_run_that_misses_nothing_is_the_lockstep_run()
    {
        using var clock = new ManualClock();
        var scenario = TestEngine.Load("head-on");
        var run = await TestEngine.RunAsync(scenario, new RunOptions { Clock = clock, Watch = (_, _) => clock.Beat() });
        Assert.Equal(await TestEngine.TallyAsync(scenario), run.Tally);
        Assert.Equal(0, run.Summary.Timing.MissedDeadlines);
    }

    [Fact]
    public async Task The_run_goes_on_without_a_car_that_misses_the_deadline_and_throws_its_late_answer_away()
    {
        using var clock = new ManualClock();
        using var release = new ManualResetEventSlim();
        var decisions = 0;
        var stalledAt = 50;
        var behaviours = Scripted.Catalogue(
            (_, honest) =>
            {
                if (decisions++ != stalledAt)
                    return honest;

                clock.Beat();
                release.Wait();
                return Core.Behaviours.Intent.Velocity(new Vec2(-1, 0));
            }
        );
        var options = new RunOptions
        {
            Clock = clock,
            Behaviours = behaviours,
            Watch = (frame, _) =>
            {
                if (frame.Tick == stalledAt + 10)
                    release.Set();
                if (frame.Tick != stalledAt)
                    clock.Beat();
            },
        };
        var run = await TestEngine.RunAsync(
            TestEngine.Load("cars: [{start: [0, 0], goals: [2.5, 0], behaviour: scripted}]", behaviours, "duration=3600"),
            options
        );

        var missed = run.Disruptions(DisruptionKind.Missed).Select(miss => miss.Tick).ToList();
        Assert.Equal(Enumerable.Range(stalledAt, Math.Max(missed.Count, 11)), missed);
        Assert.All(missed, tick => Assert.Equal(Vec2.Zero, run.Frames[tick].Sent[0]));
        Assert.DoesNotContain(run.Frames, frame => frame.Wanted[0].X < 0);
        Assert.Equal((Outcome.Arrived, 1), (run.Summary.Outcome, run.Summary.Timing.MissedDeadlines));
    }

    [Fact]
    public async Task A_car_that_hangs_holds_up_none_of_those_that_get_their_messages_from_the_same_thread()
    {
        const int Cars = 200;
        using var clock = new ManualClock();
        using var release = new ManualResetEventSlim();
        var decisions = 0;
        var behaviours = Scripted.Catalogue(
            (_, honest) =>
            {
                if (Interlocked.Increment(ref decisions) == 3 * Cars + 1)
                    release.Wait();

                return honest;
            }
        );
        var options = new RunOptions
        {
            Clock = clock,
            Behaviours = behaviours,
            Watch = (_, _) => clock.Beat(),
        };
        var running = TestEngine.RunAsync(
            TestEngine.Load(
                $"{{duration: 0.03, arena: {{width: 30, height: 30}}, crowds: [{{count: {Cars}, goals: random, behaviour: scripted}}]}}",
                behaviours
            ),
            options
        );

        await Wait.UntilAsync(() => decisions == 4 * Cars);
        Assert.False(running.IsCompleted);
        release.Set();

        Assert.Empty((await running).Disruptions(DisruptionKind.Missed));
    }

    [Fact]
    public async Task A_crowd_in_which_cars_throw_and_answer_late_goes_on_and_verifies()
    {
        using var scratch = new Scratch();
        using var clock = new ManualClock();
        using var release = new SemaphoreSlim(0);
        var decisions = 0;
        var extraBeats = 0;
        var behaviours = Scripted.Catalogue(
            (_, honest) =>
            {
                var decision = Interlocked.Increment(ref decisions);
                if (decision % 6007 == 0 && decision < 30_000)
                {
                    // The deadline comes while this car, and perhaps others, have yet to answer.
                    Interlocked.Increment(ref extraBeats);
                    clock.Beat();
                    release.Wait();
                }

                return decision % 1999 == 0 ? throw new InvalidOperationException("a bug") : honest;
            }
        );
        var options = new RunOptions
        {
            Clock = clock,
            Behaviours = behaviours,
            Watch = (frame, _) =>
            {
                if (frame.Tick % 7 == 0 && release.CurrentCount == 0 && frame.Notes.Circumstances.Disruptions.Length > 0)
                    release.Release();
                if (Interlocked.Exchange(ref extraBeats, 0) == 0)
                    clock.Beat();
            },
        };
        var scenario = TestEngine.Load(
            "{duration: 2.5, arena: {width: 20, height: 20}, crowds: [{count: 200, goals: random, behaviour: scripted}]}",
            behaviours
        );

        var run = await Recorded.RunAsync(scratch["run.db"], scenario, options);

        Assert.Equal((Outcome.Duration, 0), (run.Summary.Outcome, run.Tally.Contacts));
        Expect.AtLeast(5, run.Tally.Restarts);
        Expect.AtLeast(1, run.Summary.Timing.MissedDeadlines);
        Assert.All(run.Disruptions(DisruptionKind.Missed), miss =>
            Assert.Equal(Vec2.Zero, run.Frames[miss.Tick].Sent[miss.Body])
        );
        Assert.Null(
            await Recorded.VerifyAsync(
                scratch["run.db"],
                new RunOptions { Behaviours = Scripted.Catalogue((_, honest) => honest) }
            )
        );
    }

    [Fact]
    public void Beats_keep_to_their_grid_and_never_come_in_a_burst()
    {
        var schedule = new BeatSchedule(TimeSpan.FromMilliseconds(10));
        var beats = new[] { 11, 20, 38, 43, 95 }.Select(now =>
            (schedule.Beat(TimeSpan.FromMilliseconds(now)), schedule.Next.TotalMilliseconds)
        );
        Assert.Equal([(0, 20), (0, 30), (0, 43), (0, 50), (4, 100)], beats);
    }
}
