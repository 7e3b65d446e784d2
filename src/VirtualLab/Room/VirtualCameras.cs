using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Tracking;

namespace SwarmActors.VirtualLab.Room;

/// <summary>One subject in one frame, in the tracker's own axes and unit.</summary>
/// <param name="Rotation">About the vertical only, so it is both the Euler angles and the rotation vector.</param>
public readonly record struct CapturedPose(string Subject, Vec3 Position, Vec3 Rotation, bool IsHidden = false);

/// <summary>Simulates a tracker that is set up as the lab file says, with noise and occasional occlusion.</summary>
internal sealed class VirtualCameras(TrackerSpec tracker, VirtualLabConditions conditions, Random random)
{
    // The noise in metres and radians, about that of a Vicon system, and the markers' height in metres.
    private const double PositionNoise = 0.0002;
    private const double HeadingNoise = 0.002;
    private const double MarkerHeight = 0.1;

    // Seconds for which a body stays hidden, on average.
    private const double MeanOcclusionSeconds = 0.05;

    private readonly HashSet<string> _hidden = [];

    /// <summary>Call it once per body and frame: it draws a random number.</summary>
    public bool IsOccluded(LabBody body)
    {
        var reappears = Math.Min(1, 1 / (MeanOcclusionSeconds * tracker.Rate));
        var isHidden = _hidden.Remove(body.Subject)
            ? random.NextDouble() >= reappears
            : random.NextDouble() * (1 - conditions.Occlusion) < reappears * conditions.Occlusion;
        if (isHidden)
            _hidden.Add(body.Subject);

        return isHidden;
    }

    public BodyState AddNoise(BodyState state) =>
        state with
        {
            Position = state.Position + new Vec2(Noise(PositionNoise), Noise(PositionNoise)),
            Heading = state.Heading + Noise(HeadingNoise),
        };

    public CapturedPose Capture(LabBody body, BodyState state)
    {
        var isHidden = IsOccluded(body);

        var origin =
            (state.Position - body.Offset.Rotate(Vec2.FromAngle(state.Heading))).Rotate(Vec2.FromAngle(tracker.Turn))
            + tracker.Origin;
        var (x, y, z) =
            new Vec3(origin.X + Noise(PositionNoise), origin.Y + Noise(PositionNoise), MarkerHeight + Noise(PositionNoise))
            * (1 / tracker.Axes.MetresPerUnit);
        var heading = state.Heading - body.HeadingOffset + tracker.Turn + Noise(HeadingNoise);
        return tracker.Axes.YUp
            ? new CapturedPose(body.Subject, new(x, z, -y), new(0, heading, 0), isHidden)
            : new CapturedPose(body.Subject, new(x, y, z), new(0, 0, heading), isHidden);
    }

    private double Noise(double amplitude) => (random.NextDouble() - random.NextDouble()) * amplitude;
}
