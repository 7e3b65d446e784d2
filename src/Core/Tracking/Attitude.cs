using SwarmActors.Core.Maths;

namespace SwarmActors.Core.Tracking;

/// <summary>
/// A body's 3D orientation, as the rows of its rotation matrix. Each source encodes rotation differently, and in none is the
/// third number the heading, so each is converted to this form first.
/// </summary>
public readonly record struct Attitude(Vec3 RowX, Vec3 RowY, Vec3 RowZ)
{
    /// <summary>The direction of the body's x axis, seen from above.</summary>
    public double Heading => PortableMath.Atan2(RowY.X, RowX.X);

    /// <summary>False for the zeros and NaNs that stand in for a hidden body's rotation.</summary>
    public bool IsRotation => Math.Abs(RowX.Length - 1) + Math.Abs(RowY.Length - 1) + Math.Abs(RowZ.Length - 1) < 0.1;

    /// <summary>After a further turn about the vertical.</summary>
    public Attitude TurnedBy(double angle)
    {
        var (sin, cos) = PortableMath.SinCos(angle);
        return new Attitude(RowX * cos + RowY * -sin, RowX * sin + RowY * cos, RowZ);
    }

    /// <summary>The quaternion may have any length but zero.</summary>
    public static Attitude FromQuaternion(Vec3 vector, double w)
    {
        var (x, y, z) = vector;
        var s = 2 / (vector.Dot(vector) + w * w);
        return new Attitude(
            new(1 - s * (y * y + z * z), s * (x * y - w * z), s * (x * z + w * y)),
            new(s * (x * y + w * z), 1 - s * (x * x + z * z), s * (y * z - w * x)),
            new(s * (x * z - w * y), s * (y * z + w * x), 1 - s * (x * x + y * y))
        );
    }

    /// <summary>Euler angles in radians, applied as Rx · Ry · Rz.</summary>
    public static Attitude FromEuler(Vec3 angles)
    {
        var (sa, ca) = PortableMath.SinCos(angles.X);
        var (sb, cb) = PortableMath.SinCos(angles.Y);
        var (sc, cc) = PortableMath.SinCos(angles.Z);
        return new Attitude(
            new(cb * cc, -cb * sc, sb),
            new(ca * sc + sa * sb * cc, ca * cc - sa * sb * sc, -sa * cb),
            new(sa * sc - ca * sb * cc, sa * cc + ca * sb * sc, ca * cb)
        );
    }

    /// <summary>A rotation vector: it lies along the axis, and its length is the angle in radians.</summary>
    public static Attitude FromHelical(Vec3 turn)
    {
        var (sin, cos) = PortableMath.SinCos(turn.Length / 2);
        return FromQuaternion(turn * (turn.Length < 1e-9 ? 0.5 : sin / turn.Length), cos);
    }
}
