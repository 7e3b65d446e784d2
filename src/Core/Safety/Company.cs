namespace SwarmActors.Core.Safety;

/// <summary>For each car of a block in turn, two lists of ids: the bodies in its sight, and those of them that are close.</summary>
internal sealed class Company
{
    private readonly List<(int Start, int InSight, int Close)> _cars = [];
    private int[] _ids = [];
    private int _used;

    public void Clear()
    {
        _cars.Clear();
        _used = 0;
    }

    /// <summary>Where to write the next car's lists, one after the other.</summary>
    public Span<int> Room(int length)
    {
        if (_used + length > _ids.Length)
            Array.Resize(ref _ids, 2 * (_used + length));

        return _ids.AsSpan(_used, length);
    }

    public void Add(int inSight, int close)
    {
        _cars.Add((_used, inSight, close));
        _used += inSight + close;
    }

    public ReadOnlySpan<int> InSightOf(int car) => _ids.AsSpan(_cars[car].Start, _cars[car].InSight);

    public ReadOnlySpan<int> CloseTo(int car) => _ids.AsSpan(_cars[car].Start + _cars[car].InSight, _cars[car].Close);
}
