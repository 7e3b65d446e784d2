using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Formations;

/// <summary>
/// The announced positions of a car and its peers, in id order. Sorts are stable, so a tie goes to the lower id.
/// </summary>
internal sealed class PeerGroup
{
    private readonly List<Vec2> _positions = [];
    private int[] _order = [];
    private double[] _keys = [];

    public int Count => _positions.Count;

    /// <summary>This car's index.</summary>
    public int OwnIndex { get; private set; }

    public Vec2 OwnPosition => _positions[OwnIndex];

    public Vec2 Centroid { get; private set; }

    public IEnumerable<int> Members => Enumerable.Range(0, Count);

    public Vec2 this[int member] => _positions[member];

    public void Gather(int id, in Situation situation)
    {
        _positions.Clear();
        OwnIndex = 0;
        foreach (ref readonly var other in situation.Neighbours)
        {
            if (!other.IsPeer)
                continue;

            _positions.Add(other.Position);
            OwnIndex += other.Id < id ? 1 : 0;
        }

        _positions.Insert(OwnIndex, situation.Announced);
        Centroid = _positions.Aggregate((sum, position) => sum + position) / Count;
    }

    /// <summary>From this car to a member.</summary>
    public Vec2 OffsetTo(int member) => this[member] - OwnPosition;

    /// <summary>The members in order along a direction.</summary>
    public ReadOnlySpan<int> Along(Vec2 axis) => SortedBy(member => this[member].Dot(axis));

    /// <summary>The other members, nearest first.</summary>
    public ReadOnlySpan<int> PeersByDistance() =>
        SortedBy(member => member == OwnIndex ? -1 : OffsetTo(member).LengthSquared)[1..];

    /// <summary>The members in order of a key. The result is valid until the next sort.</summary>
    public ReadOnlySpan<int> SortedBy(Func<int, double> keyOf)
    {
        if (_order.Length != Count)
        {
            _order = [.. Members];
            _keys = new double[Count];
        }

        for (var member = 0; member < Count; member++)
            _keys[member] = keyOf(member);

        // An insertion sort, since the order of the tick before is nearly right.
        for (var next = 1; next < Count; next++)
        {
            for (var at = next; at > 0 && ComesBefore(_order[at], _order[at - 1]); at--)
                (_order[at], _order[at - 1]) = (_order[at - 1], _order[at]);
        }

        return _order;
    }

    /// <summary>A member's key in the last sort.</summary>
    public double KeyOf(int member) => _keys[member];

    private bool ComesBefore(int member, int other) =>
        _keys[member] < _keys[other] || (_keys[member] == _keys[other] && member < other);
}
