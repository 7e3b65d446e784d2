using System.Text.Json;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Vehicles;
using SwarmActors.Core.Viewing;

namespace SwarmActors.Gateways.Ros;

/// <summary>
/// What we say to rosbridge, as objects whose JSON is the message. No header has a stamp: the server then gives it ROS's
/// time, so our clock need not agree with the robots'.
/// </summary>
public static class RosMessages
{
    /// <summary>The server reports no error to its clients, so a topic's type has to be asked for.</summary>
    public const string Topics = "/rosapi/topics";

    private static readonly JsonSerializerOptions Json = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    public static byte[] Encode(object message) => JsonSerializer.SerializeToUtf8Bytes(message, Json);

    public static object AskForTopics() => new { op = "call_service", service = Topics };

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

    public static object Publish(RosTopic topic, object msg) =>
        new
        {
            op = "publish",
            topic = topic.Name,
            msg,
        };

    /// <summary>An order in the car's own frame. A steering angle becomes the rate at which it turns the car.</summary>
    public static object Command(RosTopic topic, CarFrame order, Vehicle vehicle)
    {
        var (linear, turn) =
            order.Kind == FrameKind.Steer
                ? (order.Command with { Y = 0 }, vehicle.TurnRate(order.Command.X, order.Command.Y))
                : (order.Command, order.C / 1000.0);
        var twist = new { linear = Xyz.Of(linear), angular = new Xyz(0, 0, turn) };
        return Publish(
            topic,
            topic.Type == RosTopic.TwistStamped ? new { header = new { frame_id = "base_link" }, twist } : twist
        );
    }
}
