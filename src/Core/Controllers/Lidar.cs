using MessagePack;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Controllers;

/// <summary>A planar laser scanner on the wheelchair.</summary>
/// <param name="FieldOfView">Radians, centred on the chair's heading.</param>
/// <param name="Range">Metres. A beam with no return has this value.</param>
/// <param name="Noise">The standard deviation of a return, in metres.</param>
/// <param name="At">Where it is mounted, in the chair's frame.</param>
[MessagePackObject]
public sealed record Lidar(
    [property: Key(0)] int Beams,
    [property: Key(1)] double FieldOfView,
    [property: Key(2)] double Range,
    [property: Key(3)] double Noise,
    [property: Key(4)] Vec2 At
)
{
    internal static Lidar Usual { get; } = new(Beams: 360, Math.Tau, Range: 8, Noise: 0, Vec2.Zero);

    /// <summary>Radians from one beam to the next.</summary>
    internal double Increment => FieldOfView / Beams;

    /// <summary>Radians anticlockwise from the chair's heading.</summary>
    public double AngleOf(int beam) => -FieldOfView / 2 + beam * Increment;

    /// <summary>The unit vector of each beam, in the chair's frame.</summary>
    internal Vec2[] Directions() => [.. Enumerable.Range(0, Beams).Select(beam => Vec2.FromAngle(AngleOf(beam)))];
}
