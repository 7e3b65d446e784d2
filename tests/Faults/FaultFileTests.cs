using Akka.Actor;
using Microsoft.Data.Sqlite;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Faults;
using SwarmActors.Recording.Journal;
using SwarmActors.Scenarios.Stress;
using SwarmActors.Supervisors.Clocks;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Supervisors.Runs;
using SwarmActors.Tests.Labs;

namespace SwarmActors.Tests.Faults;

/// <summary>Faults as data: read from a scenario, journalled, and replayed.</summary>
[Trait("Tier", "Slow")]
public sealed class FaultFileTests : IDisposable
{
    private static readonly string EveryKind =
        $"faults=[{string.Join(", ", Enum.GetValues<FaultKind>().Select(kind => $"{{kind: {kind.Name()}, at: {0.3 * (int)kind}, for: 0.25{(kind.IsADelay() ? ", seconds: 0.03" : "")}}}"))}, "
        + "{kind: actor-crash, target: [gateway, neighbourhood, recorder], at: 7, for: 0.3}, {kind: actor-crash, target: blue, at: 8}]";

    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("{kind: radio-los}", "which is not a kind of fault. Did you mean radio-loss? Use one of: pose-loss, pose-delay,")]
    [InlineData(
        "{kind: radio-loss, target: wheelchair}",
        "not something that radio-loss can strike. Use one of: red, green, blue."
    )]
    [InlineData(
        "{kind: actor-crash, target: gatway}",
        "Did you mean gateway? Use one of: red, green, blue, wheelchair, gateway, neighbourhood, recorder."
    )]
    [InlineData("{kind: radio-loss, target: []}", "is empty")]
    [InlineData("{kind: pose-delay}", "has no seconds")]
    [InlineData("{kind: pose-loss, seconds: 1}", "seconds is not a setting")]
    [InlineData("{kind: pose-loss, probability: 30}", "from 0 to 1")]
    [InlineData("{kind: pose-swap, target: [red, green, blue]}", "in pairs")]
    [InlineData("{at: 1}", "has no kind")]
    public async Task A_bad_fault_is_refused_with_what_is_valid(string fault, string message)
    {
        var result = await Tool.RunAsync("check", "head-on", "--set", $"faults=[{fault}]");
        Assert.Equal(2, result.Status);
        Assert.Contains(message, result.Error);
    }

    [Theory]
    [InlineData("{kind: radio-delay, seconds: 0.1}", "bounds.radio_delay=0.1")]
    [InlineData("{kind: pose-noise, metres: 0.01}", "bounds.pose_error=0.01")]
    public async Task A_fault_beyond_the_bounds_gets_a_warning_until_they_are_raised(string fault, string bound)
    {
        Assert.Contains(
            $"Raise {bound.Split('=')[0]}",
            (await Tool.RunAsync("check", "head-on", "--set", $"faults=[{fault}]")).Succeeded().Error
        );
        var raised = (
            await Tool.RunAsync("run", "head-on", "--no-record", "--json", "--set", $"faults=[{fault}]", "--set", bound)
        ).Succeeded();
        Assert.Equal(
            (false, "arrived", 0),
            (raised.Error.Contains("warning"), (string)raised.Json["outcome"]!, (int)raised.Json["troubled_ticks"]!)
        );
    }

    [Fact]
    public async Task A_run_with_every_kind_of_fault_is_the_same_each_time_recorded_or_not_and_verifies()
    {
        var scenario = TestEngine.Load("head-on", "duration=14", EveryKind);
        var run = await Recorded.RunAsync(_scratch["run.db"], scenario);

        Assert.Equal(
            Enum.GetValues<FaultKind>(),
            run.Frames.SelectMany(frame => frame.Notes.Strikes).Select(strike => strike.Kind).Distinct().Order()
        );
        Assert.All(await TestEngine.TallySeedsAsync(6, _ => scenario), tally => Assert.Equal(run.Tally, tally));
        Assert.Null(await Recorded.VerifyAsync(_scratch["run.db"]));

        Recorded.Forge<TicksRecorded>(_scratch["run.db"], 2, batch => batch with { Notes = batch.Notes.RemoveAt(3) });
        Assert.Equal(
            new(3, "red", "the stored fault differs from the recomputed one"),
            await Recorded.VerifyAsync(_scratch["run.db"])
        );
    }

    [Fact]
    public async Task A_real_time_run_whose_clock_is_too_fast_for_it_verifies_with_its_faults()
    {
        var run = await Recorded.RunAsync(
            _scratch["run.db"],
            TestEngine.Load("head-on", "duration=14", EveryKind),
            new RunOptions { Clock = new FastClock() }
        );

        Assert.Null(run.Summary.Reason);
        Assert.Null(await Recorded.VerifyAsync(_scratch["run.db"]));
    }

    [Fact]
    public async Task Random_stress_runs_verify_from_their_files()
    {
        for (var seed = 1; seed <= 5; seed++)
        {
            await Recorded.RunAsync(
                _scratch[$"{seed}.db"],
                StressScenario.Draw(seed, null, [], BehaviourCatalogue.BuiltIn, duration: 30).Load(BehaviourCatalogue.BuiltIn)
            );
            Assert.Null(await Recorded.VerifyAsync(_scratch[$"{seed}.db"]));
        }
    }

    [Fact]
    public async Task Faults_strike_real_hardware_only_when_asked_for()
    {
        var labPath = Path.Combine(TestPaths.Repository, "config", "labs", "virtual.yaml");
        var result = await Tool.RunAsync(
            "run",
            "head-on",
            "--set",
            "faults=[{kind: radio-loss}]",
            "--lab",
            labPath,
            "--arm",
            "--no-record"
        );

        Assert.Equal(2, result.Status);
        Assert.Contains("Add --inject-faults", result.Error);
    }

    [Theory]
    [InlineData("radio-loss, target: red")]
    [InlineData("radio-corrupt, target: red")]
    [InlineData("radio-delay, target: red, seconds: 0.5")]
    [InlineData("motor-failure, target: red")]
    [InlineData("pose-freeze, target: red")]
    [InlineData("actor-crash, target: gateway")]
    public async Task In_a_lab_a_fault_stops_the_real_car_and_the_run_still_verifies(string fault)
    {
        var lab = new VirtualTimeLab(TestEngine.Load(FieldFaultTests.Pair(2), $"faults=[{{kind: {fault}, at: 2, for: 1}}]"));
        var trial = lab.Prepare();
        var run = await Recorded.RunAsync(_scratch["run.db"], trial, lab.Options(trial));

        Expect.AtMost(0.15, lab.BrakesAfter(3, car: 0));
        Assert.True(lab.StandsBetween(3.15, 4, car: 0));
        Assert.Equal(Outcome.Arrived, run.Summary.Outcome);
        Assert.Null(await Recorded.VerifyAsync(_scratch["run.db"]));
    }

    [Fact]
    public async Task In_a_lab_a_disk_that_hangs_brakes_the_cars_while_the_ticks_go_on()
    {
        var lab = new VirtualTimeLab(TestEngine.Load(FieldFaultTests.Pair(2), "duration=4"));
        var trial = lab.Prepare();
        using var clock = new ManualClock();
        using var lockHolder = new SqliteConnection($"Data Source={_scratch["run.db"]};Pooling=false");
        var options = lab.Options(trial) with
        {
            Clock = clock,
            Watch = (frame, _) =>
            {
                if (frame.Tick == 100)
                {
                    lockHolder.Open();
                    lockHolder.BeginTransaction();
                }
                else if (frame.Tick == 300)
                {
                    lockHolder.Close();
                }

                clock.Beat();
            },
        };
        var run = await Recorded.RunAsync(_scratch["run.db"], trial, options);

        Assert.All(run.Frames[121..300], frame =>
            Assert.Equal((true, Vec2.Zero), (frame.Notes.Circumstances.IsHeld, frame.Sent[0]))
        );
        Assert.Null(await Recorded.VerifyAsync(_scratch["run.db"]));
    }

    [Fact]
    public async Task A_recorder_that_is_killed_in_the_middle_of_its_writes_loses_and_repeats_nothing()
    {
        var scenario = TestEngine.Load("head-on", "until=duration", "duration=150");
        using (var journal = JournalFile.Create(_scratch["run.db"]))
        {
            await using var engine = await Engine.StartAsync(akka => journal.AddTo(akka));
            var options = new RunOptions
            {
                Record = new RunStarted(RunFormat.Version, "test", default, RealTime: false, scenario, ""),
                Watch = (frame, _) =>
                {
                    if (frame.Tick is 4000 or 8000)
                        engine.System.ActorSelection("/user/runs/*/recorder*").Tell(Kill.Instance);
                },
            };
            var run = await TestEngine.RunAsync(scenario, options, engine);
            Assert.Equal((Outcome.Duration, 2), (run.Summary.Outcome, run.Ticks(DisruptionKind.Restarted, Parts.Recorder).Count));
        }

        Assert.Equal(1L + 151 + 1, Recorded.Sql(_scratch["run.db"], "SELECT count(*) FROM journal"));
        Assert.Null(await Recorded.VerifyAsync(_scratch["run.db"]));
    }

    [Fact]
    public async Task A_journal_that_fails_for_good_keeps_all_that_came_before()
    {
        var run = await Recorded.RunAsync(
            _scratch["run.db"],
            TestEngine.Load("head-on", "faults=[{kind: journal-failure, at: 3}]")
        );
        var replay = (await Tool.RunAsync("replay", _scratch["run.db"], "--verify", "--json")).Succeeded().Json;

        Assert.Equal((Outcome.Failed, true, 299), (run.Summary.Outcome, (bool)replay["cut_short"]!, (int)replay["ticks"]!));
    }

    public void Dispose() => _scratch.Dispose();

    private sealed class FastClock : IClock
    {
        public IDisposable Start(TimeSpan period, Action<int> beat) =>
            new WallClock(TimeProvider.System).Start(period / 50, beat);
    }
}
