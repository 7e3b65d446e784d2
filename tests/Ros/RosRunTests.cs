using System.Text.RegularExpressions;
using SwarmActors.Tests.Labs;

namespace SwarmActors.Tests.Ros;

/// <summary>Runs through ROS, in virtual time. Each trial begins at 1 s.</summary>
public sealed class RosRunTests
{
    [Theory]
    [InlineData(RosLabs.AllRos, 1, "mecanum")]
    [InlineData(RosLabs.AllRos, 2, "ackermann")]
    [InlineData(RosLabs.AllRos, 2, "differential")]
    [InlineData(RosLabs.Mixed, 2, "mecanum")]
    public async Task The_cars_really_reach_the_goals_that_the_run_reports(string labYaml, int version, string vehicle)
    {
        var lab = RosLabs.Of(labYaml, version, $"defaults.vehicle={vehicle}");

        var run = await lab.RunAsync();

        Assert.Equal(
            (Outcome.Arrived, 0, 0),
            (run.Summary.Outcome, run.Tally.TroubledTicks, lab.Contacts.Count(contact => contact.AtFault))
        );
        Assert.Empty(lab.Faults());
        Assert.All(lab.Room.Cars.Index(), car =>
            Expect.Near(run.Scenario.Cars[car.Index].Goals[^1], car.Item.State.Position, 0.11)
        );
        Expect.Near(new Vec2(0, 1.5), run.Frames[^1].States[3].Position, within: 0.05);
    }

    [Fact]
    public void The_guard_allows_each_car_the_time_out_and_the_delay_of_its_own_link()
    {
        var run = RosLabs.Of(RosLabs.Mixed).Run;

        Assert.Equal(
            [(0.25, 0.05), (0.1, run.Budget!.Delay), (0.1, run.Budget.Delay)],
            run.Scenario.Cars.Select(car => (car.Vehicle.Timeout, car.Vehicle.Delay))
        );
    }

    [Fact]
    public async Task A_command_is_in_the_cars_own_frame_and_a_steering_angle_becomes_a_turn_rate()
    {
        var lab = RosLabs.Of(RosLabs.AllRos, 2, "duration=4", "cars[2].vehicle=ackermann");

        var run = await lab.RunAsync();

        var frame = run.Frames.MaxBy(frame => Math.Abs(frame.Sent[2].X * frame.Sent[2].Y))!;
        var red = At("/red/cmd_vel");
        var green = At("/green/cmd_vel");
        var blue = At("/blue/cmd_vel");
        Expect.Near(
            frame.Sent[0].RotateBack(Vec2.FromAngle(frame.States[0].Heading)),
            new((double)red["linear"]!["x"]!, (double)red["linear"]!["y"]!),
            0.002
        );
        Assert.Equal("base_link", (string)green["header"]!["frame_id"]!);
        Assert.Equal(
            frame.Sent[2].X * Math.Tan(frame.Sent[2].Y) / run.Scenario.Cars[2].Vehicle.Wheelbase,
            (double)blue["angular"]!["z"]!,
            0.01
        );
        Expect.AtLeast(0.1, Math.Abs((double)blue["angular"]!["z"]!));

        System.Text.Json.Nodes.JsonNode At(string topic) =>
            lab.Published(topic).First(sent => sent.At > 1 + frame.Tick * 0.01 + 1e-6).Msg;
    }

    [Fact]
    public async Task A_studys_marker_is_published_within_a_tick()
    {
        var lab = RosLabs.Of("ros: {url: ws://127.0.0.1}\nwheelchair: {odometry: /odom}", 2, "duration=1");
        lab.At(1.5, () => lab.HardwareInterface.Ros!.PublishEvent("marker"));

        await lab.RunAsync();

        var (at, message) = Assert.Single(lab.Published("/swarm/events"));
        Assert.Equal("marker", (string?)message["data"]);
        Assert.InRange(at, 1.5, 1.511);
    }

    [Theory]
    [InlineData(1, """{"secs":1,"nsecs":0}""")]
    [InlineData(2, """{"sec":1,"nanosec":0}""")]
    public async Task Virtual_cars_are_published_in_the_labs_frame(int version, string lifetime)
    {
        var lab = RosLabs.Of(
            "ros: {url: ws://127.0.0.1, frames: [{name: map, at: [1, 0], heading_deg: 90}]}\nwheelchair: {odometry: /odom}",
            version,
            "duration=2"
        );

        await lab.RunAsync();

        var crowd = lab.Published("/swarm/crowd");
        var markers = lab.Published("/swarm/markers")[0].Msg["markers"]!.AsArray();
        Assert.InRange(crowd.Count, 20, 22);
        Assert.Equal(
            """{"position":{"x":2.5,"y":1.8,"z":0},"orientation":{"x":0,"y":0,"z":1,"w":0}}""",
            crowd[0].Msg["poses"]![0]!.ToJsonString().Replace("-1", "1")
        );
        Assert.Equal(
            [("virtual car", 3), ("heading", 4), ("name", 4), ("wheelchair", 1), ("wall", 1)],
            markers.CountBy(marker => (string)marker!["ns"]!).Select(kind => (kind.Key, kind.Value))
        );
        Assert.All(markers, marker =>
            Assert.Equal(("map", lifetime), ((string)marker!["header"]!["frame_id"]!, marker["lifetime"]!.ToJsonString()))
        );
    }

    [Fact]
    public async Task The_stop_topic_brakes_every_car_and_latches_and_nobody_can_arm_while_it_is_pressed()
    {
        var lab = RosLabs.Of(RosLabs.Mixed);
        lab.At(2, () => lab.Room.Ros!.SetStop(true));
        lab.At(2.5, lab.Arm);
        lab.At(2.7, () =>
            Assert.Contains("the emergency stop on /estop is pressed. Release it, and only then arm.", lab.Faults())
        );
        lab.At(3, () => lab.Room.Ros!.SetStop(false));
        lab.At(4, lab.Arm);

        var run = await lab.RunAsync();

        Assert.All([0, 1, 2], car => Assert.True(lab.BrakesAfter(2, car) <= 0.03 && lab.StandsBetween(2.03, 4, car)));
        Assert.Equal(Outcome.Arrived, run.Summary.Outcome);
    }

    [Theory]
    [InlineData(RosLabs.AllRos)]
    [InlineData(RosLabs.Mixed)]
    public async Task Every_car_stops_while_the_server_is_disconnected_and_the_run_then_continues(string labYaml)
    {
        var lab = RosLabs.Of(labYaml);
        lab.At(2, () =>
        {
            lab.Room.Ros!.Disconnect();
            lab.HardwareInterface.Ros!.NoteFailure("it is lost");
        });
        lab.At(4, lab.HardwareInterface.Ros!.Connect);

        var run = await lab.RunAsync();

        Assert.All([0, 1, 2], car => Assert.True(lab.BrakesAfter(2, car) <= 0.25 && lab.StandsBetween(2.25, 4, car)));
        Assert.Equal(
            (Outcome.Arrived, 0, "it is lost"),
            (run.Summary.Outcome, lab.Contacts.Count, run.At(2).Notes.Outages.Single())
        );
    }

    [Fact]
    public async Task A_server_that_stalls_is_given_only_stops_to_queue_though_every_pose_still_comes()
    {
        var lab = RosLabs.Of(RosLabs.Mixed);
        lab.At(2, () => lab.IsRosStalled = true);
        lab.At(3, () => lab.IsRosStalled = false);

        var run = await lab.RunAsync();

        Assert.InRange(
            lab.Published("/red/cmd_vel").Last(sent => sent.At < 3 && (double)sent.Msg["linear"]!["x"]! != 0).At,
            2,
            2.12
        );
        Assert.True(lab.StandsBetween(2.26, 3.0015, car: 0) && lab.StandsBetween(2.26, 3.0015, car: 2));
        Assert.Contains("takes longer to pass a message on", run.At(1.5).Notes.Outages.Single());
        Assert.Equal((Outcome.Arrived, 0), (run.Summary.Outcome, lab.Contacts.Count));
    }

    [Fact]
    public async Task A_server_that_only_shows_the_run_does_not_hold_it_up()
    {
        var lab = RosLabs.Of("ros: {url: ws://127.0.0.1}\nwheelchair: none");
        lab.At(2, () => lab.HardwareInterface.Ros!.NoteFailure("it is lost"));

        Assert.Equal(Outcome.Arrived, (await lab.RunAsync()).Summary.Outcome);
    }

    [Theory]
    [InlineData("/red/pose", "\"map\"", "\"world\"", "the poses on /red/pose are in the frame \"world\"")]
    [InlineData("/chair/odom", "^.*$", "", "nothing arrives on /chair/odom")]
    [InlineData(
        "/chair/odom",
        "wheelchair/odom",
        "odom",
        "the poses on /chair/odom are in the frame \"odom\", and the lab file knows only map, wheelchair/odom"
    )]
    [InlineData("/chair/odom", "\"stamp\":{.*?}", "\"stamp\":{\"sec\":0,\"nanosec\":0}", "the stamps on /chair/odom stand still")]
    public async Task A_topic_that_goes_wrong_is_named_and_the_cars_stay_stopped(
        string topic,
        string from,
        string to,
        string fault
    )
    {
        var lab = RosLabs.Of(RosLabs.AllRos, 2, "duration=4");
        lab.At(2, () => lab.TamperRos = text =>
                !text.Contains(topic) ? text
                : to == "" ? null
                : Regex.Replace(text, from, to));

        var run = await lab.RunAsync();

        Assert.All([0, 1, 2], car => Assert.True(lab.BrakesAfter(2, car) <= 0.15 && lab.StandsBetween(2.15, 5, car)));
        Assert.StartsWith($"when the time was up, {fault}", run.Summary.Reason);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(1.5)]
    public async Task Poses_that_stay_late_are_never_taken_for_fresh(double seconds)
    {
        var lab = RosLabs.Of(RosLabs.AllRos, 2, "duration=6");
        var queue = new Queue<string>();
        lab.At(2, () => lab.TamperRos = text => text.Contains("/chair/odom") ? Delay(text) : text);

        await lab.RunAsync();

        Assert.All([0, 1, 2], car => Assert.True(lab.BrakesAfter(2, car) <= 0.15 && lab.StandsBetween(2.15, 7, car)));

        string? Delay(string text)
        {
            queue.Enqueue(text);
            return queue.Count > seconds * 100 ? queue.Dequeue() : null;
        }
    }

    [Fact]
    public async Task After_a_lost_connection_no_car_moves_until_the_stop_topic_has_published()
    {
        var lab = RosLabs.Of(RosLabs.Mixed, 2, "duration=3");
        lab.At(2, () =>
        {
            lab.TamperRos = text => text.Contains("\"topic\":\"/estop\"") ? null : text;
            lab.Room.Ros!.Disconnect();
            lab.HardwareInterface.Ros!.Connect();
        });

        var run = await lab.RunAsync();

        Assert.All([0, 1, 2], car => Assert.True(lab.StandsBetween(2.1, 4, car)));
        Assert.Contains("nothing has come on /estop", run.Summary.Reason);
    }

    [Theory]
    [InlineData("")]
    [InlineData("\"linear\":{.*?}")]
    public async Task Odometry_that_repeats_its_pose_under_way_is_frozen_whatever_its_twist_says(string zeroed)
    {
        var lab = RosLabs.Of(RosLabs.AllRos, 2, "duration=2");
        string? frozen = null;
        lab.At(2, () =>
            lab.TamperRos = text =>
                text.Contains("/chair/odom")
                    ? Regex.Replace(
                        zeroed == "" ? text : Regex.Replace(text, zeroed, "\"linear\":{\"x\":0,\"y\":0,\"z\":0}"),
                        "\"position\":{.*?}",
                        match => frozen ??= match.Value
                    )
                    : text
        );

        var run = await lab.RunAsync();

        Assert.All(run.Frames[120..], frame =>
            Assert.Equal(Core.Tracking.TroubleKind.Frozen, frame.Notes.Troubles.Single().Kind)
        );
    }

    [Fact]
    public async Task A_robot_that_does_not_obey_its_topic_fails_the_run()
    {
        var lab = new VirtualTimeLab(TestEngine.Load("head-on"), VirtualTimeLab.Open(RosLabs.AllRos).Lab, actual: run =>
            run with
            {
                Lab = VirtualTimeLab.Open(RosLabs.AllRos.Replace("/red/cmd_vel", "/other")).Lab,
            }
        );
        lab.Room.Ros!.Topics["/red/cmd_vel"] = "geometry_msgs/Twist";

        Assert.StartsWith("red does not move as it is told", (await lab.RunAsync()).Summary.Reason);
    }
}
