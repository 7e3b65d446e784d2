using System.Collections.Concurrent;
using Akka.Configuration;
using Akka.Dispatch;
using Akka.Hosting;
using Microsoft.Extensions.Time.Testing;
using SwarmActors.Core.Behaviours;
using SwarmActors.Recording.Playback;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Supervisors.Runs;
using SwarmActors.Tests.Labs;

namespace SwarmActors.Tests.Actors;

/// <summary>Code that never returns. The watchdog's clock goes on only while the run is stuck.</summary>
[Trait("Tier", "Slow")]
public sealed class HangTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly FakeTimeProvider _time = new();
    private readonly ManualResetEventSlim _release = new();
    private volatile bool _isStuck;

    [Fact]
    public async Task In_lockstep_a_behaviour_that_never_returns_is_named_after_a_minute_and_the_file_verifies()
    {
        var decisions = 0;
        var behaviours = Scripted.Catalogue((_, honest) => decisions++ < 50 || Hang() ? honest : default);
        var scenario = TestEngine.Load("cars: [{name: red, start: [0, 0], goals: [2, 0], behaviour: scripted}]", behaviours);

        var (run, waited) = await OutlastAsync(scenario, new RunOptions { Behaviours = behaviours });

        Assert.Equal(Outcome.Failed, run.Summary.Outcome);
        Assert.StartsWith("red gave no answer in tick 50 for over a minute", run.Summary.Reason);
        Expect.AtLeast(60, waited);
        Assert.Equal(Vec2.Zero, run.Frames[^1].States[0].Velocity);
        Assert.Null(
            await Recorded.VerifyAsync(
                _scratch["run.db"],
                new RunOptions { Behaviours = Scripted.Catalogue((_, honest) => honest) }
            )
        );
    }

    [Fact]
    public async Task So_is_one_that_never_gets_made()
    {
        var seek = BehaviourCatalogue.BuiltIn.Find("seek")!;
        var behaviours = new BehaviourCatalogue([seek with { Create = context => Hang() ? seek.Create(context) : null! }]);

        var (run, _) = await OutlastAsync(
            TestEngine.Load("cars: [{name: red, start: [0, 0], behaviour: seek}]"),
            new RunOptions { Behaviours = behaviours }
        );

        Assert.StartsWith("red gave no answer in tick 0", run.Summary.Reason);
    }

    [Fact]
    public async Task In_real_time_a_gateway_that_hangs_fails_the_run_and_its_file_is_whole()
    {
        using var clock = new ManualClock();
        var bench = new VirtualTimeLab(TestEngine.Load(FieldFaultTests.Pair(2)));
        var trial = bench.Prepare();
        bench.At(1.5, () =>
        {
            clock.Beat();
            Hang();
        });

        var (run, waited) = await OutlastAsync(
            trial,
            bench.Options(trial) with
            {
                Clock = clock,
                Watch = (frame, _) => clock.Beat(),
            }
        );

        Assert.Equal(
            (Outcome.Failed, "the gateway or the neighbourhood hung in tick 50"),
            (run.Summary.Outcome, run.Summary.Reason)
        );
        Expect.AtLeast(10, waited);
        using var stored = RecordedRun.Open(_scratch["run.db"]);
        Assert.Equal((false, 50), (stored.IsCutShort, stored.Frames().Count()));
    }

    [Fact]
    public async Task In_lockstep_a_gateway_that_hangs_fails_the_run_after_two_minutes()
    {
        var bench = new VirtualTimeLab(TestEngine.Load(FieldFaultTests.Pair(2)));
        var trial = bench.Prepare();
        bench.At(1.5, () => Hang());

        var (run, waited) = await OutlastAsync(trial, bench.Options(trial));

        Assert.Equal(
            (Outcome.Failed, "the gateway or the neighbourhood hung in tick 50"),
            (run.Summary.Outcome, run.Summary.Reason)
        );
        Expect.AtLeast(120, waited);
    }

    [Fact]
    public async Task In_lockstep_a_planner_that_hangs_fails_the_run_after_five_minutes()
    {
        var never =
            $$"""swarm.planner-dispatcher { type = Dispatcher, executor = "{{typeof(NeverRuns).AssemblyQualifiedName}}" }""";
        await using var engine = await Engine.StartAsync(akka => akka.AddHocon(never, HoconAddMode.Prepend), _time);
        var running = TestEngine.RunAsync(
            TestEngine.Load("cars: [{start: [0, 0], goals: [2, 0], planner: roadmap}]"),
            engine: engine
        );
        var seconds = 0;

        await Wait.UntilAsync(() => !NeverRuns.Waiting.IsEmpty);
        await Wait.UntilAsync(() =>
        {
            _time.Advance(TimeSpan.FromSeconds(1));
            seconds++;
            return running.IsCompleted;
        });
        NeverRuns.Release();

        Assert.StartsWith("the planner finished no plan for 5 minutes in tick 1", (await running).Summary.Reason);
        Expect.AtLeast(300, seconds);
    }

    public void Dispose()
    {
        _release.Dispose();
        _scratch.Dispose();
    }

    private bool Hang()
    {
        _isStuck = true;
        return _release.Wait(TestEngine.Timeout);
    }

    /// <summary>Lets the code go only when the run's end has been stored.</summary>
    private async Task<(Trace Run, int Seconds)> OutlastAsync(Scenario scenario, RunOptions options)
    {
        var running = Recorded.RunAsync(_scratch["run.db"], scenario, options, _time);
        var seconds = 0;
        await Wait.UntilAsync(() => _isStuck);
        await Wait.UntilAsync(() =>
        {
            _time.Advance(TimeSpan.FromSeconds(1));
            seconds++;
            return Recorded.HasEnded(_scratch["run.db"]);
        });
        _release.Set();
        return (await running, seconds);
    }

    /// <summary>An executor that runs nothing until it is released.</summary>
    public sealed class NeverRuns(Config config, IDispatcherPrerequisites prerequisites)
        : ExecutorServiceConfigurator(config, prerequisites)
    {
        private static volatile bool _isReleased;

        public static ConcurrentQueue<IRunnable> Waiting { get; } = [];

        public static void Release()
        {
            _isReleased = true;
            while (Waiting.TryDequeue(out var run))
                ThreadPool.UnsafeQueueUserWorkItem(run, preferLocal: false);
        }

        public override ExecutorService Produce(string id) => new Executor(id);

        private sealed class Executor(string id) : ExecutorService(id)
        {
            public override void Execute(IRunnable run)
            {
                Waiting.Enqueue(run);
                if (_isReleased)
                    Release();
            }

            public override void Shutdown() { }
        }
    }
}
