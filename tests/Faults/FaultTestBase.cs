using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Event;
using Akka.Hosting;
using Akka.TestKit;
using Akka.TestKit.Xunit2;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Faults;
using SwarmActors.Recording.Journal;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Supervisors.Runs;
using SwarmActors.Supervisors.Verification;

namespace SwarmActors.Tests.Faults;

/// <summary>
/// Runs a scenario with faults in the test kit's actor system, which is the engine's. Each frame is sent to the test actor,
/// and each crash that a supervisor handled to a probe.
/// </summary>
public abstract class FaultTestBase : TestKit
{
    /// <summary>Both cars are at full speed at 2 s, when the faults strike, and the chair stands aside.</summary>
    internal const string TwoCarScenario = """
        duration: 25
        wheelchair: {start: [2.3, 0]}
        obstacles: [{name: post, at: [-2.5, 0], radius: 0.1}]
        defaults: {behaviour: seek}
        cars:
          - {name: red, start: [-1, -2.5], goals: [[-1, -2], [-1, 2.5]]}
          - {name: green, start: [0.5, -2.5], goals: [0.5, 2.5]}
        """;

    private readonly Engine _engine;
    private readonly ConcurrentDictionary<int, int> _decisions = [];

    protected FaultTestBase()
        : this(
            Task.Run(() =>
                Engine.StartAsync(akka =>
                    MemoryJournal
                        .AddTo(akka)
                        .AddHocon("akka.loglevel = ERROR", HoconAddMode.Prepend)
                        .AddHocon(DefaultConfig, HoconAddMode.Append)
                )
            ).Result
        )
    { }

    private FaultTestBase(Engine engine)
        : base(engine.System)
    {
        _engine = engine;
        Crashes = CreateTestProbe();
        Sys.EventStream.Subscribe(Crashes, typeof(Error));
    }

    protected TestProbe Crashes { get; }

    internal List<IRunEvent> Journal { get; private set; } = [];

    /// <summary>How often a car's behaviour was called.</summary>
    protected int DecisionsOf(int car) => _decisions[car];

    /// <summary>Runs the scenario with these faults, and asserts that no safety invariant is violated.</summary>
    internal async Task<Trace> RunAsync(string faults, params string[] overrides)
    {
        var scenario = TestEngine.Load(TwoCarScenario, [$"faults=[{faults}]", .. overrides]);
        var checker = new SafetyInvariantChecker(scenario);
        var id = Guid.NewGuid().ToString();
        var seek = BehaviourCatalogue.BuiltIn.Find("seek")!;
        var options = new RunOptions
        {
            Behaviours = new([
                .. BehaviourCatalogue.BuiltIn.Models.Replace(
                    seek,
                    seek with
                    {
                        Create = context => new CountingBehaviour(seek.Create(context), context.Id, _decisions),
                    }
                ),
            ]),
            Record = new RunStarted(RunFormat.Version, "test", default, RealTime: false, scenario, ""),
            JournalId = id,
            Watch = (frame, _) => TestActor.Tell(frame),
        };
        _ = _engine.RunAsync(scenario, options).PipeTo(TestActor);

        var frames = new List<Frame>();
        var summary = await FishForMessageAsync(
            message =>
            {
                if (message is Frame frame)
                    frames.Add(frame);
                return message is not Frame;
            },
            TestEngine.Timeout
        );
        frames.ForEach(checker.Note);
        Assert.Empty(checker.Violations);
        Journal = [.. MemoryJournal.Take(id)];
        return new Trace(scenario, Assert.IsType<RunSummary>(summary), frames);
    }

    protected async Task ExpectCrashesAsync(string actor, int count)
    {
        for (var i = 0; i < count; i++)
        {
            await Crashes.ExpectMsgAsync<Error>(
                error =>
                    error.LogSource.Contains(actor) && error.Cause is Agents.InjectedFaultException or InjectedRecorderException,
                TestEngine.Timeout
            );
        }
    }

    private sealed class CountingBehaviour(IBehaviour inner, int car, ConcurrentDictionary<int, int> decisions) : IBehaviour
    {
        public double Range => inner.Range;

        public Intent Decide(in Situation situation)
        {
            decisions.AddOrUpdate(car, 1, (_, count) => count + 1);
            return inner.Decide(situation);
        }
    }
}

/// <summary>Queries and assertions on the trace of a run with faults.</summary>
internal static class FaultTraceExtensions
{
    public static List<int> FaultTicks(this Trace run, FaultKind kind, int body) =>
        [.. run.Frames.Where(frame => frame.Notes.Strikes.Has(body, kind)).Select(frame => frame.Tick)];

    public static List<int> Ticks(this Trace run, DisruptionKind kind, int body) =>
        [.. run.Disruptions(kind).Where(disruption => disruption.Body == body).Select(disruption => disruption.Tick)];

    /// <summary>The milliseconds from 2 s until the car began to slow; null if it did not within two seconds.</summary>
    public static int? BrakesAfter(this Trace run, int car) =>
        run.Frames[200..400].Find(frame => frame.States[car].Velocity.Length < 0.59) is { } slower
            ? 10 * (slower.Tick - 201)
            : null;

    public static void AssertRecovered(this Trace run) =>
        Assert.Equal((Outcome.Arrived, 0), (run.Summary.Outcome, run.Tally.Contacts));
}
