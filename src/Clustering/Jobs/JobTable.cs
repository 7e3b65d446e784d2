using SwarmActors.Clustering.Leases;

namespace SwarmActors.Clustering.Jobs;

/// <summary>
/// Decides which node runs each job. A job is leased to one node at a time, and returns to the queue when that node's term ends. Only the
/// answer to its current lease is accepted, so each job counts exactly once, whatever a lost node still sends.
/// </summary>
/// <param name="own">The gateway's node.</param>
/// <param name="hasShare">Whether that takes jobs while there are workers too.</param>
internal sealed class JobTable<TJob>(Worker own, bool hasShare)
    where TJob : class
{
    // Until a node has said how many it wants.
    private const int FirstWidth = 2;

    private readonly LinkedList<TJob> _waiting = [];
    private readonly SortedDictionary<long, (TJob Job, Worker Node)> _leases = [];
    private readonly Dictionary<string, int> _widths = [];
    private ImmutableArray<Worker> _workers = [];
    private long _lastEpoch;

    public void Add(TJob job) => _waiting.AddLast(job);

    public void SetWorkers(ImmutableArray<Worker> workers)
    {
        _workers = workers;
        foreach (var (epoch, (job, node)) in _leases.Reverse().ToList())
        {
            if (node != own && !workers.Any(worker => worker.Term == node.Term) && _leases.Remove(epoch))
                _waiting.AddFirst(job);
        }
    }

    /// <summary>The job that an answer is for, and where it ran; null if that lease has ended.</summary>
    public (TJob Job, Worker Node)? Finish(JobFinished answer)
    {
        if (!_leases.Remove(answer.Epoch, out var lease))
            return null;

        _widths[lease.Node.Name] = Math.Max(1, answer.Width);
        return lease;
    }

    /// <summary>Leases waiting jobs, each to the node that has the most room.</summary>
    public List<(long Epoch, TJob Job, Worker Node)> Assign()
    {
        var nodes = _workers.RemoveAll(worker => worker.IsLeaving);
        nodes = hasShare || nodes.IsEmpty ? nodes.Add(own) : nodes;
        List<(long, TJob, Worker)> assigned = [];
        while (_waiting.First is { Value: var job } && nodes.MaxBy(RoomOn) is { } node && RoomOn(node) > 0)
        {
            _waiting.RemoveFirst();
            _leases[++_lastEpoch] = (job, node);
            assigned.Add((_lastEpoch, job, node));
        }

        return assigned;
    }

    private int RoomOn(Worker node) =>
        _widths.GetValueOrDefault(node.Name, FirstWidth) - _leases.Values.Count(lease => lease.Node.Term == node.Term);
}
