using Akka.Actor;
using SwarmActors.Core.Behaviours;
using SwarmActors.Recording.Journal;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Supervisors.Runs;

namespace SwarmActors.Tests.Actors;

public class SupervisionTests
{
    private const string Tour =
        "cars: [{start: [0, 0], goals: [[1, 0], [1, 1], [0, 1]], behaviour: scripted}, {start: [-2, -2], goals: [-2, 0]}]";

    [Fact]
    public async Task A_car_that_crashes_is_restarted_with_its_goals_and_progress()
    {
        var crashes = 0;
        var behaviours = Scripted.Catalogue(
            (self, honest) => self.Position.Y > 0.5 && crashes++ == 0 ? throw new InvalidOperationException("oops") : honest
        );
        var run = await TestEngine.RunAsync(TestEngine.Load(Tour, behaviours), new RunOptions { Behaviours = behaviours });

        var (tick, body) = Assert.Single(run.Disruptions(DisruptionKind.Restarted));
        Assert.Equal((tick, 0), Assert.Single(run.Disruptions(DisruptionKind.Missed)));
        Assert.Contains(
            new Disruption(body, DisruptionKind.Restarted, "InvalidOperationException: oops"),
            run.Frames[tick].Notes.Circumstances.Disruptions
        );
        Assert.Equal(Vec2.Zero, run.Frames[tick].Sent[0]);
        Assert.NotEqual(Vec2.Zero, run.Frames[tick].Sent[1]);

        // It heads on for its second goal, not back to its first.
        Expect.AtLeast(0.5, run.Frames[tick + 1].Wanted[0].Y);
        Assert.Equal((Outcome.Arrived, 1), (run.Summary.Outcome, run.Tally.Restarts));
    }

    [Fact]
    public async Task A_restarted_car_goes_on_drawing_the_goals_that_it_would_have()
    {
        var decisions = 0;
        var behaviours = Scripted.Catalogue(
            (_, honest) => ++decisions % 700 == 0 ? throw new InvalidOperationException() : honest
        );
        const string Roamer = "cars: [{start: [0, 0], goals: random}]";
        var crashing = await TestEngine.RunAsync(
            TestEngine.Load(Roamer, behaviours, "defaults.behaviour=scripted"),
            new RunOptions { Behaviours = behaviours }
        );

        Assert.Equal(8, crashing.Tally.Restarts);
        Assert.Equal(FirstGoals(await TestEngine.RunAsync(Roamer, "defaults.behaviour=wheelchair-crowd")), FirstGoals(crashing));

        static Vec2?[] FirstGoals(Trace run) =>
            run.Frames.SelectMany(frame => frame.Notes.Progress).Select(change => change.Progress.Goal).ToArray()[..7];
    }

    [Fact]
    public async Task Every_body_is_an_actor_and_each_survives_a_crash_between_ticks()
    {
        await using var engine = await Engine.StartAsync();
        var options = TestEngine.AtTick(100, () => engine.System.ActorSelection("/user/runs/*/bodies/*").Tell(Kill.Instance));
        var run = await TestEngine.RunAsync(TestEngine.Load("head-on", "obstacles=[{at: [2, 0], radius: 0.2}]"), options, engine);

        Assert.Equal([0, 1, 2, 3, 4], run.Disruptions(DisruptionKind.Restarted).Select(restart => restart.Body).Order());
        Assert.Equal((Outcome.Arrived, 0), (run.Summary.Outcome, run.Tally.Contacts));
    }

    [Fact]
    public async Task A_car_that_cannot_start_fails_the_run_with_the_cause()
    {
        var behaviours = new BehaviourCatalogue([new("broken", [], _ => throw new InvalidOperationException("no such sensor"))]);
        var run = await TestEngine.RunAsync(
            TestEngine.Load("cars: [{start: [0, 0]}]", behaviours),
            new RunOptions { Behaviours = behaviours }
        );
        Assert.Equal(Outcome.Failed, run.Summary.Outcome);
        Assert.Contains("the behaviour broken could not be made for car1: no such sensor", run.Summary.Reason);
    }

    [Theory]
    [InlineData("gateway")]
    [InlineData("neighbourhood")]
    public async Task A_part_that_is_killed_at_any_moment_is_replaced_and_the_run_carries_on_and_verifies(string part)
    {
        using var scratch = new Scratch();
        var scenario = TestEngine.Load("head-on");
        var path = scratch["run.db"];
        using (var journal = JournalFile.Create(path))
        {
            await using var engine = await Engine.StartAsync(akka => journal.AddTo(akka));
            var options = new RunOptions
            {
                Record = new RunStarted(RunFormat.Version, "test", default, RealTime: false, scenario, ""),
                Watch = (frame, _) =>
                {
                    if (frame.Tick is 100 or 400 or 700)
                        engine.System.ActorSelection($"/user/runs/*/{part}*").Tell(Kill.Instance);
                },
            };
            var run = await TestEngine.RunAsync(scenario, options, engine);

            Assert.Equal((Outcome.Arrived, 0), (run.Summary.Outcome, run.Tally.Contacts));
            Assert.Equal(
                [$"the {part}", $"the {part}", $"the {part}"],
                run.Disruptions(DisruptionKind.Restarted).Select(restart => scenario.NameOf(restart.Body))
            );
        }

        Assert.Null(await Recorded.VerifyAsync(path));
    }

    [Fact]
    public async Task A_stop_brakes_every_car_and_ends_the_run_when_they_stand()
    {
        using var stop = new CancellationTokenSource();
        var run = await TestEngine.RunAsync(TestEngine.Load("head-on"), TestEngine.AtTick(200, stop.Cancel), stop: stop.Token);

        Assert.Equal(Outcome.Stopped, run.Summary.Outcome);
        Assert.All(run.Frames.Skip(202).SelectMany(frame => frame.Sent), command => Assert.Equal(Vec2.Zero, command));
        Assert.All(run.Frames[^1].States.Take(3), state => Assert.Equal(Vec2.Zero, state.Velocity));
        Assert.InRange(run.Seconds, 2.3, 2.4);
    }
}
