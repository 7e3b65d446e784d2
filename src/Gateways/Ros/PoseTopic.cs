using System.Text.Json;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Gateways.Ros;

/// <summary>
/// Reads one body's PoseStamped or Odometry messages, and detects faults in them. Times are seconds on this PC's clock.
/// </summary>
internal sealed class PoseTopic(RosTopic topic, RosSpec ros, double openedAt)
{
    private const double SilenceTimeout = 0.5;

    // The speed, in m/s and rad/s, below which odometry counts as at rest.
    private const double RestSpeed = 0.01;

    private double _receivedAt = openedAt;
    private (double Stamp, double Since) _newest = (double.NaN, openedAt);
    private string? _unknownFrame;

    public string? FaultAt(double now) =>
        now - _receivedAt > SilenceTimeout ? $"nothing arrives on {topic.Name}. Check that its node publishes."
        : _unknownFrame is { } frame
            ? $"the poses on {topic.Name} are in the frame \"{frame}\", and the lab file knows only {string.Join(", ", ros.Frames.Keys.Order(StringComparer.Ordinal))}. Say where it lies in ros.frames, or correct ros.frame."
        : _receivedAt - _newest.Since > SilenceTimeout
            ? $"the stamps on {topic.Name} stand still, so the age of its poses is unknown. Have its node set header.stamp."
        : null;

    /// <summary>The pose on the scenario's floor; null if its frame is not known.</summary>
    public RawPose? Read(JsonElement message, double now)
    {
        var header = message.GetProperty("header");
        var stamp = SecondsIn(header.GetProperty("stamp"));
        var name = $"{header.GetProperty("frame_id")}".TrimStart('/');
        _receivedAt = now;
        _newest = stamp == _newest.Stamp ? _newest : (stamp, now);
        _unknownFrame = ros.Frames.TryGetValue(name, out var frame) ? null : name;
        if (_unknownFrame is not null)
            return null;

        var isOdometry = topic.Type == RosTopic.Odometry;
        var pose = isOdometry ? message.GetProperty("pose").GetProperty("pose") : message.GetProperty("pose");
        var position = VectorIn(pose, "position");
        var attitude = Attitude.FromQuaternion(VectorIn(pose, "orientation"), Number(pose.GetProperty("orientation"), "w"));
        var at = frame.ToFloor(new Vec2(position.X, position.Y));
        return new RawPose(topic.Name, stamp, new Vec3(at.X, at.Y, position.Z), attitude.TurnedBy(frame.Heading))
        {
            IsAtRest = isOdometry ? IsAtRest(message.GetProperty("twist").GetProperty("twist")) : null,
        };
    }

    private static bool IsAtRest(JsonElement twist) =>
        Math.Max(VectorIn(twist, "linear").Length, VectorIn(twist, "angular").Length) < RestSpeed;

    private static double SecondsIn(JsonElement stamp) =>
        stamp.TryGetProperty("sec", out _)
            ? Number(stamp, "sec") + Number(stamp, "nanosec") / 1e9
            : Number(stamp, "secs") + Number(stamp, "nsecs") / 1e9;

    private static Vec3 VectorIn(JsonElement parent, string name) =>
        parent.GetProperty(name) is var vector ? new(Number(vector, "x"), Number(vector, "y"), Number(vector, "z")) : default;

    // rosbridge writes null for a number that is not finite.
    private static double Number(JsonElement parent, string name) =>
        parent.GetProperty(name) is { ValueKind: not JsonValueKind.Null } number ? number.GetDouble() : double.NaN;
}
