using SwarmActors.Core.Controllers;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Viewing;

namespace SwarmActors.Gateways.Ros;

/// <summary>The messages of the wheelchair's simulated lidar, which a simulation and a lab share.</summary>
internal static class ScanMessages
{
    public const string BaseFrame = "base_link";

    /// <param name="header">Its frame is the lidar's.</param>
    /// <param name="period">Seconds between scans.</param>
    public static object LaserScan(object header, Lidar lidar, ImmutableArray<double> scan, double period) =>
        new
        {
            header,
            angle_min = lidar.AngleOf(0),
            angle_max = lidar.AngleOf(lidar.Beams - 1),
            angle_increment = lidar.Increment,
            time_increment = 0.0,
            scan_time = period,
            range_min = 0.0,
            range_max = lidar.Range,

            // ROS shows no return by a range over the maximum. JSON has no infinity.
            ranges = scan.Select(range => range < lidar.Range ? range : lidar.Range + 1),
            intensities = Array.Empty<double>(),
        };

    /// <summary>One entry of a TFMessage.</summary>
    /// <param name="header">Its frame is the parent.</param>
    public static object Transform(object header, string child, Vec2 position, double heading) =>
        new
        {
            header,
            child_frame_id = child,
            transform = new { translation = Xyz.Of(position), rotation = Quaternion.Of(heading) },
        };
}
