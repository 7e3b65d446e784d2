namespace SwarmActors.Checker;

/// <summary>What the checker is told once. Ids run through the cars, the other movers, then the fixed obstacles.</summary>
/// <param name="Movers">Each one's outline about its own position and heading; null for one that cannot be touched.</param>
/// <param name="Room">The walls, centred on the origin; null if there are none.</param>
/// <param name="Chair">The id of the mover that is the wheelchair.</param>
public sealed record CheckerScene(
    ImmutableArray<double> CarRadii,
    ImmutableArray<Fixture?> Movers,
    ImmutableArray<Fixture> Obstacles,
    (double Width, double Height)? Room,
    int? Chair = null,
    TileMap? Tiles = null
);

/// <summary>A rectangle, turned by the angle whose cosine and sine are given, and padded by a radius.</summary>
public readonly record struct Fixture(
    double X,
    double Y,
    double Radius,
    double HalfWidth = 0,
    double HalfDepth = 0,
    double Cos = 1,
    double Sin = 0
)
{
    /// <summary>Metres from a point to the surface; negative inside.</summary>
    public double DistanceTo(double x, double y)
    {
        var along = Math.Abs((x - X) * Cos + (y - Y) * Sin) - HalfWidth;
        var across = Math.Abs((y - Y) * Cos - (x - X) * Sin) - HalfDepth;
        return (along > 0 && across > 0 ? Math.Sqrt(along * along + across * across) : Math.Max(along, across)) - Radius;
    }
}

/// <summary>Where a moving body is in one tick, the velocity that brought it there, and how its outline is turned.</summary>
public readonly record struct BodySample(double X, double Y, double Vx, double Vy, double Cos = 1, double Sin = 0)
{
    /// <summary>A vector of the room, as this body sees it.</summary>
    public (double X, double Y) Unturned(double x, double y) => (x * Cos + y * Sin, y * Cos - x * Sin);
}

/// <summary>A map: square tiles in rows from a corner, which stands and is turned as a sample is.</summary>
public sealed record TileMap(BodySample Corner, double Size, Func<int, int, bool> IsBlocked)
{
    /// <summary>Whether a disc touches a blocked tile anywhere on its way.</summary>
    internal bool AreTouched(SweptSegment step, double radius)
    {
        var (fromX, fromY) = Corner.Unturned(step.FromX - Corner.X, step.FromY - Corner.Y);
        var (toX, toY) = Corner.Unturned(step.ToX - Corner.X, step.ToY - Corner.Y);
        for (var row = Tile(Math.Min(fromY, toY) - radius); row <= Tile(Math.Max(fromY, toY) + radius); row++)
        {
            for (var column = Tile(Math.Min(fromX, toX) - radius); column <= Tile(Math.Max(fromX, toX) + radius); column++)
            {
                var tile = new Fixture((column + 0.5) * Size, (row + 0.5) * Size, 0, Size / 2, Size / 2);
                if (IsBlocked(column, row) && new SweptSegment(fromX, fromY, toX, toY).FirstTouch(tile, radius) is not null)
                    return true;
            }
        }

        return false;
    }

    private int Tile(double metres) => (int)Math.Floor(metres / Size);
}

/// <summary>A car began to touch something.</summary>
/// <param name="Other">Null for a wall.</param>
public readonly record struct ContactEvent(int Car, int? Other, bool AtFault);
