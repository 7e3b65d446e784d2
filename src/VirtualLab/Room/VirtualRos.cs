using System.Text.Json.Nodes;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Viewing;
using SwarmActors.Gateways.Ros;

namespace SwarmActors.VirtualLab.Room;

/// <summary>
/// Simulates a lab's ROS system for one rosbridge client. Like the real server, it silently drops any message for a topic of
/// another type, or for one that was not advertised.
/// </summary>
public sealed class VirtualRos(LabSpec lab, RosSpec ros, IReadOnlyList<VirtualCar> cars, int version)
{
    // Seconds by which each body's clock is ahead of the one before, since no two robots agree.
    private const double ClockSkew = 1000.25;

    // Seconds by which a robot's controller is behind the server's clock.
    private const double ControllerLag = 0.5;

    private readonly HashSet<string> _advertised = [];
    private readonly HashSet<string> _subscribed = [];
    private readonly List<byte[]> _outgoing = [];
    private bool _isStopPressed;
    private bool _isStopSubscriptionLatched;

    /// <summary>The topics that its nodes have, and their types.</summary>
    public Dictionary<string, string> Topics { get; } =
        lab
            .Bodies.Select(body => body.Topic)
            .Concat(lab.Cars.Select(car => car.Topic))
            .Append(ros.Stop)
            .Append(new RosTopic("/rosout", "rcl_interfaces/Log"))
            .OfType<RosTopic>()
            .ToDictionary(topic => topic.Name, topic => topic.Type);

    /// <summary>
    /// The nodes that publish the emergency stop, and whether each latches it. The first is the one that <see cref="SetStop"/>
    /// presses.
    /// </summary>
    public List<(string Node, bool IsLatched)> StopPublishers { get; } = [("/stop_button", true)];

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
        var topic = (string?)message["topic"] ?? "";
        var type = (string?)message["type"];
        WrittenAt = now;
        switch ((string?)message["op"])
        {
            case "call_service" when (string?)message["service"] == "/rosapi/topics":
                var types = Topics.Values.Select(name => version == 2 ? name.Replace("/", "/msg/") : name);
                SendToClient(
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
                if (topic != ros.Stop?.Name)
                    break;
                _isStopSubscriptionLatched = version == 2 && StopPublishers.Exists(publisher => publisher.IsLatched);
                if (StopPublishers is [{ IsLatched: true }, ..])
                    Publish(topic, new { data = _isStopPressed });
                break;
            case "unsubscribe":
                _subscribed.Remove(topic);
                break;
            case "publish" when _advertised.Contains(topic):
                Deliver(topic, message["msg"]!, now);
                break;
        }
    }

    /// <summary>rosapi's answer, if the message asks who publishes a topic. Any client may ask that.</summary>
    public byte[]? AnswerPublishers(byte[] json)
    {
        const string Service = "/rosapi/publishers";
        var message = JsonNode.Parse(json)!;
        if ((string?)message["service"] != Service)
            return null;
        var publishers = StopPublishers
            .Where(_ => (string?)message["args"]!["topic"] == ros.Stop?.Name)
            .Select(each => each.Node);
        return RosMessages.Encode(
            new
            {
                op = "service_response",
                service = Service,
                values = new { publishers },
                result = true,
            }
        );
    }

    public List<byte[]> Read()
    {
        List<byte[]> messages = [.. _outgoing];
        _outgoing.Clear();
        return messages;
    }

    /// <summary>
    /// Publishes the emergency stop. As in ROS 2, a latched subscription receives nothing from a publisher that is not latched.
    /// </summary>
    /// <param name="publisher">Its place in <see cref="StopPublishers"/>.</param>
    public void SetStop(bool isPressed, int publisher = 0)
    {
        _isStopPressed = publisher == 0 ? isPressed : _isStopPressed;
        if (StopPublishers[publisher].IsLatched || !_isStopSubscriptionLatched)
            Publish(ros.Stop?.Name ?? "", new { data = isPressed });
    }

    /// <summary>Odometry comes in the frame that has the body's name, such as <c>red/odom</c>, if the lab file has one.</summary>
    internal void PublishPose(int index, LabBody body, RosTopic topic, BodyState state, double time)
    {
        var name = ros.Frames.Keys.Where(frame => frame.StartsWith($"{body.Name}/", StringComparison.Ordinal)).Min() ?? ros.Frame;
        var (position, heading) = ros.Frames[name]
            .FromFloor(state.Position - body.Offset.Rotate(Vec2.FromAngle(state.Heading)), state.Heading - body.HeadingOffset);
        var (sec, nanosec) = Math.DivRem((long)Math.Round((time + index * ClockSkew) * 1e9), 1_000_000_000);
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
            var isStamped = Topics[topic] == RosTopic.TwistStamped;
            var twist = isStamped ? msg["twist"]! : msg;

            // A ROS 2 controller counts its time-out from the stamp, which is the server's time unless the client gave one.
            var hasServersStamp = isStamped && version == 2 && msg["header"]?["stamp"] is null;
            car.ReceiveTwist(
                new Vec2((double)twist["linear"]!["x"]!, (double)twist["linear"]!["y"]!),
                (double)twist["angular"]!["z"]!,
                hasServersStamp ? now + ControllerLag : now
            );
        }
    }

    private void Publish(string topic, object msg)
    {
        if (_subscribed.Contains(topic))
        {
            SendToClient(
                new
                {
                    op = "publish",
                    topic,
                    msg,
                }
            );
        }
    }

    private void SendToClient(object message) => _outgoing.Add(RosMessages.Encode(message));
}
