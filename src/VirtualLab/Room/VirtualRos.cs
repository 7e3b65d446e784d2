using System.Text.Json.Nodes;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Viewing;
using SwarmActors.Gateways.Ros;

namespace SwarmActors.VirtualLab.Room;

/// <summary>
/// A lab's ROS system as one client of rosbridge meets it. Like the real server, it drops without a word whatever is for a
/// topic of another type, or for one that was not advertised.
/// </summary>
public sealed class VirtualRos(LabSpec lab, RosSpec ros, IReadOnlyList<VirtualCar> cars, int version)
{
    // Seconds by which each body's clock is ahead of the one before, since no two robots agree.
    private const double Skew = 1000.25;

    private readonly HashSet<string> _advertised = [];
    private readonly HashSet<string> _subscribed = [];
    private readonly List<byte[]> _outgoing = [];
    private bool _isStopPressed;

    /// <summary>The topics that its nodes have, and their types.</summary>
    public Dictionary<string, string> Topics { get; } =
        lab
            .Bodies.Select(body => body.Topic)
            .Concat(lab.Cars.Select(car => car.Topic))
            .Append(ros.Stop)
            .Append(new RosTopic("/rosout", "rcl_interfaces/Log"))
            .OfType<RosTopic>()
            .ToDictionary(topic => topic.Name, topic => topic.Type);

    public bool IsTrial { get; private set; }

    /// <summary>When the client last wrote anything.</summary>
    public double WrittenAt { get; private set; }

    /// <summary>The client has gone, and the server forgets it.</summary>
    public void Disconnect()
    {
        _advertised.Clear();
        _subscribed.Clear();
        _outgoing.Clear();
    }

    public void Write(byte[] json, double now)
    {
        var message = JsonNode.Parse(json)!;
        var (topic, type) = ((string?)message["topic"] ?? "", (string?)message["type"]);
        WrittenAt = now;
        switch ((string?)message["op"])
        {
            case "call_service" when (string?)message["service"] == "/rosapi/topics":
                var types = Topics.Values.Select(name => version == 2 ? name.Replace("/", "/msg/") : name);
                Say(
                    new
                    {
                        op = "service_response",
                        service = "/rosapi/topics",
                        values = new { topics = Topics.Keys, types },
                        result = true,
                    }
                );
                break;
            case "advertise" when Topics.GetValueOrDefault(topic, type!) == type:
                _advertised.Add(topic);
                break;
            case "subscribe" when Topics.GetValueOrDefault(topic, type!) == type:
                _subscribed.Add(topic);
                if (topic == ros.Stop?.Name)
                    Publish(topic, new { data = _isStopPressed });
                break;
            case "publish" when _advertised.Contains(topic):
                Deliver(topic, message["msg"]!, now);
                break;
        }
    }

    public List<byte[]> Read()
    {
        List<byte[]> messages = [.. _outgoing];
        _outgoing.Clear();
        return messages;
    }

    /// <summary>The stop's node latches this, so a client that subscribes later hears it too.</summary>
    public void SetStop(bool isPressed) => Publish(ros.Stop?.Name ?? "", new { data = _isStopPressed = isPressed });

    /// <summary>Odometry comes in the frame that has the body's name, such as <c>red/odom</c>, if the lab file has one.</summary>
    internal void Report(int index, LabBody body, RosTopic topic, BodyState state, double time)
    {
        var name = ros.Frames.Keys.Where(frame => frame.StartsWith($"{body.Name}/", StringComparison.Ordinal)).Min() ?? ros.Frame;
        var (position, heading) = ros.Frames[name]
            .FromFloor(state.Position - body.Offset.Rotate(Vec2.FromAngle(state.Heading)), state.Heading - body.HeadingOffset);
        var (sec, nanosec) = Math.DivRem((long)Math.Round((time + index * Skew) * 1e9), 1_000_000_000);
        var header = new
        {
            stamp = version == 2 ? new { sec, nanosec } : (object)new { secs = sec, nsecs = nanosec },
            frame_id = name,
        };
        var pose = Pose.Of(position, heading);
        var twist = new
        {
            linear = Xyz.Of(state.Velocity.RotateBack(Vec2.FromAngle(state.Heading - body.HeadingOffset))),
            angular = default(Xyz),
        };
        Publish(
            topic.Name,
            topic.Type == RosTopic.Odometry
                ? new
                {
                    header,
                    pose = new { pose },
                    twist = new { twist },
                }
                : new { header, pose }
        );
    }

    private void Deliver(string topic, JsonNode msg, double now)
    {
        Publish(topic, msg);
        IsTrial = topic == ros.Trial.Name ? (bool)msg["data"]! : IsTrial;
        foreach (var car in cars.Where(car => car.Spec.Topic?.Name == topic))
        {
            var twist = Topics[topic] == RosTopic.TwistStamped ? msg["twist"]! : msg;
            car.Obey(
                new Vec2((double)twist["linear"]!["x"]!, (double)twist["linear"]!["y"]!),
                (double)twist["angular"]!["z"]!,
                now
            );
        }
    }

    private void Publish(string topic, object msg)
    {
        if (_subscribed.Contains(topic))
        {
            Say(
                new
                {
                    op = "publish",
                    topic,
                    msg,
                }
            );
        }
    }

    private void Say(object message) => _outgoing.Add(RosMessages.Encode(message));
}
