using System.Numerics;

namespace SwarmActors.Core.Geometry;

/// <summary>
/// Discs sorted by the square cell that they are in, row by row, so that a search reads a few unbroken stretches of memory.
/// The floor is folded onto about as many cells as there are discs, so one that strays far off costs nothing.
/// </summary>
internal sealed class SortedGrid(ImmutableArray<double> radii)
{
    private readonly int _across = AcrossFor(radii.Length);
    private readonly Disc[] _discs = new Disc[radii.Length];

    // Where each cell's discs begin. One more cell, the last, has those that are wider than a cell, such as a long desk: they
    // are near everything, so they cannot widen every search.
    private readonly int[] _starts = new int[AcrossFor(radii.Length) * AcrossFor(radii.Length) + 3];
    private double _perMetre;
    private double _largestFiled;

    private int Wide => _across * _across;

    public void File(ReadOnlySpan<Vec2> centres, double cellSize)
    {
        _perMetre = 1 / cellSize;
        _largestFiled = 0;
        Array.Clear(_starts);
        for (var id = 0; id < centres.Length; id++)
        {
            _starts[CellOf(centres[id], radii[id]) + 2]++;
            _largestFiled = radii[id] * _perMetre > 1 ? _largestFiled : Math.Max(_largestFiled, radii[id]);
        }

        for (var cell = 1; cell < _starts.Length; cell++)
            _starts[cell] += _starts[cell - 1];

        for (var id = 0; id < centres.Length; id++)
            _discs[_starts[CellOf(centres[id], radii[id]) + 1]++] = new Disc(centres[id], radii[id], id);
    }

    /// <summary>Lists the discs that come within <paramref name="reach"/> of a point, and gives how many do and how many were tried.</summary>
    /// <param name="found">With room for one more than all of them.</param>
    public (int Count, int Examined) Find(Vec2 point, double reach, int except, Span<int> found)
    {
        var search = new Search(point, reach, except, found);
        var span = reach + _largestFiled;
        if (!(2 * span * _perMetre + 2 < _across))
        {
            search.Among(_discs);
            return (search.Count, search.Examined);
        }

        var left = Fold(point.X - span);
        var right = Fold(point.X + span);
        var bottom = Fold(point.Y - span);
        for (var rows = (Fold(point.Y + span) - bottom) & (_across - 1); rows >= 0; rows--)
        {
            var row = ((bottom + rows) & (_across - 1)) * _across;
            search.Among(Cells(row + left, row + (right < left ? _across - 1 : right)));
            if (right < left)
                search.Among(Cells(row, row + right));
        }

        search.Among(Cells(Wide, Wide));
        return (search.Count, search.Examined);
    }

    private static int AcrossFor(int discs) => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Sqrt(discs) + 1);

    private ReadOnlySpan<Disc> Cells(int first, int last) => _discs.AsSpan(_starts[first].._starts[last + 1]);

    private int CellOf(Vec2 centre, double radius) => radius * _perMetre > 1 ? Wide : Fold(centre.Y) * _across + Fold(centre.X);

    private int Fold(double coordinate) => (int)((long)Math.Floor(coordinate * _perMetre) & (_across - 1));

    private readonly record struct Disc(Vec2 Centre, double Radius, int Id);

    private ref struct Search(Vec2 point, double reach, int except, Span<int> found)
    {
        private readonly Span<int> _found = found;

        public int Count { get; private set; }

        public int Examined { get; private set; }

        // Those that are kept move to the front, without a branch for the processor to guess at.
        public void Among(ReadOnlySpan<Disc> discs)
        {
            var count = Count;
            foreach (ref readonly var disc in discs)
            {
                var limit = reach + disc.Radius;
                _found[count] = disc.Id;
                count += disc.Id != except & (disc.Centre - point).LengthSquared <= limit * limit ? 1 : 0;
            }

            Count = count;
            Examined += discs.Length;
        }
    }
}
