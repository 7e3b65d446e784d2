using System.Net;
using System.Net.WebSockets;
using System.Text.Json;
using System.Text.Json.Nodes;
using SwarmActors.Episodes;
using SwarmActors.Episodes.Ros;
using SwarmActors.Gateways;
using SwarmActors.Gateways.Ros;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Labs;
using SwarmActors.Tests.Labs;
using SwarmActors.Tests.Ros;
using static SwarmActors.Tests.Controllers.TestEpisodes;

namespace SwarmActors.Tests.Controllers;

public class RosEpisodeTests
{
    private const string Twist = "geometry_msgs/msg/Twist";
    private const string Stamped = "geometry_msgs/msg/TwistStamped";

    private static readonly RosSettings RealTime = new(
        new("ws://127.0.0.1:9090"),
        "/cmd_vel",
        IsJoystick: false,
        IsLockstep: false,
        Timeout: 0.5,
        PublishesMapFrame: true
    );
    private static readonly RosSettings Lockstep = RealTime with { IsLockstep = true, Timeout = 10 };

    [Theory]
    [InlineData(Twist, """{"sec":1,"nanosec":100000000}""")]
    [InlineData("geometry_msgs/Twist", """{"secs":1,"nsecs":100000000}""")]
    public async Task It_publishes_what_Nav2_expects(string type, string stamp)
    {
        using var ros = await VirtualTimeRos.StartAsync(RealTime, type, "wheelchair.lidar={beams: 4, range: 5, at: [0.3, 0]}");

        var scan = ros.Newest("/scan");
        var transforms = ros.Newest("/tf")["transforms"]!.AsArray();
        Assert.Equal(
            ["/clock", "/tf", "/odom", "/people", "/scan", "/goal_pose"],
            ros.Sent.Where(sent => (string)sent["op"]! == "advertise").Select(sent => (string)sent["topic"]!)
        );
        Assert.Equal((stamp, stamp), (ros.Newest("/clock")["clock"]!.ToJsonString(), scan["header"]!["stamp"]!.ToJsonString()));
        Assert.Equal(
            ("[1.65,3.05,6,3.05]", 5, -Math.PI, Math.PI / 2),
            (scan["ranges"]!.ToJsonString(), (double)scan["range_max"]!, (double)scan["angle_min"]!, (double)scan["angle_max"]!)
        );
        Assert.Equal(
            ["map odom 0 0", "odom base_footprint 0 -2", "base_footprint base_link 0 0", "base_link base_scan 0.3 0"],
            transforms.Select(tf =>
                $"{tf!["header"]!["frame_id"]} {tf["child_frame_id"]} {tf["transform"]!["translation"]!["x"]} {tf["transform"]!["translation"]!["y"]}"
            )
        );
        Assert.Equal(2.5, (double)ros.Newest("/people")["poses"]![0]!["position"]!["x"]!);
    }

    [Fact]
    public async Task The_episode_waits_for_the_first_command_and_silence_stops_the_chair()
    {
        using var ros = await VirtualTimeRos.StartAsync(RealTime, Twist);
        ros.Wait(3);
        Assert.Equal((0, 4), (ros.Episode.Frame.Tick, (int)ros.Newest("/clock")["clock"]!["sec"]!));

        ros.Send(TwistOf(0.3));
        ros.Wait(0.45);
        Assert.Equal(0.3, (double)ros.Newest("/odom")["twist"]!["twist"]!["linear"]!["x"]!);
        ros.Wait(0.4);
        Assert.Equal(Vec2.Zero, ros.Episode.Observation.Chair.Velocity);
    }

    [Theory]
    [InlineData(Twist)]
    [InlineData(Stamped)]
    public async Task In_lockstep_a_slow_node_gets_the_same_episode_as_a_fast_one(string type)
    {
        Assert.Equal(await DigestAsync(delay: 0.01), await DigestAsync(delay: 2.5));

        async Task<string> DigestAsync(double delay)
        {
            // The node answers every odometry message in turn, also the repeats of the first.
            using var ros = await VirtualTimeRos.StartAsync(Lockstep, type, "duration=1");
            for (var answered = 0; ros.Episode.Result is null; answered++)
            {
                while (ros.On("/odom").Count == answered)
                    ros.Wait(0.01);
                ros.Wait(answered == 0 || type == Stamped ? delay : Math.Min(delay, 0.5));
                var odometry = ros.On("/odom")[answered];
                var twist = TwistOf(0.1 + (double)odometry["twist"]!["twist"]!["linear"]!["x"]!);
                ros.Send(type == Stamped ? new { header = odometry["header"], twist } : twist);
            }

            Assert.Equal(1, ros.Episode.Observation.Chair.Velocity.Y, 1e-6);
            return ros.Episode.Result.Row.Digest;
        }
    }

    [Fact]
    public async Task A_joystick_gives_shares_of_the_limits_and_passes_through_the_assist()
    {
        using var ros = await VirtualTimeRos.StartAsync(
            RealTime with
            {
                IsJoystick = true,
            },
            "sensor_msgs/msg/Joy",
            "wheelchair.assist=brake",
            "wheelchair.max_speed=0.8"
        );

        ros.Send(new { axes = (double[])[-0.25, 0.5, 1] });
        ros.Wait(0.3);

        var steering = ros.Episode.Frame.Notes.Steering!;
        Assert.Equal((0.4, -0.25 * double.DegreesToRadians(115)), (steering.Joystick!.Value.Speed, steering.Joystick.Value.Turn));
        Assert.Equal(steering.Joystick, steering.Command);
    }

    [Fact]
    public async Task NaN_a_silent_node_in_lockstep_and_a_topic_of_another_type_each_name_their_cause()
    {
        using var ros = await VirtualTimeRos.StartAsync(Lockstep, Twist);
        ros.Send(TwistOf(1));

        Assert.Contains("not a finite number", Assert.Throws<ControllerException>(() => ros.Send(TwistOf(null))).Message);
        ros.Wait(10.9);
        Assert.Contains("no answer came on /cmd_vel for 10 s", Assert.Throws<ControllerException>(() => ros.Wait(0.2)).Message);
        var wrongType = await Assert.ThrowsAsync<DeviceException>(() =>
            VirtualTimeRos.StartAsync(RealTime, "std_msgs/msg/String")
        );
        Assert.StartsWith("/cmd_vel carries std_msgs/String, and must carry geometry_msgs/Twist or", wrongType.Message);
    }

    [Theory]
    [InlineData(1000, 0, "arrived")]
    [InlineData(5, 1, "failed")]
    public async Task Over_a_socket_the_episode_is_recorded_also_if_the_server_is_lost(int answers, int status, string outcome)
    {
        using var scratch = new Scratch();
        var port = Ports.Free();
        using var listener = new HttpListener { Prefixes = { $"http://127.0.0.1:{port}/" } };
        listener.Start();
        var running = Tool.RunAsync(
            "ros",
            scratch.Write("room.yaml", Room),
            "--url",
            $"ws://127.0.0.1:{port}",
            "--lockstep",
            "--timeout",
            "100",
            "--out",
            scratch["run.db"],
            "--json"
        );

        using (var socket = (await (await listener.GetContextAsync()).AcceptWebSocketAsync(subProtocol: null)).WebSocket)
        {
            try
            {
                await foreach (var received in socket.MessagesAsync(1 << 20, default))
                {
                    var message = JsonNode.Parse(received)!;
                    if ((string)message["op"]! == "call_service")
                        await SendAsync(Listing(Stamped));
                    else if (message["msg"]?["pose"]?["pose"] is null)
                        continue;
                    else if (answers-- > 0)
                        await SendAsync(Command(new { header = message["msg"]!["header"], twist = TwistOf(1) }));
                    else
                        break;
                }
            }
            catch (WebSocketException) when (status == 0)
            {
                // The tool hangs up when its episode is over.
            }

            Task SendAsync(byte[] bytes) =>
                socket.SendAsync(bytes, WebSocketMessageType.Text, endOfMessage: true, CancellationToken.None);
        }

        listener.Close();
        var result = await running;
        Assert.Equal((status, outcome), (result.Status, (string)result.Json["outcome"]!));
        Assert.Equal(
            status == 1,
            result.Error.Contains("is lost. Check that it is running, and the network. The episode so far is in")
        );
        Assert.Null(await Recorded.VerifyAsync(scratch["run.db"]));
    }

    [Fact]
    public async Task Without_a_server_nothing_is_written()
    {
        using var scratch = new Scratch();

        var result = await Tool.RunAsync("ros", "head-on", "--url", $"ws://127.0.0.1:{Ports.Free()}", "--out", scratch["run.db"]);

        Assert.Equal((2, 0), (result.Status, scratch.Files.Length));
        Assert.Contains("cannot be reached", result.Error);
    }

    [Fact]
    public async Task In_a_lab_the_real_chair_gets_a_scan_with_real_and_virtual_cars_in_it()
    {
        var lab = RosLabs.Of(
            "ros: {url: ws://127.0.0.1, timeout: 0.25, scan: /scan}\nwheelchair: {odometry: /odom}\ncars: [{name: red, pose: /red/pose, twist: /red/cmd_vel}]",
            version: 2,
            "duration=0.3",
            "wheelchair.lidar={beams: 4}",
            "cars.red.start=[-2, -2.5]",
            "cars.red.goals=[[-2, -2.5]]"
        );

        await lab.RunAsync();

        var scan = lab.Published("/scan")[0].Msg;
        Assert.Equal([0.85, 3.05, 4.85, 1.85], scan["ranges"]!.AsArray().Select(range => Math.Round((double)range!, 2)));
        Assert.Equal(
            (string)scan["header"]!["frame_id"]!,
            (string)lab.Published("/tf")[0].Msg["transforms"]![0]!["child_frame_id"]!
        );
        Assert.Contains(lab.SentToRos, sent =>
            (string)sent.Message["op"]! == "advertise" && (string)sent.Message["topic"]! == "/scan"
        );
    }

    [Fact]
    public void A_lab_refuses_a_crowd_that_does_not_see_the_chair()
    {
        var problems = new Problems();

        LabCompatibilityCheck.Run(
            TestEngine.Load("head-on", "wheelchair.visible=false"),
            VirtualTimeLab.Open(RosLabs.AllRos),
            problems
        );

        Assert.Contains(
            "visible: false, which is for simulation only",
            Assert.Single(problems.InOrder(), problem => !problem.IsWarning).Message
        );
    }

    private static object TwistOf(double? speed) =>
        new
        {
            linear = new
            {
                x = speed,
                y = 0,
                z = 0,
            },
            angular = new
            {
                x = 0,
                y = 0,
                z = 0,
            },
        };

    private static byte[] Command(object msg) =>
        JsonSerializer.SerializeToUtf8Bytes(
            new
            {
                op = "publish",
                topic = "/cmd_vel",
                msg,
            }
        );

    private static byte[] Listing(string type) =>
        JsonSerializer.SerializeToUtf8Bytes(
            new
            {
                op = "service_response",
                result = true,
                values = new { topics = (string[])["/cmd_vel"], types = (string[])[type] },
            }
        );

    /// <summary>A session whose time the test moves on, after rosapi has listed one topic.</summary>
    private sealed class VirtualTimeRos(Episode episode, RosSettings settings) : IDisposable
    {
        private readonly RosEpisodeSession _session = new(episode, settings);
        private double _now;

        public Episode Episode => episode;

        public List<JsonNode> Sent { get; } = [];

        public static async Task<VirtualTimeRos> StartAsync(RosSettings settings, string type, params string[] overrides)
        {
            var ros = new VirtualTimeRos(
                (await HostAsync()).Begin(EpisodePlan.Of(TestEngine.Load(Room, overrides), step: null, "")),
                settings
            );
            ros.Advance();
            ros._session.Receive(Listing(type), now: 0);
            ros.Advance();
            return ros;
        }

        public List<JsonNode> On(string topic) =>
            [.. Sent.Where(sent => (string?)sent["topic"] == topic).Select(sent => sent["msg"]).OfType<JsonNode>()];

        public JsonNode Newest(string topic) => On(topic)[^1];

        public void Send(object message)
        {
            _session.Receive(Command(message), _now);
            Advance();
        }

        public void Wait(double seconds)
        {
            var until = _now + seconds;
            while (_session.NextAt <= until && episode.Result is null)
            {
                _now = _session.NextAt;
                Advance();
            }

            _now = until;
        }

        public void Dispose() => episode.Dispose();

        private void Advance() => Sent.AddRange(_session.Advance(_now).Select(bytes => JsonNode.Parse(bytes)!));
    }
}
