using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Actor.Dsl;
using Microsoft.Extensions.Time.Testing;
using SwarmActors.Clustering.Leases;
using SwarmActors.Core.Cars;
using SwarmActors.Supervisors.Runs;

namespace SwarmActors.Tests.Clusters;

/// <summary>Which node hosts each car, and what happens to the cars when a node fails, in virtual time.</summary>
[Trait("Tier", "Slow")]
public sealed class PlacementTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public static TheoryData<string> BuiltIns =>
        [
            .. Directory
                .GetFiles(Path.Combine(TestPaths.Repository, "config", "scenarios"))
                .Select(file => Path.GetFileNameWithoutExtension(file)),
        ];

    [Theory]
    [MemberData(nameof(BuiltIns))]
    public async Task Every_built_in_has_the_same_digest_on_a_cluster(string name)
    {
        using var workers = await FakeWorkers.WithAsync("a", "b");
        workers.GatewayHostsCars = true;
        var scenario = TestEngine.Load(name) with { Duration = 4 };

        Assert.Equal(
            await TestEngine.TallyAsync(scenario),
            (await TestEngine.RunAsync(scenario, workers.Options(realTime: false))).Tally
        );
    }

    [Fact]
    public async Task Injected_faults_affect_cars_on_workers_as_in_one_process()
    {
        using var workers = await FakeWorkers.WithAsync("a", "b");
        var scenario = TestEngine.Load(
            Crossing.Text(),
            """
            faults=[{kind: actor-crash, at: 0.5, for: 2, probability: 0.01}, {kind: actor-stall, at: 1, for: 2, probability: 0.2},
              {kind: message-delay, at: 2, for: 2, seconds: 0.03, probability: 0.2}, {kind: message-duplicate, at: 0, for: 5, probability: 0.5},
              {kind: message-loss, at: 3, for: 1, probability: 0.3}, {kind: behaviour-garbage, at: 4, for: 1, probability: 0.3},
              {kind: actor-crash, target: neighbourhood, at: 5, for: 0.01}]
            """
        );

        var run = await Recorded.RunAsync(_scratch["run.db"], scenario, workers.Options(realTime: false));

        Assert.Equal(await TestEngine.TallyAsync(scenario), run.Tally);
        Expect.AtLeast(5, run.Tally.Restarts);
        Assert.Null(await Recorded.VerifyAsync(_scratch["run.db"]));
    }

    [Fact]
    public async Task Each_node_gets_one_batch_in_a_tick_and_sends_one()
    {
        using var workers = await FakeWorkers.WithAsync("a", "b");

        var run = await TestEngine.RunAsync(TestEngine.Load(Crossing.Text(), "duration=1"), workers.Options(realTime: false));

        Assert.Equal("a:4 b:4", run.Frames.SharesAt(100));
        Assert.All(workers.Log.ToList().GroupBy(sent => sent.Node, sent => sent.Message), node =>
        {
            Assert.Equal(Enumerable.Range(0, 101), node.OfType<RequestBatch>().Select(batch => batch.Tick));
            Assert.Equal(Enumerable.Repeat(4, 101), node.OfType<ReplyBatch>().Select(batch => batch.Replies.Length));
        });
    }

    [Theory]
    [InlineData("a b", "a:4 b:4", "b:8")]
    [InlineData("a", "a:8", "gateway:8")]
    public async Task The_cars_of_a_silent_node_brake_and_are_driven_elsewhere_after_150_ms(
        string nodes,
        string before,
        string after
    )
    {
        using var workers = await FakeWorkers.WithAsync(nodes.Split(' '));

        var run = await RecordAsync(workers.Options(realTime: true, (300, () => workers.Freeze("a"))));

        var outages = run.Frames.Outages("a missed its deadlines");
        Assert.Equal((before, after), (run.Frames.SharesAt(315), run.Frames.SharesAt(316)));
        Assert.Equal(
            Enumerable.Repeat((301, 15), before == "a:8" ? 8 : 4),
            outages.Select(outage => (outage.From, outage.Ticks))
        );
        Assert.All(outages, outage =>
        {
            Assert.All(run.Frames[301..316], frame => Assert.Equal(Vec2.Zero, frame.Sent[outage.Car]));
            Assert.NotEqual(Vec2.Zero, run.Frames[316].Sent[outage.Car]);
        });

        // A car that had forgotten its progress would go back to its first goal, and pass it twice.
        Assert.All(run.Frames[300..].SelectMany(frame => frame.Notes.Progress), change =>
            Assert.Equal(1, change.Progress.GoalsPassed)
        );
        Assert.Equal(outages.Count * 15, run.Frames.Noted(DisruptionKind.Missed).Count(miss => miss.Car < Crossing.Cars));
    }

    [Fact]
    public async Task A_node_that_resumes_after_a_freeze_is_ignored_until_it_has_a_new_lease()
    {
        using var workers = await FakeWorkers.WithAsync("a", "b");
        var forged = new Vec2(0.123, 0.456);
        var forgeries = 0;
        ILeaseMessage Forge(string node, ILeaseMessage message) =>
            node == "a" && message is ReplyBatch replies && ++forgeries > 0
                ? replies with
                {
                    Replies = [.. replies.Replies.Select(answer => answer with { Command = forged })],
                }
                : message;

        var run = await RecordAsync(
            workers.Options(
                realTime: true,
                (100, () => workers.Freeze("a")),
                (599, () => workers.Tamper = Forge),
                (600, () => workers.Wake("a")),
                (630, () => workers.Tamper = (_, message) => message)
            )
        );

        Expect.AtLeast(25, forgeries);
        Assert.DoesNotContain(run.Frames, frame => frame.Wanted.Contains(forged));
        Assert.Equal(("b:8", "a:4 b:4"), (run.Frames.SharesAt(639), run.Frames.SharesAt(650)));
    }

    [Fact]
    public async Task In_real_time_a_slow_car_does_not_delay_the_other_replies_of_its_node()
    {
        using var release = new ManualResetEventSlim();
        var behaviours = Scripted.Catalogue((_, intent) => release.Wait(TestEngine.Timeout) ? intent : default);
        var scenario = TestEngine.Load("cars: [{start: [0, 0], behaviour: scripted}, {start: [1, 0]}]", behaviours);
        var time = new FakeTimeProvider();
        var batches = new ConcurrentQueue<ReplyBatch>();
        var parent = (await TestEngine.Engine).System.ActorOf(actor =>
        {
            actor.OnPreStart = context => context.ActorOf(Props.Create<CarGroupActor>(scenario, behaviours, time), "cars");
            actor.Receive<RequestBatch>((requests, context) => context.Child("cars").Tell(requests));
            actor.Receive<ReplyBatch>((replies, _) => batches.Enqueue(replies));
        });

        parent.Tell(
            new RequestBatch(
                1,
                0,
                new([Heard.Nothing, Heard.Nothing], [0, 1]),
                [],
                [
                    .. Enumerable
                        .Range(0, 2)
                        .Select(id => new CarRequest(id, 0, default, [], new Itinerary(scenario, id).Begin(), null, null)),
                ],
                [],
                []
            )
            {
                HasDeadline = true,
            }
        );
        await Wait.UntilAsync(() =>
        {
            time.Advance(TimeSpan.FromMilliseconds(1));
            return !batches.IsEmpty;
        });
        release.Set();

        await Wait.UntilAsync(() => batches.Count == 2);
        Assert.Equal([1, 0], batches.Select(batch => batch.Replies.Single().Car));
    }

    [Fact]
    public void A_lease_accepts_only_requested_replies_and_only_once()
    {
        var scenario = TestEngine.Load(Crossing.Text());
        var lease = new Lease(new Worker("a", 1), scenario, scenario.ListBodies(), _ => { });
        lease.Open(tick: 7);
        lease.AddRequest(car: 2, new(Tick: 7, default, new Earshot([], [], [])));
        var replies = new ReplyBatch(
            lease.Epoch,
            [
                .. new[] { (2, 6), (3, 7), (-1, 7), (2, 7), (2, 7) }.Select(each =>
                    default(CarReply) with
                    {
                        Car = each.Item1,
                        Tick = each.Item2,
                    }
                ),
            ],
            [new(7, 99)],
            []
        );

        Assert.Equal([(2, 7)], lease.AcceptReplies(replies).Select(reply => (reply.Body, reply.Tick)));
    }

    [Fact]
    public async Task Nodes_join_and_leave_without_any_car_missing_a_tick()
    {
        using var workers = await FakeWorkers.WithAsync("a");

        var run = await RecordAsync(
            workers.Options(
                realTime: true,
                (100, () => workers.Join("b")),
                (200, () => workers.Leave("a")),
                (300, () => workers.Leave("b"))
            )
        );

        Assert.Equal(["a:8", "a:4 b:4", "b:8", "gateway:8"], new[] { 115, 130, 202, 303 }.Select(run.Frames.SharesAt));
        Assert.Empty(run.Frames.Noted(DisruptionKind.Missed));
        Assert.All(run.Frames.Noted(DisruptionKind.Moved).Where(move => move.Tick > 0), move =>
            Assert.NotEqual(Vec2.Zero, run.Frames[move.Tick].Sent[move.Car])
        );
        Assert.Equal(["a", "b"], workers.Log.ToList().Where(sent => sent.Message is EndLease).Select(sent => sent.Node));
    }

    [Fact]
    public async Task A_node_that_always_answers_late_loses_its_cars_and_gets_none_back()
    {
        using var workers = await FakeWorkers.WithAsync("a", "b");

        var run = await RecordAsync(workers.Options(realTime: true, (100, () => workers.SlowDown("a"))));

        Assert.Equal([(101, 15)], run.Frames.Outages("a").Select(outage => (outage.From, outage.Ticks)).Distinct());
        Assert.Equal([0, 116], run.Frames.Noted(DisruptionKind.Moved).Select(move => move.Tick).Distinct());
    }

    [Theory]
    [InlineData(20, "a:4 b:4")]
    [InlineData(8, "b:8")]
    public async Task A_node_gets_its_cars_back_if_it_is_late_only_rarely(int lateEvery, string shares)
    {
        using var workers = await FakeWorkers.WithAsync("a", "b");
        var slowSpells = Enumerable
            .Range(0, 300 / lateEvery)
            .Select(spell => 150 + spell * lateEvery)
            .SelectMany(tick =>
                new (int, Action)[] { (tick - 1, () => workers.SlowDown("a")), (tick + 1, () => workers.SpeedUp("a")) }
            );

        var run = await RecordAsync(workers.Options(realTime: true, [(100, () => workers.SlowDown("a")), .. slowSpells]));

        Assert.Equal(("b:8", shares), (run.Frames.SharesAt(150), run.Frames.SharesAt(440)));
    }

    [Fact]
    public async Task In_lockstep_a_node_that_joins_leaves_the_digest_alone()
    {
        using var workers = await FakeWorkers.WithAsync("a");

        var run = await RecordAsync(workers.Options(realTime: false, (100, () => workers.Join("b"))));

        Assert.Equal(await TestEngine.TallyAsync(run.Scenario), run.Tally);
        Assert.Contains(workers.Log.ToList(), sent => sent is ("b", LeaseAccepted));
    }

    [Fact]
    public async Task In_lockstep_the_run_continues_once_the_cluster_removes_a_frozen_node()
    {
        using var workers = await FakeWorkers.WithAsync("a", "b");

        var run = await RecordAsync(
            workers.Options(
                realTime: false,
                (100, () => workers.Freeze("a")),
                (100, () => workers.Remove("a")),
                (200, () => workers.Join("c"))
            )
        );

        Assert.All(run.Frames.Outages("a was lost"), outage => Expect.AtMost(1, outage.Ticks));
        Assert.Equal(("b:8", "b:4 c:4"), (run.Frames.SharesAt(199), run.Frames.SharesAt(run.Tally.Ticks)));
    }

    [Fact]
    public async Task A_node_that_fails_reports_the_cause_and_is_offered_no_new_lease()
    {
        using var workers = await FakeWorkers.WithAsync("a", "b");

        var run = await RecordAsync(
            workers.Options(
                realTime: true,
                (100, () =>
                    workers.Tamper = (node, message) => node == "a" ? new LeaseDeclined(message.Epoch, "no memory") : message
                )
            )
        );

        Assert.Equal(4, run.Frames.Outages("a failed: no memory").Count);
        Assert.Single(workers.Log.ToList(), sent => sent is ("a", OfferLease));
    }

    public void Dispose() => _scratch.Dispose();

    /// <summary>
    /// Records a run, and asserts that every car arrives without a contact and that the file verifies in one process.
    /// </summary>
    private async Task<Trace> RecordAsync(RunOptions options)
    {
        var run = await Recorded.RunAsync(_scratch["run.db"], TestEngine.Load(Crossing.Text()), options);
        Assert.Equal((Outcome.Arrived, Crossing.Cars, 0), (run.Summary.Outcome, run.Tally.Arrived, run.Tally.Contacts));
        Assert.Null(await Recorded.VerifyAsync(_scratch["run.db"]));
        return run;
    }
}
