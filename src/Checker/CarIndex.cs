namespace SwarmActors.Checker;

/// <summary>
/// A spatial index: the cars sorted by grid cell, row by row, so that a few binary searches find those near a point.
/// </summary>
internal sealed class CarIndex(int cars)
{
    private readonly int[] _order = [.. Enumerable.Range(0, cars)];
    private readonly long[] _keys = new long[cars];
    private double _cellsPerMetre;

    public void Sort(ReadOnlySpan<BodySample> samples, double cellSize)
    {
        _cellsPerMetre = 1 / cellSize;
        for (var i = 0; i < _order.Length; i++)
            _keys[i] = Key(Cell(samples[_order[i]].Y), Cell(samples[_order[i]].X));
        Array.Sort(_keys, _order);
    }

    /// <summary>
    /// Lists every pair of cars whose centres are within a cell's size of each other, and some others. Each car is paired with
    /// the later cars in its own and the next cell, and with those in the three cells above. Both index ranges only advance.
    /// </summary>
    public void FindPairs(List<(int, int)> found)
    {
        found.Clear();
        for (int i = 0, above = 0; i < _keys.Length; i++)
        {
            for (var j = i + 1; j < _keys.Length && _keys[j] <= _keys[i] + Key(0, 1); j++)
                found.Add((_order[i], _order[j]));

            while (above < _keys.Length && _keys[above] < _keys[i] + Key(1, -1))
                above++;
            for (var j = above; j < _keys.Length && _keys[j] <= _keys[i] + Key(1, 1); j++)
                found.Add((_order[i], _order[j]));
        }
    }

    /// <summary>Lists every car whose centre is within <paramref name="reach"/> of the point, and some others.</summary>
    public void Find(double x, double y, double reach, List<int> found)
    {
        found.Clear();
        for (var row = Cell(y - reach); row <= Cell(y + reach); row++)
        {
            var last = Key(row, Cell(x + reach));

            // Keys are even, so a search for an odd key never matches, and always returns the index of the next key.
            for (var i = ~_keys.AsSpan().BinarySearch(Key(row, Cell(x - reach)) - 1); i < _keys.Length && _keys[i] <= last; i++)
                found.Add(_order[i]);
        }
    }

    private static long Key(int row, int column) => ((long)row << 32) + 2L * column;

    private int Cell(double coordinate) => (int)Math.Floor(coordinate * _cellsPerMetre);
}
