using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Tracking;

namespace SwarmActors.VirtualLab.Room;

/// <summary>One subject in one frame, in the tracker's own axes and unit.</summary>
/// <param name="Turn">About the vertical only, so it is both the Euler angles and the rotation vector.</param>
public readonly record struct CapturedPose(string Subject, Vec3 Position, Vec3 Turn, bool IsHidden = false);

/// <summary>Sees the room as a tracker that is set up as the lab file says: with jitter, and now and then not at all.</summary>
internal sealed class VirtualCameras(TrackerSpec tracker, VirtualLabConditions conditions, Random random)
{
    // Metres and radians of jitter, about what a Vicon system has, and the markers' height.
    private const double Jitter = 0.0002;
    private const double Wobble = 0.002;
    private const double Height = 0.1;

    // Seconds for which a body stays hidden, on average.
    private const double HiddenFor = 0.05;

    private readonly HashSet<string> _hidden = [];

    /// <summary>Asked once for each body in each frame.</summary>
    public bool Hides(LabBody body)
    {
        var reappears = Math.Min(1, 1 / (HiddenFor * tracker.Rate));
        var isHidden = _hidden.Remove(body.Subject)
            ? random.NextDouble() >= reappears
            : random.NextDouble() * (1 - conditions.Occlusion) < reappears * conditions.Occlusion;
        if (isHidden)
            _hidden.Add(body.Subject);

        return isHidden;
    }

    public BodyState Blur(BodyState state) =>
        state with
        {
            Position = state.Position + new Vec2(Noise(Jitter), Noise(Jitter)),
            Heading = state.Heading + Noise(Wobble),
        };

    public CapturedPose Shoot(LabBody body, BodyState state)
    {
        var isHidden = Hides(body);

        var origin =
            (state.Position - body.Offset.Rotate(Vec2.FromAngle(state.Heading))).Rotate(Vec2.FromAngle(tracker.Turn))
            + tracker.Origin;
        var (x, y, z) =
            new Vec3(origin.X + Noise(Jitter), origin.Y + Noise(Jitter), Height + Noise(Jitter))
            * (1 / tracker.Axes.MetresPerUnit);
        var heading = state.Heading - body.HeadingOffset + tracker.Turn + Noise(Wobble);
        return tracker.Axes.YUp
            ? new CapturedPose(body.Subject, new(x, z, -y), new(0, heading, 0), isHidden)
            : new CapturedPose(body.Subject, new(x, y, z), new(0, 0, heading), isHidden);
    }

    private double Noise(double most) => (random.NextDouble() - random.NextDouble()) * most;
}
