using System.Text.Json.Nodes;
using SwarmActors.Tests.Labs;
using SwarmActors.VirtualLab.Room;

namespace SwarmActors.Tests.Ros;

/// <summary>Lab files that use ROS, and virtual labs built from them.</summary>
internal static class RosLabs
{
    /// <summary>Every type of topic, and a frame of each kind.</summary>
    public const string AllRos = """
        ros:
          url: ws://127.0.0.1:9090
          timeout: 0.25
          stop: /estop
          frames:
            - {name: map, at: [1, -2], heading_deg: 40}
            - {name: wheelchair/odom, at: [0, -2.5], heading_deg: 90}
        wheelchair: {odometry: /chair/odom}
        cars:
          - {name: red, pose: /red/pose, twist: /red/cmd_vel, offset: [0.05, 0], heading_deg: 20}
          - {name: green, pose: /green/pose, twist_stamped: /green/cmd_vel}
          - {name: blue, odometry: /blue/odom, twist: /blue/cmd_vel}
        """;

    /// <summary>Each way of tracking with each way of commanding.</summary>
    public const string Mixed = """
        tracking: {source: vicon-udp://127.0.0.1, origin: [3, 1], heading_deg: -70}
        radio: {port: none, mode: api2}
        ros: {url: ws://127.0.0.1, timeout: 0.25, stop: /estop}
        wheelchair: {odometry: /chair/odom}
        cars:
          - {name: red, subject: car1, twist: /red/cmd_vel}
          - {name: green, pose: /green/pose, address: 2}
          - {name: blue, subject: car3, address: 3}
        """;

    public static VirtualTimeLab Of(string labYaml = AllRos, int version = 2, params string[] settings) =>
        new(
            TestEngine.Load("head-on", settings),
            VirtualTimeLab.Open(labYaml).Lab,
            new VirtualLabConditions(RosVersion: version)
        );

    public static List<(double At, JsonNode Msg)> Published(this VirtualTimeLab lab, string topic) =>
        [
            .. from sent in lab.SentToRos
            where (string?)sent.Message["op"] == "publish" && (string?)sent.Message["topic"] == topic
            select (sent.At, sent.Message["msg"]!),
        ];

    public static IEnumerable<string> Faults(this VirtualTimeLab lab) =>
        lab.Inspect().Where(finding => finding.IsFault).Select(finding => finding.Text);
}
