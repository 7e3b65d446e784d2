using SwarmActors.Recording.Journal;
using SwarmActors.Recording.Playback;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Supervisors.Resuming;
using SwarmActors.Supervisors.Runs;
using SwarmActors.Tests.Labs;

namespace SwarmActors.Tests.Clusters;

/// <summary>
/// Partitions and resumed runs at 100 Hz in virtual time. Which node has a car at a given tick depends on deadlines, so that is
/// asserted here, and <see cref="ClusterEndToEndTests"/> shows that real processes get to the same state.
/// </summary>
[Trait("Tier", "Slow")]
public sealed class ClusterRecoveryTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string File => _scratch["run.db"];

    [Theory]
    [InlineData("a b", "gateway:8")]
    [InlineData("a", "b:8")]
    public async Task The_gateways_side_of_a_partition_has_every_car_within_a_second_and_the_others_rejoin(
        string cut,
        string shares
    )
    {
        using var workers = await FakeWorkers.WithAsync("a", "b");
        var cutOff = cut.Split(' ').ToList();
        var options = workers.Options(
            realTime: true,
            (100, () => cutOff.ForEach(workers.Freeze)),
            (400, () => cutOff.ForEach(workers.Remove)),
            (500, () => cutOff.ForEach(workers.Join))
        );

        var run = await Recorded.RunAsync(File, TestEngine.Load(Crossing.Text()), options);

        var outages = run.Frames.Outages("a");
        Assert.Equal(Enumerable.Repeat((101, 15), 4), outages.Select(outage => (outage.From, outage.Ticks)));
        Assert.Equal(shares, run.Frames.SharesAt(outages[^1].From + 100));
        Assert.Equal("a:4 b:4", run.Frames.SharesAt(600));
        Assert.Equal((Outcome.Arrived, Crossing.Cars, 0), (run.Summary.Outcome, run.Tally.Arrived, run.Tally.Contacts));
        Assert.Null(await Recorded.VerifyAsync(File));
    }

    [Fact]
    public async Task Real_cars_of_a_resumed_run_arrive_with_a_worker_hosting_them_all()
    {
        var scenario = TestEngine.Load("head-on");
        var first = new VirtualTimeLab(scenario);
        var trial = first.Prepare();
        await Recorded.RunAsync(File, trial, first.Options(trial));
        Recorded.Sql(File, "DELETE FROM journal WHERE ordering > 4");

        Trace rest;
        using (var cut = RecordedRun.Open(File))
        {
            var last = cut.Frames().Last().States;
            var second = new VirtualTimeLab(
                Enumerable.Range(0, 3).Aggregate(scenario, (moved, car) => moved.WithStart(car, last[car].Position))
            );
            second.Prepare();
            using var workers = await FakeWorkers.WithAsync("a");
            var options = workers.Options(realTime: false) with
            {
                Hardware = second.HardwareFor(trial, isTrial: true),
                Record = cut.Start,
            };
            var past = await Resumption.PrepareAsync(await TestEngine.Engine, cut, new RunOptions(), DateTimeOffset.UnixEpoch);
            using var journal = JournalFile.Reopen(File);
            await using var engine = await Engine.StartAsync(akka => journal.AddTo(akka));
            rest = await TestEngine.RunAsync(trial, past.Resume(options), engine);
        }

        Assert.Equal((Outcome.Arrived, 0), (rest.Summary.Outcome, rest.Tally.Contacts));
        Assert.Equal("a:3", rest.Frames.SharesAt(rest.Frames.Count - 1));
        Assert.Null(await Recorded.VerifyAsync(File));
    }

    public void Dispose() => _scratch.Dispose();
}
