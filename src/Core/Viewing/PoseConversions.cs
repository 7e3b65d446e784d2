using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Viewing;

/// <summary>Rounds the values of the position, rotation and colour records that ROS and Foxglove messages share.</summary>
internal static class PoseConversions
{
    // Further digits would only make the text longer.
    public static double Round(double value) => Math.Round(value, 6) + 0.0;
}

/// <summary>A position or size in metres, as ROS and Foxglove messages encode it.</summary>
public readonly record struct Xyz(double X, double Y, double Z)
{
    public static Xyz Of(Vec2 point, double height = 0) =>
        new(PoseConversions.Round(point.X), PoseConversions.Round(point.Y), height);
}

public readonly record struct Quaternion(double X, double Y, double Z, double W)
{
    public static Quaternion Of(double heading) =>
        Vec2.FromAngle(heading / 2) is var half
            ? new(0, 0, PoseConversions.Round(half.Y), PoseConversions.Round(half.X))
            : default;
}

public readonly record struct Pose(Xyz Position, Quaternion Orientation)
{
    public static Pose Of(Vec2 position, double heading, double height = 0) =>
        new(Xyz.Of(position, height), Quaternion.Of(heading));
}

public readonly record struct Rgba(double R, double G, double B, double A)
{
    /// <summary>For walls and names. It shows on a light ground and on a dark one.</summary>
    public static Rgba Grey { get; } = new(0.6, 0.6, 0.6, 1);

    public static Rgba Of(string hex) =>
        Convert.FromHexString(hex.AsSpan(1)) is var bytes
            ? new(ToUnitRange(bytes[0]), ToUnitRange(bytes[1]), ToUnitRange(bytes[2]), 1)
            : default;

    private static double ToUnitRange(byte value) => Math.Round(value / 255.0, 3);
}
