using SwarmActors.Checker;
using SwarmActors.Core.Behaviours;
using SwarmActors.Recording.Journal;
using SwarmActors.Scenarios.Stress;
using SwarmActors.Studies.Jobs;
using SwarmActors.Studies.Stress;
using SwarmActors.Studies.Sweeps;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Supervisors.Verification;

namespace SwarmActors.Tests.Faults;

[Trait("Tier", "Slow")]
public sealed class StressTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public static TheoryData<string> Found => [.. Directory.GetFiles(FoundIn).Select(path => Path.GetFileName(path))];

    private static string FoundIn => Path.Combine(TestPaths.Repository, "tests", "Faults", "Found");

    [Fact]
    public async Task Two_hundred_seeded_runs_keep_the_promise()
    {
        var json = (
            await Tool.RunAsync(TimeSpan.FromMinutes(10), "stress", "--runs", "200", "--json", "--out", _scratch["failure.yaml"])
        ).Json;

        Assert.Equal((200, 0, "[]"), ((int)json["runs"]!, (int)json["violations"]!, json["failures"]!.ToJsonString()));
        Assert.Equal(["ackermann", "differential", "ideal", "mecanum"], json["cars"]!.AsObject().Select(kind => kind.Key));
        Expect.AtLeast(200 * 30, (double)json["seconds"]!);
        Assert.All(["fault_strikes", "restarts", "bumps"], key => Expect.AtLeast(200, (double)json[key]!));
        Expect.AtLeast(15, (int)json["lab"]!["runs"]!);
        Expect.AtLeast(200, (int)json["lab"]!["lost_ticks"]!);
    }

    // The simulated run would fail first, so these go to the lab directly.
    [Theory]
    [InlineData("guard=false", "drove into")]
    [InlineData("disable=stale-check", "last seen")]
    public async Task In_a_lab_the_checker_goes_by_the_rooms_true_motion_and_catches_a_missing_safeguard(
        string setting,
        string what
    )
    {
        await using var engine = await Engine.StartAsync(akka => MemoryJournal.AddTo(akka));
        var scenario = TestEngine.Load(
            "{duration: 5, arena: {width: 6, height: 6}, cars: [{start: [0.5, 0], goals: [9, 0], behaviour: seek, speed: 1}]}",
            "faults=[{kind: pose-loss, at: 1, for: 1}]",
            setting
        );
        var lab = new StressLab(RandomLab.Draw(scenario, seconds: 5)! with { Pauses = [], Stops = [] });

        var run = await StressRun.OfAsync(engine, lab.Scenario, lab, BehaviourCatalogue.BuiltIn, CancellationToken.None);

        Assert.Contains(what, run.Violation?.What);
    }

    // The cars start 5 cm apart, which is less than the tracker and their motors leave in doubt.
    [Theory]
    [InlineData("differential", 70)]
    [InlineData("differential", 149)]
    [InlineData("mecanum", 0)]
    public async Task The_trackers_noise_does_not_hold_a_car_that_stands_close_to_another(string vehicle, int heading)
    {
        await using var engine = await Engine.StartAsync(akka => MemoryJournal.AddTo(akka));
        var scenario = TestEngine.Load(
            """
            {duration: 15, arena: {width: 6, height: 6}, defaults: {radius: 0.15, motors: hobby}, bounds: {pose_error: 0.004},
              cars: [{start: [0, 0], goals: [-2, 0]}, {start: [0.35, 0], behaviour: seek, speed: 0}]}
            """,
            $"defaults.vehicle={vehicle}",
            $"cars.0.heading_deg={heading}"
        );
        var lab = new StressLab(RandomLab.Draw(scenario, seconds: 5)! with { Pauses = [], Stops = [] });

        var run = await StressRun.OfAsync(engine, lab.Scenario, lab, BehaviourCatalogue.BuiltIn, CancellationToken.None);

        Assert.Equal((2, 1, null), (lab.Scenario.RealBodies.Count(), run.Tally.Arrived, run.Violation));
    }

    [Fact]
    public async Task A_failure_is_kept_whole_if_the_test_is_interrupted_before_it_is_cut_down()
    {
        await using var engine = await Engine.StartAsync(akka => MemoryJournal.AddTo(akka));
        using var log = ResultLog.TryOpen(_scratch["log"]);
        var test = new StressTest(new BatchRunner(engine, BehaviourCatalogue.BuiltIn) { Log = log }, null, []);
        var found = new Violation(1, 100, "car1 drove into a wall");

        var (_, kept) = await test.ShrinkAsync(seed: 1, found, isInLab: false, new CancellationToken(canceled: true));

        Assert.Equal(found, kept);
    }

    // The car had less lag than the guard allowed for. A command that was to slow it reversed it, or one that was to deflect it turned it.
    [Theory]
    [InlineData("31120350")]
    [InlineData("710017130")]
    public async Task A_car_that_responds_sooner_than_its_calibration_says_does_not_drive_into_the_chair(string seed) =>
        (
            await Tool.RunAsync("stress", "--seed", seed, "--runs", "1", "--lab-every", "1", "--out", _scratch["failure.yaml"])
        ).Succeeded();

    [Fact]
    public async Task A_pedestrian_that_is_shut_in_a_corner_is_listed_apart_from_the_violations()
    {
        var printed = await Tool.RunAsync("stress", "--seed", "710013032", "--runs", "1", "--json", "--out", _scratch["f.yaml"]);

        Assert.Equal((0, "[710013032]"), (printed.Status, printed.Json["shut_in_seeds"]!.ToJsonString()));
    }

    // The pedestrian faces the wall and may not reverse. The other car leaves openings into the corner that are 0.03 or 0.14 m wider
    // than it. In the last case it is the goal that lies in that corner, and the pedestrian never comes near.
    [Theory]
    [InlineData(2.52, "message-loss", 2.75, -2, true)]
    [InlineData(2.41, "message-loss", 2.75, -2, false)]
    [InlineData(2.41, "pose-loss", 2.75, -2, false)]
    [InlineData(2.52, "message-loss", -2, 2.8, false)]
    public async Task A_pedestrian_is_excused_only_by_openings_near_it_that_it_could_not_pass(
        double other,
        string fault,
        double start,
        double goal,
        bool isShutIn
    )
    {
        var file = _scratch["corner.yaml"];
        File.WriteAllText(
            file,
            $$"""
            {arena: {width: 6, height: 6}, until: duration, duration: 62, faults: [{kind: {{fault}}, at: 0.1, for: 0.1}], cars: [
              {name: red, start: [{{start}}, 2.83], heading_deg: 90, vehicle: ackermann, reverse: false, goals: [{{goal}}, {{goal}}]},
              {start: [{{other}}, {{other}}], behaviour: seek, speed: 0}]}
            """
        );

        var printed = await Tool.RunAsync("run", file, "--no-record", "--json");

        Assert.Equal(isShutIn ? "[\"red\"]" : "[]", printed.Json["shut_in"]!.ToJsonString());
        Assert.Equal(isShutIn ? 0 : 1, printed.Status);
    }

    // It faces the wall and may not reverse, so it stays there, though the way along the wall is open.
    [Fact]
    public async Task A_pedestrian_that_is_pinned_but_has_a_way_out_is_a_violation()
    {
        var file = Path.Combine(FoundIn, "planned-path-blocked.yaml");

        var printed = await Tool.RunAsync("run", file, "--set", "defaults.reverse=false", "--no-record", "--json");

        Assert.Contains("car1 reached no goal", printed.Json["violations"]!.ToJsonString());
    }

    // A rider who was not seen bumped a car, and the run failed because nothing tracked was near it.
    [Theory]
    [InlineData("21")]
    [InlineData("111")]
    public async Task A_bump_by_a_rider_who_is_not_seen_does_not_fail_a_lab_run(string seed)
    {
        var json = (
            await Tool.RunAsync(
                "stress",
                "--runs",
                "1",
                "--seed",
                seed,
                "--lab-every",
                "1",
                "--json",
                "--out",
                _scratch["failure.yaml"]
            )
        ).Json;

        Assert.Equal((1, "[]"), ((int)json["lab"]!["runs"]!, json["failures"]!.ToJsonString()));
    }

    [Theory]
    [InlineData("guard=false", "drove into")]
    [InlineData("disable=time-out", "ms after the last command that reached it")]
    [InlineData("disable=stale-check", "last seen")]
    public async Task The_checker_catches_a_missing_safeguard_and_the_failure_is_cut_down_to_a_file_that_reproduces_it(
        string setting,
        string what
    )
    {
        var printed = await Tool.RunAsync(
            "stress",
            "--runs",
            "10",
            "--set",
            setting,
            "--json",
            "--out",
            _scratch["failure.yaml"]
        );
        var again = await Tool.RunAsync("run", _scratch["failure.yaml"], "--no-record", "--json");

        Assert.Equal((1, 1, _scratch["failure.yaml"]), (printed.Status, again.Status, (string)printed.Json["file"]!));
        Assert.Contains(printed.Json["failures"]!.AsArray(), failure => ((string)failure!["what"]!).Contains(what));
        var lines = await File.ReadAllLinesAsync(_scratch["failure.yaml"]);
        Assert.EndsWith($": {again.Json["violations"]!.AsArray().FirstOrDefault()!["what"]}.", lines[0]);
        Expect.AtMost(8, lines.Count(line => line.StartsWith("  - ", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_scenario_of_ones_own_is_stressed_and_its_failure_runs_from_another_folder()
    {
        _scratch.Write("drive.csv", "t,x,y\n0,0,-2\n10,0,2\n");
        var own = _scratch.Write(
            "own.yaml",
            "wheelchair: {drive: drive.csv}\ndefaults: {behaviour: seek}\ncars: [{name: \"a: 'b', [c]\", start: [0, 2], goals: [0, -2]}]"
        );
        var saved = Path.Combine(_scratch["elsewhere"], "failure.yaml");

        Assert.StartsWith(
            "5 runs, 0 with a violation",
            (await Tool.RunAsync("stress", own, "--runs", "5", "--seed", "-2")).Succeeded().Out
        );
        Assert.Contains(
            "seed 1: point 2",
            (await Tool.RunAsync("stress", own, "--runs", "1", "--set", "guard=false", "--out", saved)).Out
        );
        Assert.Contains("a: 'b', [c] drove into wheelchair", (await Tool.RunAsync("run", saved, "--no-record")).Out);
    }

    [Theory]
    [InlineData("--runs", "1.5", "a whole number")]
    [InlineData("--set", "gard=false", "Did you mean guard?")]
    public async Task Bad_input_is_refused(string option, string value, string message)
    {
        var printed = await Tool.RunAsync("stress", option, value);
        Assert.Equal(2, printed.Status);
        Assert.Contains(message, printed.Error);
    }

    [Theory]
    [InlineData("pose-delay, target: red, seconds: 2")]
    [InlineData("pose-freeze, target: red")]
    [InlineData("pose-loss, target: wheelchair")]
    [InlineData("pose-loss, target: post")]
    public async Task Without_the_stale_check_each_way_of_not_being_seen_is_caught(string fault)
    {
        string[] run =
        [
            "run",
            _scratch.Write("s.yaml", FaultTestBase.TwoCarScenario),
            "--no-record",
            "--json",
            "--set",
            "obstacles[0].path=[-2.5, 1]",
            "--set",
            $"faults=[{{kind: {fault}, at: 2, for: 1}}]",
        ];

        Assert.Equal("[]", (await Tool.RunAsync(run)).Json["violations"]!.ToJsonString());
        Assert.Equal(3, (int)(await Tool.RunAsync([.. run, "--set", "disable=stale-check"])).Json["violations"]![0]!["point"]!);
    }

    [Theory]
    [InlineData("seed=1")]
    [InlineData("timeline=[{when: {wheelchair: [0, 0]}, cars: red, behaviour: seek}]")]
    public async Task A_pedestrian_that_cannot_get_on_breaks_the_fourth_point(string setting)
    {
        var printed = await Tool.RunAsync(
            "run",
            "head-on",
            "--no-record",
            "--json",
            "--set",
            "duration=63",
            "--set",
            "defaults={speed: 0.01}",
            "--set",
            "faults=[{kind: radio-loss, for: 2}]",
            "--set",
            setting
        );
        Assert.Equal(
            (1, 4, 6200),
            (printed.Status, (int)printed.Json["violations"]![0]!["point"]!, (int)printed.Json["violations"]![0]!["tick"]!)
        );
    }

    [Theory]
    [InlineData(FaultExposure.Stopped, FaultExposure.None, 15, null)]
    [InlineData(FaultExposure.Stopped, FaultExposure.None, 16, 15)]
    [InlineData(FaultExposure.Unseen, FaultExposure.Unheard, 25, null)]
    [InlineData(FaultExposure.Unseen, FaultExposure.Unheard, 26, 25)]
    [InlineData(FaultExposure.Unheard, FaultExposure.None, 16, 15)]
    public void The_braking_checker_allows_150_ms_and_a_time_out_more_only_if_a_command_was_lost(
        FaultExposure faultExposure,
        FaultExposure atTick5,
        int brakesAt,
        int? lapse
    )
    {
        var checker = new BrakingChecker([new BrakingRequirement(Braking: 0.02, BrakesWithin: 15, TimesOutWithin: 10)]);
        var lapses = Enumerable
            .Range(0, 99)
            .Select(tick =>
                checker.Check(0, Math.Clamp(1 - 0.02 * (tick - brakesAt), 0, 1), faultExposure | (tick == 5 ? atTick5 : 0))
            );
        Assert.Equal(lapse, lapses.FirstOrDefault(found => found is not null)?.Ticks);
    }

    [Theory]
    [MemberData(nameof(Found))]
    public async Task What_a_stress_test_once_found_stays_mended(string file)
    {
        var printed = await Tool.RunAsync("run", Path.Combine(FoundIn, file), "--no-record", "--json");
        Assert.Equal((0, "[]"), (printed.Status, printed.Json["violations"]!.ToJsonString()));
    }

    public void Dispose() => _scratch.Dispose();
}
