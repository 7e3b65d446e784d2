namespace SwarmActors.Core.Geometry;

/// <summary>
/// Finds the discs near a point without looking at the rest. They can be added between searches, which <see cref="SortedGrid"/>
/// gives up for speed. Only occupied cells take memory.
/// </summary>
public sealed class CellGrid(double cellSize)
{
    private readonly Dictionary<(int X, int Y), List<int>> _cells = [];
    private readonly List<int> _all = [];

    // Discs wider than a cell, such as a long desk. They are near everything, so they cannot widen every search.
    private readonly List<int> _large = [];
    private double _largestFiled;

    public void Add(int id, Vec2 centre, double radius)
    {
        _all.Add(id);
        if (radius > cellSize)
        {
            _large.Add(id);
            return;
        }

        _largestFiled = Math.Max(_largestFiled, radius);
        var key = (Cell(centre.X), Cell(centre.Y));
        if (!_cells.TryGetValue(key, out var cell))
            _cells[key] = cell = [];
        cell.Add(id);
    }

    /// <summary>Lists every disc that comes within <paramref name="reach"/> of the point, and some that do not.</summary>
    public void FindCandidates(Vec2 point, double reach, List<int> found)
    {
        found.Clear();
        reach += _largestFiled;
        var cellsAcross = 2 * reach / cellSize + 1;
        if (cellsAcross * cellsAcross > _all.Count)
        {
            found.AddRange(_all);
            return;
        }

        found.AddRange(_large);
        for (var y = Cell(point.Y - reach); y <= Cell(point.Y + reach); y++)
        {
            for (var x = Cell(point.X - reach); x <= Cell(point.X + reach); x++)
            {
                if (_cells.TryGetValue((x, y), out var cell))
                    found.AddRange(cell);
            }
        }
    }

    private int Cell(double coordinate) => (int)Math.Floor(coordinate / cellSize);
}
