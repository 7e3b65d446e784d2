namespace SwarmActors.Core.Geometry;

public readonly record struct Segment(Vec2 From, Vec2 To)
{
    public double Length => (To - From).Length;

    public Vec2 At(double share) => From + (To - From) * share;

    public Vec2 NearestTo(Vec2 point)
    {
        var along = To - From;
        return along == Vec2.Zero ? From : At(Math.Clamp((point - From).Dot(along) / along.LengthSquared, 0, 1));
    }

    public double DistanceTo(Vec2 point) => (point - NearestTo(point)).Length;

    public double DistanceTo(Segment other) =>
        Straddles(other) && other.Straddles(this)
            ? 0
            : Math.Min(
                Math.Min(DistanceTo(other.From), DistanceTo(other.To)),
                Math.Min(other.DistanceTo(From), other.DistanceTo(To))
            );

    private bool Straddles(Segment line) =>
        (line.To - line.From).Cross(From - line.From) * (line.To - line.From).Cross(To - line.From) < 0;
}
