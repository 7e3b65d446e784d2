namespace SwarmActors.Core.Runs;

/// <summary>Tracks which node of a cluster hosts each car, from a run's frames.</summary>
public sealed class Homes(int cars)
{
    private readonly string?[] _nodes = new string?[cars];

    /// <summary>Times that a node's cars were taken from it.</summary>
    public int TakeOvers { get; private set; }

    /// <summary>Whether any car has moved to another node.</summary>
    public bool HaveChanged { get; private set; }

    /// <summary>How many cars each node hosts, in order of name; empty for a run without a cluster.</summary>
    public IEnumerable<(string Node, int Cars)> Shares =>
        _nodes.OfType<string>().Order(StringComparer.Ordinal).CountBy(node => node).Select(share => (share.Key, share.Value));

    public int CarsOn(string node) => _nodes.Count(host => host == node);

    public void Note(Frame frame)
    {
        var disruptions = frame.Notes.Circumstances.Disruptions;
        if (disruptions.IsEmpty)
            return;

        TakeOvers += disruptions
            .Where(disruption => disruption.Kind == DisruptionKind.Orphaned)
            .DistinctBy(disruption => disruption.Cause)
            .Count();
        foreach (var (car, _, node) in disruptions.Where(disruption => disruption.Kind == DisruptionKind.Moved))
        {
            HaveChanged = HaveChanged || (_nodes[car] ?? node) != node;
            _nodes[car] = node;
        }
    }
}
