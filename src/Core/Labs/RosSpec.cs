using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;

namespace SwarmActors.Core.Labs;

/// <summary>A lab's rosbridge server, and how the robots behind it behave.</summary>
/// <param name="Frame">The one in which the crowd is published.</param>
/// <param name="Frames">Every frame in which a pose may come, by name. <paramref name="Frame"/> is one of them.</param>
/// <param name="Timeout">Seconds for which a robot obeys one command.</param>
/// <param name="Delay">The most seconds from reading the poses until a robot obeys.</param>
/// <param name="Stop">The emergency stop, if there is one.</param>
/// <param name="Prefix">What the names of our own topics begin with.</param>
/// <param name="CrowdRate">How often in a second the crowd is published; 0 for never.</param>
public sealed record RosSpec(
    Uri Url,
    string Frame,
    ImmutableDictionary<string, RosFrame> Frames,
    double Timeout,
    double Delay,
    RosTopic? Stop,
    string Prefix,
    double CrowdRate
)
{
    /// <summary>Where the wheelchair's simulated scan is published, if it is.</summary>
    public RosTopic? Scan { get; init; }

    public string Place => Url.GetLeftPart(UriPartial.Path).TrimEnd('/');

    public RosTopic Crowd => new($"{Prefix}/crowd", "geometry_msgs/PoseArray");

    public RosTopic Markers => new($"{Prefix}/markers", "visualization_msgs/MarkerArray");

    /// <summary>True while the trial runs.</summary>
    public RosTopic Trial => new($"{Prefix}/trial", RosTopic.Bool);

    /// <summary>A study's markers, as JSON.</summary>
    internal RosTopic Events => new($"{Prefix}/events", "std_msgs/String");

    /// <summary>
    /// A count that we send and listen to. It queues behind the commands, so its return shows how late they are.
    /// </summary>
    public RosTopic Heartbeat => new($"{Prefix}/heartbeat", "std_msgs/Int32");
}

/// <summary>A ROS topic's name and message type.</summary>
/// <param name="Type">As ROS 1 spells it, which rosbridge takes for ROS 2 as well.</param>
public sealed record RosTopic(string Name, string Type)
{
    public const string Pose = "geometry_msgs/PoseStamped";
    public const string Odometry = "nav_msgs/Odometry";
    public const string Twist = "geometry_msgs/Twist";
    public const string TwistStamped = "geometry_msgs/TwistStamped";
    public const string Bool = "std_msgs/Bool";

    internal const string LaserScan = "sensor_msgs/LaserScan";

    internal static RosTopic Transforms { get; } = new("/tf", "tf2_msgs/TFMessage");

    /// <summary>The key under which a body of the lab file names a topic of each type.</summary>
    public static ImmutableDictionary<string, string> Keys { get; } =
        new Dictionary<string, string>
        {
            [Pose] = "pose",
            [Odometry] = "odometry",
            [Twist] = "twist",
            [TwistStamped] = "twist_stamped",
        }.ToImmutableDictionary();
}

/// <summary>Where a fixed ROS frame lies on the scenario's floor.</summary>
public readonly record struct RosFrame(Vec2 At, double Heading)
{
    public Vec2 ToFloor(Vec2 position) => At + position.Rotate(Vec2.FromAngle(Heading));

    public (Vec2 Position, double Heading) FromFloor(Vec2 position, double heading) =>
        ((position - At).RotateBack(Vec2.FromAngle(Heading)), PortableMath.Wrap(heading - Heading));
}
