namespace SwarmActors.Core.Tracking;

/// <summary>One subject in one frame, under the tracker's name for it and in the tracker's axes and unit.</summary>
/// <param name="Time">Seconds on the tracker's clock, which may start anywhere.</param>
/// <param name="Attitude">Null for a single marker.</param>
public readonly record struct RawPose(string Subject, double Time, Vec3 Position, Attitude? Attitude)
{
    /// <summary>What odometry says. Null for any other source, which cannot tell.</summary>
    public bool? IsAtRest { get; init; }

    public bool IsSeen => double.IsFinite(Position.Length) && Attitude?.IsRotation != false;

    /// <summary>A subject that the tracker knows of and does not see.</summary>
    public static RawPose Hidden(string subject, double time) => new(subject, time, new Vec3(double.NaN, 0, 0), Attitude: null);

    /// <summary>The same pose in metres, with z up.</summary>
    public RawPose Upright(Axes axes) =>
        this with
        {
            Position = (axes.YUp ? new Vec3(Position.X, -Position.Z, Position.Y) : Position) * axes.MetresPerUnit,
            Attitude = axes.YUp && Attitude is var (x, y, z) ? new Attitude(x, z * -1, y) : Attitude,
        };
}

/// <summary>A tracker's length unit and up axis.</summary>
public readonly record struct Axes(double MetresPerUnit, bool YUp = false)
{
    public const double Millimetres = 0.001;
}
