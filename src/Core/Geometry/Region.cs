using MessagePack;
using SwarmActors.Core.Maths;

namespace SwarmActors.Core.Geometry;

/// <summary>A part of the floor that starts or goals are drawn from.</summary>
[MessagePackObject]
public sealed record Region([property: Key(0)] Vec2 Centre, [property: Key(1)] Shape Shape)
{
    /// <summary>A uniform draw from the region.</summary>
    public Vec2 Draw(ref SeededRandom random)
    {
        var half = Shape.HalfSize + new Vec2(Shape.Radius, Shape.Radius);
        while (true)
        {
            // At worst, for a disc, 79% of draws land inside.
            var offset = new Vec2(random.Between(-half.X, half.X), random.Between(-half.Y, half.Y)).Rotate(Shape.Axis);
            if (Shape.ClearanceOf(offset).Distance <= Vec2.Negligible)
                return Centre + offset;
        }
    }
}
