using System.Text.Json;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Vehicles;
using SwarmActors.Core.Viewing;

namespace SwarmActors.Gateways.Ros;

/// <summary>
/// What we say to rosbridge, as objects whose JSON is the message. No header has a stamp from our clock, so that
/// need not agree with the robots'. The server fills in a stamp that is missing.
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

    // A message that has been overtaken is of no use, on any of our topics.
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

    /// <summary>An order in the car's own frame. A steering angle becomes the rate at which it turns the car.</summary>
    public static object Command(RosTopic topic, CarFrame order, Vehicle vehicle, bool isRos2)
    {
        var (linear, turn) =
            order.Kind == FrameKind.Steer
                ? (order.Command with { Y = 0 }, vehicle.TurnRate(order.Command.X, order.Command.Y))
                : (order.Command, order.C / 1000.0);
        var twist = new { linear = Xyz.Of(linear), angular = new Xyz(0, 0, turn) };

        // ros2_controllers time a command out from its stamp, and put their own time for a zero one. With the server's, a
        // robot whose clock is behind would obey for longer than the guard allows.
        object header = isRos2
            ? new { stamp = new { sec = 0, nanosec = 0 }, frame_id = "base_link" }
            : new { frame_id = "base_link" };
        return Publish(topic, topic.Type == RosTopic.TwistStamped ? new { header, twist } : twist);
    }
}
