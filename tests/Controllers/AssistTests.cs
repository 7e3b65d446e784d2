using SwarmActors.Core.Acts;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Controllers;
using SwarmActors.Episodes;
using SwarmActors.Scenarios.Writing;
using SwarmActors.Supervisors.Runs;
using SwarmActors.Tests.Dashboards;
using static SwarmActors.Tests.Controllers.TestEpisodes;

namespace SwarmActors.Tests.Controllers;

public class AssistTests
{
    private const string Outline = "wheelchair.footprint=mid-wheel";

    [Theory]
    [InlineData("none", 1, 0, Outcome.Collision)]
    [InlineData("brake", 1, 0, Outcome.Duration)]
    [InlineData("brake", -1, 0, Outcome.Duration)]
    [InlineData("brake", 1, 0.3, Outcome.Duration)]
    [InlineData("blend", 1, 0.3, Outcome.Duration)]
    public async Task An_assist_keeps_a_held_joystick_off_the_walls(string assist, double v, double w, Outcome outcome)
    {
        var episode = await DriveAsync(
            Room,
            new(v, w),
            Outline,
            $"wheelchair.assist={assist}",
            "wheelchair.goal=[2.5, -2.5]",
            "duration=8"
        );

        Assert.Equal(outcome, episode.Result!.Summary.Outcome);
        Expect.AtLeast(0.8, episode.Result.Row["path_length"]);
    }

    [Theory]
    [InlineData(0.5, 0, false)]
    [InlineData(-0.3, 0, true)]
    [InlineData(0, 0.5, false)]
    public void Brake_limits_only_the_direction_in_which_something_is(double v, double w, bool passes)
    {
        // The feet are 0.05 m from the wall.
        var scenario = TestEngine.Load(
            Room,
            Outline,
            "wheelchair.assist=brake",
            "wheelchair.start=[0, 2.55]",
            "wheelchair.goal=[0, 0]"
        );
        var poses = new Poses([.. scenario.ListBodies().Select(body => body.Start)], []);
        var observation = new ChairSensors(scenario).Observe(
            scenario,
            tick: 0,
            poses,
            headingBefore: null,
            new ChairCommand(v, w)
        );

        var command = BehaviourCatalogue.BuiltIn.FindAssist("brake")!.Create(scenario).Decide(observation);

        Assert.Equal(passes ? new ChairCommand(v, w) : default, command);
    }

    [Fact]
    public async Task Blend_steers_past_a_pillar_at_which_brake_stops()
    {
        string[] settings = [Outline, "obstacles=[{at: [0.4, 0.3], radius: 0.15}]", "duration=8"];

        var braked = await DriveAsync(Room, new(0.6, 0), [.. settings, "wheelchair.assist=brake"]);
        var blended = await DriveAsync(Room, new(0.6, 0), [.. settings, "wheelchair.assist=blend"]);

        Expect.AtMost(-0.5, braked.Observation.Chair.Position.Y);
        Expect.AtLeast(1, blended.Observation.Chair.Position.Y);
        Assert.Equal((1, 1), (braked.Result!.Row["agreement"], braked.Result.Row["assist_interventions"]));
        Expect.AtMost(0.999, blended.Result!.Row["agreement"]);
        Assert.NotEqual(Outcome.Collision, blended.Result.Summary.Outcome);
    }

    [Fact]
    public async Task The_pages_joystick_passes_through_the_assist_and_both_commands_are_recorded_and_exported()
    {
        using var scratch = new Scratch();
        var console = new ScriptedConsole([
            .. Enumerable.Range(1, 30).Select(push => (10 * push, (Act)new DriveChair(new Vec2(0, 1.5)))),
        ]);
        var scenario = TestEngine.Load(
            Room,
            Outline,
            "wheelchair.assist=brake",
            "wheelchair.start=[0, 1.5]",
            "wheelchair.goal=[0, -2]",
            "duration=3"
        );

        var run = await Recorded.RunAsync(scratch["run.db"], scenario, new RunOptions { Console = console });

        Assert.InRange(3.35 - 0.75 - run.Frames[^1].States[1].Position.Y, 0.05, 0.2);
        Assert.Null(await Recorded.VerifyAsync(scratch["run.db"]));
        (await Tool.RunAsync("export", scratch["run.db"], "--format", "controls", "--out", scratch["c.csv"])).Succeeded();
        var rows = await File.ReadAllLinesAsync(scratch["c.csv"]);
        Assert.Equal(
            ("t,joystick_v,joystick_w,v,w,sideways,controller_v,controller_w,controller_sideways", 292),
            (rows[0], rows.Length)
        );
        Assert.Matches(@"^3,1\.5,0,(0|0\.[01]\d*),0,0,,,$", rows[^1]);
    }

    [Fact]
    public async Task A_plug_in_is_an_assist_and_one_that_throws_or_gives_NaN_only_stops_the_chair()
    {
        using var scratch = new Scratch();
        string[] plugin = ["--plugin", typeof(Flaky).Assembly.Location];

        var result = await Tool.RunAsync([
            "run",
            "shared-control",
            "--set",
            "wheelchair.assist=flaky",
            "--set",
            "duration=3",
            "--out",
            scratch["run.db"],
            .. plugin,
        ]);

        using var run = SwarmActors.Recording.Playback.RecordedRun.Open(scratch["run.db"]);
        var steering = run.Frames().Select(frame => frame.Notes.Steering!).ToList();
        Assert.Contains("the assist flaky threw this exception", result.Error);
        Assert.Equal(steering[90].Joystick!.Value.Speed / 2, steering[90].Command.Speed);
        Assert.Equal([default, default], new[] { steering[100].Command, steering[200].Command });
        Expect.AtLeast(0.01, steering[150].Command.Speed);
        (await Tool.RunAsync(["replay", scratch["run.db"], "--verify", .. plugin])).Succeeded();
        Assert.Contains(
            "used the assist flaky, which is not built in",
            (await Tool.RunAsync("replay", scratch["run.db"], "--verify")).Error
        );
    }

    [Fact]
    public async Task An_assisted_run_with_crashes_and_late_answers_verifies()
    {
        using var scratch = new Scratch();
        const string Faults =
            "faults=[{kind: actor-crash, target: [wheelchair, gateway], at: 1, for: 0.01}, {kind: actor-stall, target: wheelchair, at: 2, for: 0.2}, {kind: pose-noise}]";

        var run = await Recorded.RunAsync(scratch["run.db"], TestEngine.Load("shared-control", "duration=3", Faults));

        Expect.AtLeast(1, run.Tally.Restarts);
        Assert.All(run.Disruptions(DisruptionKind.Missed).Where(miss => miss.Body == 3), miss =>
            Assert.Equal(default, run.Frames[miss.Tick].Notes.Steering!.Command)
        );
        Assert.Contains(run.Disruptions(DisruptionKind.Missed), miss => miss.Body == 3);
        Assert.Null(await Recorded.VerifyAsync(scratch["run.db"]));
    }

    [Fact]
    public async Task A_controller_that_passes_the_joystick_on_does_not_intervene()
    {
        var host = await HostAsync();

        var row = await EpisodeHost.OnOwnThread(() =>
        {
            var scenario = TestEngine.Load("shared-control", "wheelchair.assist=none", "duration=6");
            using var episode = host.Begin(EpisodePlan.Of(scenario, step: 0.3, ""));
            while (episode.Result is null)
                episode.Step(episode.Observation.Joystick!.Value);
            return episode.Result.Row;
        });

        Assert.Equal((0, 0, 1), (row["assist_interventions"], row["assist_share"], row["agreement"]));
    }

    [Fact]
    public async Task Braking_a_holonomic_chair_that_slides_sideways_is_an_intervention()
    {
        var episode = await DriveAsync(
            Room,
            new(0, 0, Sideways: 1),
            "wheelchair.holonomic=true",
            "wheelchair.assist=brake",
            "duration=6"
        );

        Assert.Equal(1, episode.Result!.Row["assist_interventions"]);
    }

    [Fact]
    public async Task A_saved_set_up_keeps_the_chairs_equipment()
    {
        var scenario = TestEngine.Load("shared-control", "duration=0.01", "wheelchair.visible=false", "wheelchair.max_speed=0.7");
        var run = await TestEngine.RunAsync(scenario);

        var saved = TestEngine.Load(
            new SetUpWriter(scenario, run.Frames[0], [null, null, null], BehaviourCatalogue.BuiltIn).Write(map: null)
        );

        Assert.Equal(
            (scenario.Lidar, "blend", true, 0.7),
            (saved.Lidar, saved.Assist, saved.IsChairHidden, saved.ChairLimits.MaxSpeed)
        );
    }

    public sealed class Flaky : IAssistPlugin, IChairController
    {
        public ControllerModel Model => new("flaky", _ => new Flaky());

        public ChairCommand Decide(ChairObservation observation) =>
            observation.Time switch
            {
                1 => throw new InvalidOperationException("a bug"),
                2 => new ChairCommand(double.NaN, 0),
                _ => observation.Joystick!.Value with { Speed = observation.Joystick.Value.Speed / 2 },
            };
    }
}
