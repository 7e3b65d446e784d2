namespace SwarmActors.Core.Geometry;

/// <summary>
/// A spatial hash that finds the discs near a point. Discs can be added between searches, unlike in the faster
/// <see cref="SortedGrid"/>. Only occupied cells take memory.
/// </summary>
public sealed class CellGrid(double cellSize)
{
    private readonly Dictionary<(int X, int Y), List<int>> _cells = [];
    private readonly List<int> _all = [];

    // Discs wider than a cell, such as a long desk. Every search returns them, so that they need not widen its radius.
    private readonly List<int> _large = [];
    private double _maxRadiusInCells;

    public void Add(int id, Vec2 centre, double radius)
    {
        _all.Add(id);
        if (radius > cellSize)
        {
            _large.Add(id);
            return;
        }

        _maxRadiusInCells = Math.Max(_maxRadiusInCells, radius);
        var key = (Cell(centre.X), Cell(centre.Y));
        if (!_cells.TryGetValue(key, out var cell))
            _cells[key] = cell = [];
        cell.Add(id);
    }

    /// <summary>Lists every disc that comes within <paramref name="reach"/> of the point, and some that do not.</summary>
    public void FindCandidates(Vec2 point, double reach, List<int> found)
    {
        found.Clear();
        reach += _maxRadiusInCells;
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
