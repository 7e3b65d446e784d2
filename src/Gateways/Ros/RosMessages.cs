using System.Text.Json;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Vehicles;
using SwarmActors.Core.Viewing;

namespace SwarmActors.Gateways.Ros;

/// <summary>
/// The messages sent to rosbridge, as objects that serialize to their JSON. No header is stamped from this PC's clock, so it
/// need not agree with the robots' clocks. The server fills in a missing stamp.
/// </summary>
public static class RosMessages
{
    /// <summary>The server reports no error to its clients, so a topic's type has to be asked for.</summary>
    public const string Topics = "/rosapi/topics";

    private static readonly JsonSerializerOptions Json = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    public static byte[] Encode(object message) => JsonSerializer.SerializeToUtf8Bytes(message, Json);

    public static object AskForTopics() => new { op = "call_service", service = Topics };

    public static object AskForPublishers(RosTopic topic) =>
        new
        {
            op = "call_service",
            service = "/rosapi/publishers",
            args = new { topic = topic.Name },
        };

    // The queue holds one message, because only the newest is of use on any of these topics.
    public static object Advertise(RosTopic topic) =>
        new
        {
            op = "advertise",
            topic = topic.Name,
            type = topic.Type,
            queue_size = 1,
        };

    public static object Subscribe(RosTopic topic) =>
        new
        {
            op = "subscribe",
            topic = topic.Name,
            type = topic.Type,
        };

    public static object Unsubscribe(RosTopic topic) => new { op = "unsubscribe", topic = topic.Name };

    public static object Publish(RosTopic topic, object msg) =>
        new
        {
            op = "publish",
            topic = topic.Name,
            msg,
        };

    /// <summary>A Twist in the car's own frame. A steering angle is converted to the resulting turn rate.</summary>
    public static object Command(RosTopic topic, CarFrame frame, Vehicle vehicle, bool isRos2)
    {
        var (linear, turn) =
            frame.Kind == FrameKind.Steer
                ? (frame.Command with { Y = 0 }, vehicle.TurnRate(frame.Command.X, frame.Command.Y))
                : (frame.Command, frame.C / 1000.0);
        var twist = new { linear = Xyz.Of(linear), angular = new Xyz(0, 0, turn) };

        // ros2_controllers count a command's time-out from its stamp, and replace a zero stamp with their own time. With the
        // server's stamp, a robot whose clock is behind would keep the command for longer than the guard allows.
        object header = isRos2
            ? new { stamp = new { sec = 0, nanosec = 0 }, frame_id = "base_link" }
            : new { frame_id = "base_link" };
        return Publish(topic, topic.Type == RosTopic.TwistStamped ? new { header, twist } : twist);
    }
}
