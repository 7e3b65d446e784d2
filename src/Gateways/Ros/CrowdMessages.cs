using SwarmActors.Core.Bodies;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Viewing;

namespace SwarmActors.Gateways.Ros;

/// <summary>
/// Builds the messages that publish a run to ROS: the crowd's poses and the wheelchair's scan for other nodes, and a marker of every
/// body for RViz.
/// </summary>
internal sealed class CrowdMessages(Scenario scenario, RosSpec ros)
{
    // The types of visualization_msgs/Marker.
    private const int Arrow = 0;
    private const int Cube = 1;
    private const int Cylinder = 3;
    private const int LineList = 5;
    private const int Text = 9;

    // The frame of the simulated lidar in a lab. A real one may have any usual name.
    private const string LidarFrame = "swarm_scan";

    private readonly Lazy<ChairSensors> _sensors = new(() => new ChairSensors(scenario));
    private readonly Lazy<ImmutableArray<Solid>> _solids = new(() => Solid.AllIn(scenario));
    private readonly RosFrame _frame = ros.Frames[ros.Frame];
    private readonly object _header = new { frame_id = ros.Frame };

    /// <summary>The messages are built lazily, so the sending thread does the work.</summary>
    public IEnumerable<object> Of(int tick, Poses poses, bool isRos2)
    {
        // A chair that is not seen gets no scan, so that its controller does not act on one from the wrong place.
        if (
            ros.Scan is { } topic
            && scenario.Lidar is { } lidar
            && !poses.Troubles.Any(trouble => trouble.Body == scenario.Cars.Length && trouble.IsUnseen)
        )
        {
            var mount = ScanMessages.Transform(new { frame_id = ScanMessages.BaseFrame }, LidarFrame, lidar.At, heading: 0);
            var scan = _sensors.Value.Scan(scenario, tick, poses);
            yield return RosMessages.Publish(RosTopic.Transforms, new { transforms = new[] { mount } });
            yield return RosMessages.Publish(
                topic,
                ScanMessages.LaserScan(new { frame_id = LidarFrame }, lidar, scan, 1 / ros.CrowdRate)
            );
        }

        var present = _solids
            .Value.Where(solid => !poses.Absent.Contains(solid.Body.Id))
            .Select(solid =>
                (Solid: solid, State: solid.Body.Id < poses.States.Length ? poses.States[solid.Body.Id] : solid.Body.Start)
            )
            .ToList();
        var crowd = present
            .Where(body => body.Solid.Body.Kind.Walks())
            .Select(body => PoseOf(body.State.Position, body.State.Heading));
        yield return RosMessages.Publish(ros.Crowd, new { header = _header, poses = crowd });

        // Markers have a lifetime, so they disappear when their body leaves or the run ends.
        var seconds = (int)Math.Ceiling(2 / ros.CrowdRate);
        object lifetime = isRos2 ? new { sec = seconds, nanosec = 0 } : new { secs = seconds, nsecs = 0 };
        var markers = present.SelectMany(body => MarkersOf(body.Solid, body.State)).Concat(Walls());
        yield return RosMessages.Publish(
            ros.Markers,
            new { markers = markers.Select(marker => marker with { Header = _header, Lifetime = lifetime }) }
        );
    }

    private IEnumerable<Marker> MarkersOf(Solid solid, BodyState state)
    {
        var (body, size, colour) = solid;
        var kind = body.Kind.ToString().ToLowerInvariant();
        yield return body.Shape.Polygon is not null
            ? new Marker(kind, body.Id, LineList, PoseOf(state.Position, state.Heading), new(Solid.Line, 0, 0), colour)
            {
                Points = solid.OutlineEdges,
            }
            : new Marker(
                body.Kind == BodyKind.Car && !scenario.IsReal(body.Id) ? "virtual car" : kind,
                body.Id,
                solid.IsRound ? Cylinder : Cube,
                PoseOf(state.Position, solid.HeadingAt(state), size.Z / 2),
                size,
                colour
            );
        if (!solid.IsLabelled)
            yield break;

        yield return new Marker(
            "heading",
            body.Id,
            Arrow,
            PoseOf(state.Position, state.Heading, size.Z),
            new(size.X / 2, Solid.Line, Solid.Line),
            Rgba.Grey
        );
        yield return new Marker(
            "name",
            body.Id,
            Text,
            PoseOf(state.Position, 0, size.Z + 2 * Solid.Letter),
            new(0, 0, Solid.Letter),
            Rgba.Grey
        )
        {
            Text = body.Name,
        };
    }

    // A map's walls would be most of every message, and ROS has a map server of its own.
    private IEnumerable<Marker> Walls() =>
        scenario.Arena is null
            ? []
            :
            [
                new Marker("wall", 0, LineList, PoseOf(Vec2.Zero, 0), new(Solid.Line, 0, 0), Rgba.Grey)
                {
                    Points = Solid.WallsOf(scenario),
                },
            ];

    private Pose PoseOf(Vec2 position, double heading, double height = 0) =>
        _frame.FromFloor(position, heading) is var pose ? Pose.Of(pose.Position, pose.Heading, height) : default;

    private sealed record Marker(string Ns, int Id, int Type, Pose Pose, Xyz Scale, Rgba Color)
    {
        public object? Header { get; init; }

        public object? Lifetime { get; init; }

        public string Text { get; init; } = "";

        public ImmutableArray<Xyz> Points { get; init; } = [];
    }
}
