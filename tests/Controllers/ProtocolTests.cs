using System.IO.Pipes;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Extensions.Time.Testing;
using SwarmActors.Episodes;
using SwarmActors.Episodes.Protocol;
using SwarmActors.Recording.Journal;
using SwarmActors.Recording.Playback;
using static SwarmActors.Tests.Controllers.TestEpisodes;

namespace SwarmActors.Tests.Controllers;

public sealed class ProtocolTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string RoomFile => _scratch.Write("room.yaml", Room);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_reply_has_the_keys_of_the_contract_and_the_last_has_the_result()
    {
        var result = await EnvAsync(
            [RoomFile, "--step", "0.5", "--set", "wheelchair.lidar={beams: 4}"],
            [Reset, .. Steps(10, v: 1)]
        );

        var replies = result.Succeeded().Replies();
        Assert.Equal(
            """{"t":0,"chair":{"x":0.000000,"y":-2.000000,"heading":1.570796,"v":0.000000,"w":0.000000,"sideways":0.000000},"goal":[0,2],"bodies":[{"name":"red","kind":"car","x":2.500000,"y":2.500000,"vx":0.000000,"vy":0.000000,"radius":0.150000}],"scan":[1.35,3.05,5.35,3.05],"done":false}""",
            result.Out.Split('\n')[0]
        );
        Assert.Equal((0.5, 0.75), ((double)replies[1]["t"]!, (double)replies[1]["chair"]!["v"]!));
        Assert.Equal(
            (true, "arrived", 16),
            ((bool)replies[9]["done"]!, (string)replies[9]["outcome"]!, ((string)replies[9]["digest"]!).Length)
        );
        Assert.Equal((double)replies[9]["t"]!, (double)replies[9]["metrics"]!["time"]!);
        Assert.StartsWith("the episode is done", (string)replies[10]["error"]!);
        Assert.Equal("", result.Error);
    }

    [Fact]
    public async Task The_same_seed_and_actions_give_the_same_bytes_recorded_or_not_and_another_seed_does_not()
    {
        string[] args = ["shared-control", "--set", "duration=1"];
        string[] episode = [Reset, .. Steps(10, v: 0.5, w: 0.1)];

        var first = (await EnvAsync(args, episode)).Succeeded().Out;

        Assert.Contains("\"joystick\":{\"v\":0.07", first);
        Assert.Contains("\"outcome\":\"duration\"", first);
        Assert.Equal(first + first, (await EnvAsync([.. args, "--out", _scratch.Folder], [.. episode, .. episode])).Out);
        Assert.Equal(["shared-control-seed3-2.db", "shared-control-seed3.db"], _scratch.Files);
        Assert.NotEqual(first, (await EnvAsync(args, ["""{"op":"reset","seed":4}""", .. episode[1..]])).Out);
    }

    [Fact]
    public async Task A_bad_request_gets_its_cause_and_leaves_the_episode_as_it_was()
    {
        (string Request, string Error)[] cases =
        [
            ("""{"op":"step","v":NaN,"w":0}""", "has a number that is not finite"),
            ("""{"op": "step", "v": 0, "w": -Infinity}""", "has a number that is not finite"),
            ("""{"op":"step","v":1e999,"w":0}""", "v is 1e999, but must be a finite number"),
            ("""{"op":"step","v":"1","w":0}""", "v is \"1\", but must be a finite number"),
            ("""{"op":"step","v":null,"w":0}""", "v is null"),
            ("""{"op":"step","v":1}""", "step has no w"),
            ("""{"op":"step","v":1,"w":0,"sideways":1}""", "cannot move sideways"),
            ("""{"op":"stepp"}""", "Did you mean step?"),
            ("""{"op":"reset","sed":1}""", "Did you mean seed?"),
            ("""{"op":"reset","seed":1.5}""", "must be a whole number"),
            ("""{"op":"\ud800"}""", "is not JSON"),
            ("[1]", "has no op"),
            ("", "an empty line is not JSON"),
            ("\u001b[2J", "\uFFFD[2J is not JSON"),
            (new string('[', 1000), "is not JSON"),
            (new string('x', 500_000), "is over 65,536 bytes long"),
        ];

        var replies = (await EnvAsync([RoomFile], [Step(1), $"\uFEFF{Reset}\r", .. cases.Select(each => each.Request), Step(1)]))
            .Succeeded()
            .Replies();

        Assert.StartsWith("no episode has begun", (string)replies[0]["error"]!);
        Assert.Equal(cases.Length + 3, replies.Count);
        Assert.All(cases.Zip(replies[2..]), pair =>
            Assert.Contains(pair.First.Error, (string)pair.Second.AsObject().Single().Value!)
        );
        Assert.Equal((await EnvAsync([RoomFile], [Reset, Step(1)])).Replies()[1].ToJsonString(), replies[^1].ToJsonString());
    }

    [Fact]
    public async Task Each_episode_is_a_run_that_verifies_without_the_controller_however_it_ended()
    {
        string[] requests =
        [
            Reset,
            .. Steps(50, v: 1),
            """{"op":"reset"}""",
            .. Steps(50, v: -1),
            """{"op":"reset"}""",
            Step(1),
            """{"op":"reset"}""",
            .. Steps(5, v: 1),
        ];

        var result = (await EnvAsync([RoomFile, "--out", _scratch["out"]], requests)).Succeeded();

        var digests = result.Replies().Select(reply => (string?)reply["digest"]).OfType<string>();
        var replays = await Task.WhenAll(
            Enumerable
                .Range(3, 4)
                .Select(seed => Tool.RunAsync("replay", _scratch[$"out/room-seed{seed}.db"], "--verify", "--json"))
        );
        Assert.Equal(
            ["arrived", "collision", "stopped", "stopped"],
            replays.Select(replay => (string)replay.Succeeded().Json["outcome"]!)
        );
        Assert.Equal(digests, replays[..2].Select(replay => (string)replay.Json["digest"]!));
        Assert.Equal("ended by the controller at 0.51 s", (string)replays[3].Json["verdict"]!["stops"]!);
        Assert.Contains($"the last episode was not finished. It is kept in {_scratch["out/room-seed6.db"]}", result.Error);
    }

    [Fact]
    public async Task An_altered_command_fails_verification_and_an_episode_cannot_be_resumed()
    {
        var path = _scratch["room-seed3.db"];
        await EnvAsync([RoomFile, "--out", _scratch.Folder], [Reset, .. Steps(15, v: 0.5)]);
        Recorded.Forge<TicksRecorded>(path, 2, batch => batch with { Notes = batch.Notes.SetItem(70, Faster(batch.Notes[70])) });
        Recorded.Sql(path, "DELETE FROM journal WHERE manifest = 'run-ended'");

        Assert.Equal((70, "wheelchair"), await Recorded.VerifyAsync(path) is var (tick, body, _) ? (tick, body) : default);
        Assert.Contains("cannot go on without its controller", (await Tool.RunAsync("run", "--resume", path)).Error);

        static NotedTick Faster(NotedTick noted) =>
            noted with
            {
                Notes = noted.Notes with { Circumstances = noted.Notes.Circumstances with { ControllerCommand = new(0.6, 0) } },
            };
    }

    [Fact]
    public async Task A_controller_that_hangs_fails_the_episode_which_is_kept()
    {
        var time = new FakeTimeProvider();
        var scenario = TestEngine.Load(Room);
        var episodes = new ScenarioEpisodes(EpisodePlan.Of(scenario, step: null, ""), _ => scenario, _scratch.Folder);
        using var session = new ProtocolSession(await HostAsync(), episodes);
        using AnonymousPipeServerStream requests = new(PipeDirection.Out),
            replies = new(PipeDirection.In);
        using AnonymousPipeClientStream input = new(PipeDirection.In, requests.ClientSafePipeHandle),
            output = new(PipeDirection.Out, replies.ClientSafePipeHandle);
        using var reader = new StreamReader(replies);
        var serving = new ProtocolServer(session, input, output, time) { Timeout = TimeSpan.FromSeconds(5) }.ServeAsync(default);

        foreach (var request in (string[])[Reset, Step(1), Step(1)])
        {
            time.Advance(TimeSpan.FromSeconds(4.9));
            await requests.WriteAsync(Encoding.UTF8.GetBytes($"{request}\n"));
            Assert.Contains("\"done\":false", await reader.ReadLineAsync());
        }

        await Wait.UntilAsync(() =>
        {
            time.Advance(TimeSpan.FromSeconds(1));
            return serving.IsCompleted;
        });
        await requests.DisposeAsync();

        var error = await Assert.ThrowsAsync<ControllerException>(() => serving);
        using var run = RecordedRun.Open(_scratch["room-seed1.db"]);
        Assert.StartsWith("the controller has sent nothing for 5 s", error.Message);
        Assert.Equal((Outcome.Failed, error.Message), (run.Summary.Outcome, run.Summary.Reason));
        Expect.AtLeast(20, run.Summary.Tally.Ticks);
        Assert.Null(await Recorded.VerifyAsync(run.Path));
    }

    [Fact]
    public async Task It_describes_the_scene_packs_the_scan_suggests_a_command_and_closes()
    {
        var result = await EnvAsync(
            [RoomFile, "--packed-scan", "--suggest", "straight", "--set", "wheelchair.lidar={beams: 4}"],
            ["""{"op":"describe"}""", Reset, """{"op":"close"}""", Reset]
        );

        var replies = result.Succeeded().Replies();
        Assert.Equal(
            (0.1, 1, 4, 4),
            (
                (double)replies[0]["step"]!,
                (double)replies[0]["max_speed"]!,
                (int)replies[0]["lidar"]!["beams"]!,
                replies[0]["walls"]!.AsArray().Count
            )
        );
        Assert.Equal(
            [1.35f, 3.05f, 5.35f, 3.05f],
            MemoryMarshal.Cast<byte, float>(Convert.FromBase64String((string)replies[1]["scan"]!)).ToArray()
        );
        Assert.Equal(1, (double)replies[1]["suggestion"]!["v"]!);
        Assert.Equal(["{}"], replies[2..].Select(reply => reply.ToJsonString()));
    }

    [Theory]
    [InlineData("circle", "has no wheelchair for a controller to drive")]
    [InlineData("head-on --step 0.015", "not a whole number of ticks at the scenario's rate of 100 Hz. Give 0.01 or 0.02")]
    [InlineData("head-on --set wheelchair.holonomic=true", "holonomic does not go with a footprint")]
    [InlineData("head-on --set wheelchair.assist=blnd", "Did you mean blend?")]
    [InlineData("shared-control --set wheelchair.lidar=none", "the assist sees through it")]
    [InlineData("shared-control --set wheelchair.lidar.beams=0", "must be a whole number from 1 to 10000")]
    [InlineData("head-on --set wheelchair.loop=true --suggest mpc", "needs a goal")]
    public async Task Bad_arguments_are_refused_before_any_request(string args, string cause)
    {
        var result = await EnvAsync(args.Split(' '), [Reset]);

        Assert.Equal((2, ""), (result.Status, result.Out));
        Assert.Contains(cause, result.Error);
    }
}
