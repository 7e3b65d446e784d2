using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Formations;

/// <summary>
/// The announced positions of a car and its peers, in id order. Sorts are stable, so a tie goes to the lower id.
/// </summary>
internal sealed class PeerGroup
{
    private readonly List<Vec2> _positions = [];

    public int Count => _positions.Count;

    /// <summary>This car's index.</summary>
    public int OwnIndex { get; private set; }

    public Vec2 OwnPosition => _positions[OwnIndex];

    public Vec2 Centroid { get; private set; }

    public IEnumerable<int> Members => Enumerable.Range(0, Count);

    /// <summary>From this car to each peer, nearest first.</summary>
    public IEnumerable<Vec2> ToPeers =>
        Members
            .Where(member => member != OwnIndex)
            .Select(peer => this[peer] - OwnPosition)
            .OrderBy(offset => offset.LengthSquared);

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

    /// <summary>The members in order along a direction.</summary>
    public List<int> Along(Vec2 axis) => [.. Members.OrderBy(member => this[member].Dot(axis))];
}
