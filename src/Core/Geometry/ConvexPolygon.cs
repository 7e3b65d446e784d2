using MessagePack;

namespace SwarmActors.Core.Geometry;

/// <summary>A convex outline in a body's own frame: x ahead and y to the left of its tracked point, which is inside it.</summary>
/// <param name="Corners">Anticlockwise.</param>
[MessagePackObject]
public sealed record ConvexPolygon([property: Key(0)] ImmutableArray<Vec2> Corners)
{
    internal ImmutableArray<Edge> Edges { get; } =
    [.. Corners.Select((corner, i) => Edge.Between(corner, Corners[(i + 1) % Corners.Length]))];

    internal Bounds Bounds { get; } = Bounds.Around(Corners.Select(corner => (corner, 0.0)), margin: 0);

    /// <summary>Metres from the origin to the nearest edge.</summary>
    internal double InscribedRadius => field > 0 ? field : field = -ClearanceOf(Vec2.Zero).Distance;

    /// <summary>The middle line of the widest capsule within its bounds, along x.</summary>
    internal Segment Spine =>
        new Vec2(Math.Max(0, Bounds.Size.X - Bounds.Size.Y) / 2, 0) is var half
            ? new Segment(Bounds.Centre - half, Bounds.Centre + half)
            : default;

    public bool Equals(ConvexPolygon? other) => other is not null && Corners.AsSpan().SequenceEqual(other.Corners.AsSpan());

    public override int GetHashCode() => Corners.Length;

    internal Clearance ClearanceOf(Vec2 point)
    {
        var outermost = Edges[0];
        foreach (var edge in Edges)
            outermost = edge.Beyond(point) > outermost.Beyond(point) ? edge : outermost;
        if (outermost.Beyond(point) <= Vec2.Negligible)
            return new Clearance(outermost.Beyond(point), outermost.Normal);

        var offset = point - outermost.Side.NearestTo(point);
        foreach (var edge in Edges)
        {
            if (
                edge.Beyond(point) > 0
                && point - edge.Side.NearestTo(point) is var nearer
                && nearer.LengthSquared < offset.LengthSquared
            )
            {
                offset = nearer;
            }
        }

        return Clearance.FromDisc(offset, radius: 0);
    }

    /// <param name="Normal">The unit vector that points outwards.</param>
    internal readonly record struct Edge(Segment Side, Vec2 Normal)
    {
        /// <summary>Metres from the origin to its two ends.</summary>
        public (double From, double To) Radii { get; } = (Side.From.Length, Side.To.Length);

        public static Edge Between(Vec2 from, Vec2 to) => new(new Segment(from, to), (from - to).Unit().Left());

        /// <summary>Metres by which a point is outside this edge's line.</summary>
        public double Beyond(Vec2 point) => Normal.Dot(point - Side.From);
    }
}
