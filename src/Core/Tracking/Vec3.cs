using MessagePack;

namespace SwarmActors.Core.Tracking;

/// <summary>A vector in a tracker's space. Past the tracker, everything lies on the floor.</summary>
[MessagePackObject]
public readonly record struct Vec3([property: Key(0)] double X, [property: Key(1)] double Y, [property: Key(2)] double Z)
{
    [IgnoreMember]
    public double Length => Math.Sqrt(Dot(this));

    public static Vec3 operator +(Vec3 a, Vec3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Vec3 operator *(Vec3 a, double scale) => new(a.X * scale, a.Y * scale, a.Z * scale);

    public double Dot(Vec3 other) => X * other.X + Y * other.Y + Z * other.Z;
}
