using MessagePack;
using SwarmActors.Core.Maths;

namespace SwarmActors.Core.Geometry;

/// <summary>A point or a vector on the floor: x right, y up.</summary>
[MessagePackObject]
public readonly record struct Vec2([property: Key(0)] double X, [property: Key(1)] double Y)
{
    /// <summary>Below this length a vector's direction is rounding noise.</summary>
    public const double Negligible = 1e-9;

    public static Vec2 Zero => default;

    public static Vec2 UnitX => new(1, 0);

    [IgnoreMember]
    public double LengthSquared => X * X + Y * Y;

    [IgnoreMember]
    public double Length => Math.Sqrt(LengthSquared);

    [IgnoreMember]
    public double Angle => PortableMath.Atan2(Y, X);

    public static Vec2 operator +(Vec2 a, Vec2 b) => new(a.X + b.X, a.Y + b.Y);

    public static Vec2 operator -(Vec2 a, Vec2 b) => new(a.X - b.X, a.Y - b.Y);

    public static Vec2 operator -(Vec2 a) => new(-a.X, -a.Y);

    public static Vec2 operator *(Vec2 a, double scale) => new(a.X * scale, a.Y * scale);

    public static Vec2 operator /(Vec2 a, double divisor) => new(a.X / divisor, a.Y / divisor);

    public static Vec2 FromAngle(double angle)
    {
        var (sin, cos) = PortableMath.SinCos(angle);
        return new Vec2(cos, sin);
    }

    public double Dot(Vec2 other) => X * other.X + Y * other.Y;

    public double Cross(Vec2 other) => X * other.Y - Y * other.X;

    /// <summary>The unit vector in this direction; zero if the length is negligible.</summary>
    public Vec2 Unit() => Length is var length and >= Negligible ? this / length : Zero;

    /// <summary>This vector after a quarter turn anticlockwise.</summary>
    public Vec2 Left() => new(-Y, X);

    /// <summary>This vector rotated by the angle of the unit vector <paramref name="axis"/>.</summary>
    public Vec2 Rotate(Vec2 axis) => axis * X + axis.Left() * Y;

    /// <summary>Undoes <see cref="Rotate"/>: how far this vector goes along <paramref name="axis"/>, and to its left.</summary>
    public Vec2 RotateBack(Vec2 axis) => new(axis.Dot(this), axis.Cross(this));

    /// <summary>Adds a share of <see cref="Left"/>. A push turned like this makes two bodies pass on the right.</summary>
    public Vec2 Turn(double share) => this + Left() * share;

    /// <summary>This vector, shortened to <paramref name="limit"/> if it is longer.</summary>
    public Vec2 Cap(double limit) => LengthSquared > limit * limit ? this * (limit / Length) : this;

    /// <summary>Whether its length can be worked out: no part is NaN, infinite or near to overflowing.</summary>
    public bool IsFinite() => double.IsFinite(LengthSquared);

    public override string ToString() => FormattableString.Invariant($"[{X:0.###}, {Y:0.###}]");
}
