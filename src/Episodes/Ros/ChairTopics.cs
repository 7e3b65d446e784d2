using SwarmActors.Core.Bodies;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Viewing;
using SwarmActors.Gateways.Ros;

namespace SwarmActors.Episodes.Ros;

/// <summary>Builds what an episode publishes, with the topics and frames that Nav2 expects. The frames map and odom are the room's.</summary>
/// <param name="existing">The topics that ROS has already.</param>
internal sealed class ChairTopics(EpisodePlan plan, RosSettings settings, TopicCheck existing)
{
    private const string PeopleType = "people_msgs/People";
    private const string LidarFrame = "base_scan";

    private static readonly RosTopic Clock = new("/clock", "rosgraph_msgs/Clock");
    private static readonly RosTopic Odometry = new("/odom", RosTopic.Odometry);
    private static readonly RosTopic Scan = new("/scan", RosTopic.LaserScan);
    private static readonly RosTopic Goal = new("/goal_pose", RosTopic.Pose);
    private static readonly RosTopic Joystick = new("/swarm/joystick", RosTopic.TwistStamped);

    // people_msgs is not part of ROS itself, so it is used only if a node has the topic with that type.
    private readonly RosTopic _people = new(
        "/people",
        existing.TypeOf("/people") == PeopleType ? PeopleType : "geometry_msgs/PoseArray"
    );

    public IEnumerable<RosTopic> All =>
        new[]
        {
            Clock,
            RosTopic.Transforms,
            Odometry,
            _people,
            plan.Scenario.Lidar is null ? null : Scan,
            plan.Scenario.ChairGoal is null ? null : Goal,
            plan.Scenario.Wheelchair!.Script.Rider is null ? null : Joystick,
        }.OfType<RosTopic>();

    /// <summary>One observation. The scan comes last, so that a node which answers it has the rest.</summary>
    /// <param name="clock">ROS's time, in seconds.</param>
    public IEnumerable<object> Of(ChairObservation observation, double clock)
    {
        var (position, heading, velocity) = observation.Chair;
        var lidar = plan.Scenario.Lidar;
        object?[] transforms =
        [
            settings.PublishesMapFrame ? ScanMessages.Transform(Header("map", clock), "odom", Vec2.Zero, 0) : null,
            ScanMessages.Transform(Header("odom", clock), "base_footprint", position, heading),
            ScanMessages.Transform(Header("base_footprint", clock), ScanMessages.BaseFrame, Vec2.Zero, 0),
            lidar is null ? null : ScanMessages.Transform(Header(ScanMessages.BaseFrame, clock), LidarFrame, lidar.At, 0),
        ];
        yield return RosMessages.Publish(Clock, new { clock = Stamp(clock) });
        yield return RosMessages.Publish(RosTopic.Transforms, new { transforms = transforms.OfType<object>() });
        yield return RosMessages.Publish(
            _people,
            People(observation.Bodies.Where(body => body.Kind.Walks()), Header("map", clock))
        );
        if (observation.Joystick is var (speed, turn, _))
        {
            yield return RosMessages.Publish(
                Joystick,
                new { header = Header(ScanMessages.BaseFrame, clock), twist = Twist(new(speed, 0), turn) }
            );
        }

        yield return RosMessages.Publish(
            Odometry,
            new
            {
                header = Header("odom", clock),
                child_frame_id = ScanMessages.BaseFrame,
                pose = new { pose = Pose.Of(position, heading) },
                twist = new { twist = Twist(velocity.RotateBack(Vec2.FromAngle(heading)), observation.TurnRate) },
            }
        );
        if (lidar is not null)
        {
            yield return RosMessages.Publish(
                Scan,
                ScanMessages.LaserScan(Header(LidarFrame, clock), lidar, observation.Scan, plan.Step)
            );
        }
    }

    /// <summary>The goal, facing away from the start; nothing if there is none.</summary>
    public IEnumerable<object> GoalAt(double clock) =>
        plan.Scenario.ChairGoal is Spot(var at, _)
            ?
            [
                RosMessages.Publish(
                    Goal,
                    new { header = Header("map", clock), pose = Pose.Of(at, (at - plan.Scenario.Wheelchair!.Script.Start).Angle) }
                ),
            ]
            : [];

    private static object Twist(Vec2 linear, double turn) => new { linear = Xyz.Of(linear), angular = new Xyz(0, 0, turn) };

    private object People(IEnumerable<ObservedBody> people, object header) =>
        _people.Type == PeopleType
            ? new
            {
                header,
                people = people.Select(body => new
                {
                    name = body.Name,
                    position = Xyz.Of(body.Position),
                    velocity = Xyz.Of(body.Velocity),
                    reliability = 1.0,
                }),
            }
            : new { header, poses = people.Select(body => Pose.Of(body.Position, body.Velocity.Angle)) };

    private object Header(string frame, double clock) => new { stamp = Stamp(clock), frame_id = frame };

    private object Stamp(double seconds)
    {
        var (whole, micros) = Math.DivRem((long)Math.Round(seconds * 1e6), 1_000_000);
        return existing.IsRos2 ? new { sec = whole, nanosec = micros * 1000 } : new { secs = whole, nsecs = micros * 1000 };
    }
}
