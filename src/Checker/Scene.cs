namespace SwarmActors.Checker;

/// <summary>What the checker is told once. Ids run through the cars, the wheelchair if any, then the obstacles.</summary>
/// <param name="Room">The walls, centred on the origin; null for an open floor.</param>
public sealed record Scene(
    ImmutableArray<double> CarRadii,
    double? ChairRadius,
    ImmutableArray<Fixture> Obstacles,
    (double Width, double Height)? Room);

/// <summary>A fixed rectangle, turned by the angle whose cosine and sine are given, and padded by a radius.</summary>
public readonly record struct Fixture(double X, double Y, double Radius, double HalfWidth, double HalfDepth, double Cos, double Sin)
{
    /// <summary>Metres from a point to the surface; negative inside.</summary>
    public double DistanceTo(double x, double y)
    {
        var along = Math.Abs((x - X) * Cos + (y - Y) * Sin) - HalfWidth;
        var across = Math.Abs((y - Y) * Cos - (x - X) * Sin) - HalfDepth;
        return (along > 0 && across > 0 ? Math.Sqrt(along * along + across * across) : Math.Max(along, across)) - Radius;
    }
}

/// <summary>Where a moving body is in one tick, and the velocity that brought it there.</summary>
public readonly record struct Sample(double X, double Y, double Vx, double Vy);

/// <summary>A car began to touch something.</summary>
/// <param name="Other">Null for a wall.</param>
public readonly record struct Touch(int Car, int? Other, bool AtFault);
