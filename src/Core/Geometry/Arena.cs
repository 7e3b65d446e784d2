using MessagePack;

namespace SwarmActors.Core.Geometry;

/// <summary>Four walls, centred on the origin.</summary>
[MessagePackObject]
public sealed record Arena([property: Key(0)] double Width, [property: Key(1)] double Height)
{
    public const int Walls = 4;

    /// <summary>How a point lies to one wall, counted from the left: left, right, bottom, top.</summary>
    public Clearance ClearanceOf(Vec2 point, int wall) => wall switch
    {
        0 => new(Width / 2 + point.X, new(1, 0)),
        1 => new(Width / 2 - point.X, new(-1, 0)),
        2 => new(Height / 2 + point.Y, new(0, 1)),
        _ => new(Height / 2 - point.Y, new(0, -1)),
    };

    /// <summary>Metres to the nearest wall; negative outside.</summary>
    public double DistanceFrom(Vec2 point) => Math.Min(Width / 2 - Math.Abs(point.X), Height / 2 - Math.Abs(point.Y));
}
