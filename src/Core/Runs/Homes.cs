namespace SwarmActors.Core.Runs;

/// <summary>Which node of a cluster hosts each car, as a run's frames tell it.</summary>
public sealed class Homes(int cars)
{
    private readonly string?[] _nodes = new string?[cars];

    /// <summary>Times that a node's cars were taken from it.</summary>
    public int TakeOvers { get; private set; }

    /// <summary>Whether any car has had more than one home.</summary>
    public bool HaveChanged { get; private set; }

    /// <summary>In order of name; empty for a run without a cluster.</summary>
    public IEnumerable<(string Node, int Cars)> Shares =>
        _nodes.OfType<string>().Order(StringComparer.Ordinal).CountBy(node => node).Select(share => (share.Key, share.Value));

    public int CarsOn(string node) => _nodes.Count(home => home == node);

    public void Note(Frame frame)
    {
        var disruptions = frame.Notes.Circumstances.Disruptions;
        if (disruptions.IsEmpty)
            return;

        TakeOvers += disruptions.Where(noted => noted.Kind == DisruptionKind.Orphaned).DistinctBy(noted => noted.Cause).Count();
        foreach (var (car, _, node) in disruptions.Where(noted => noted.Kind == DisruptionKind.Moved))
        {
            HaveChanged = HaveChanged || (_nodes[car] ?? node) != node;
            _nodes[car] = node;
        }
    }
}
