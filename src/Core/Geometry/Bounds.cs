namespace SwarmActors.Core.Geometry;

/// <summary>An axis-aligned rectangle.</summary>
public readonly record struct Bounds(Vec2 Low, Vec2 High)
{
    public Vec2 Size => High - Low;

    public Vec2 Centre => (Low + High) / 2;

    /// <summary>Anticlockwise from the lower left.</summary>
    public ImmutableArray<Vec2> Corners => [Low, new(High.X, Low.Y), High, new(Low.X, High.Y)];

    public static Bounds Around(IEnumerable<(Vec2 Centre, double Radius)> discs, double margin)
    {
        Vec2 low = new(double.MaxValue, double.MaxValue),
            high = -low;
        foreach (var (centre, radius) in discs)
        {
            low = new Vec2(Math.Min(low.X, centre.X - radius - margin), Math.Min(low.Y, centre.Y - radius - margin));
            high = new Vec2(Math.Max(high.X, centre.X + radius + margin), Math.Max(high.Y, centre.Y + radius + margin));
        }

        return new Bounds(low, high);
    }
}
