using MessagePack;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Maps;

/// <summary>A floor of square cells, each free or blocked. All that lies beyond the grid is blocked.</summary>
/// <param name="origin">The outer corner of cell (0, 0).</param>
/// <param name="axis">The unit vector along a row. Rows are stacked to its left.</param>
/// <param name="blocked">A bit for each cell, row by row, lowest bit first.</param>
[MessagePackObject]
public sealed class GridMap(Vec2 origin, Vec2 axis, double cell, int columns, int rows, byte[] blocked)
{
    private MapWalls? _walls;

    [Key(0)]
    public Vec2 Origin => origin;

    [Key(1)]
    public Vec2 Axis => axis;

    /// <summary>Metres along a cell's side.</summary>
    [Key(2)]
    public double Cell => cell;

    [Key(3)]
    public int Columns => columns;

    [Key(4)]
    public int Rows => rows;

    [Key(5)]
    public byte[] Blocked => blocked;

    [IgnoreMember]
    public IWalls Walls => LazyInitializer.EnsureInitialized(ref _walls, () => new MapWalls(this));

    public static GridMap Of(Vec2 origin, double yaw, double cell, int columns, int rows, Func<int, int, bool> isBlocked)
    {
        var bits = new byte[(columns * rows + 7) / 8];
        for (var i = 0; i < columns * rows; i++)
            bits[i >> 3] |= (byte)(isBlocked(i % columns, i / columns) ? 1 << (i & 7) : 0);
        return new GridMap(origin, Vec2.FromAngle(yaw), cell, columns, rows, bits);
    }

    public bool IsBlocked(int column, int row) =>
        (uint)column >= columns
        || (uint)row >= rows
        || (blocked[(row * columns + column) >> 3] >> ((row * columns + column) & 7) & 1) != 0;

    /// <summary>From the room's frame to metres along and across the grid.</summary>
    public Vec2 ToGrid(Vec2 point) => (point - origin).RotateBack(axis);

    public Vec2 FromGrid(Vec2 point) => origin + point.Rotate(axis);

    /// <summary>The longest straight lines between free and blocked cells, in the grid's frame.</summary>
    public IEnumerable<Segment> Edges() =>
        Enumerable
            .Range(0, rows + 1)
            .SelectMany(row =>
                Runs(columns, column => IsBlocked(column, row) != IsBlocked(column, row - 1))
                    .Select(run => new Segment(new Vec2(run.From, row) * cell, new Vec2(run.To, row) * cell))
            )
            .Concat(
                Enumerable
                    .Range(0, columns + 1)
                    .SelectMany(column =>
                        Runs(rows, row => IsBlocked(column, row) != IsBlocked(column - 1, row))
                            .Select(run => new Segment(new Vec2(column, run.From) * cell, new Vec2(column, run.To) * cell))
                    )
            );

    /// <summary>
    /// Each range of consecutive numbers below <paramref name="count"/> for which the test holds; the end is exclusive.
    /// </summary>
    public static IEnumerable<(int From, int To)> Runs(int count, Func<int, bool> test)
    {
        for (var to = 0; to < count; to++)
        {
            var from = to;
            while (to < count && test(to))
                to++;
            if (to > from)
                yield return (from, to);
        }
    }
}
