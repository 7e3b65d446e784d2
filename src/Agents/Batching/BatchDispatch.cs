using Akka.Actor;
using SwarmActors.Core.Threads;

namespace SwarmActors.Agents.Batching;

/// <summary>
/// Sends one batch request to its cars, on the pool's threads, and tells the neighbourhood when the last has answered. Every thread that joins in
/// first queues work for one more, and takes one car at a time, so a car that is slow or hangs holds up no other.
/// </summary>
/// <param name="dueAt">For each car, the tick of the request that it is to get.</param>
internal sealed class BatchDispatch(BatchRequest batchRequest, IActorRef[] cars, int[] dueAt, IActorRef neighbourhood)
    : IThreadPoolWorkItem
{
    // How many cars ahead each is prefetched, and about what Akka keeps for one: its reference, cell and mailbox.
    private const int PrefetchAhead = 2;
    private const int CellBytes = 448;

    private readonly ParallelBlocks _parallelBlocks = new(dueAt.Length);

    // For each block: how many of its cars have been sent the request, and how many have not answered.
    private readonly int[] _counts = new int[(dueAt.Length / ParallelBlocks.BlockSize + 2) * ParallelBlocks.CounterStride];
    private int _blocksOutstanding;
    private volatile bool _isAllSent;

    public bool IsEmpty => _blocksOutstanding == 0;

    /// <summary>Only before the <see cref="Start"/>.</summary>
    public void Add(int car)
    {
        dueAt[car] = batchRequest.Tick;
        _blocksOutstanding += Outstanding(car / ParallelBlocks.BlockSize)++ == 0 ? 1 : 0;
    }

    // On the pool's global queue. On a thread's local queue, a run would keep all other work from being done.
    public void Start() => ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);

    public void Count(int car)
    {
        if (
            Interlocked.Decrement(ref Outstanding(car / ParallelBlocks.BlockSize)) == 0
            && Interlocked.Decrement(ref _blocksOutstanding) == 0
        )
        {
            neighbourhood.Tell(new AllAnswered(batchRequest.Tick), ActorRefs.NoSender);
        }
    }

    void IThreadPoolWorkItem.Execute()
    {
        if (_isAllSent)
            return;

        ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        foreach (var block in _parallelBlocks.Take())
            DispatchBlock(block);

        // Another thread may be stuck in one of its blocks.
        for (var block = 0; block < _parallelBlocks.Blocks; block++)
            DispatchBlock(block);

        _isAllSent = true;
    }

    private ref int Outstanding(int block) => ref _counts[(block + 1) * ParallelBlocks.CounterStride + 1];

    private void DispatchBlock(int block)
    {
        ref var sent = ref _counts[(block + 1) * ParallelBlocks.CounterStride];
        var first = block * ParallelBlocks.BlockSize;
        var count = Math.Min(ParallelBlocks.BlockSize, dueAt.Length - block * ParallelBlocks.BlockSize);
        for (int next; Volatile.Read(ref sent) < count && (next = Interlocked.Increment(ref sent) - 1) < count;)
        {
            for (var ahead = next == 0 ? 0 : next + PrefetchAhead; ahead <= next + PrefetchAhead && ahead < count; ahead++)
            {
                Prefetch.Hint(cars[first + ahead], CellBytes);
                batchRequest.PrefetchFor(first + ahead);
            }

            if (dueAt[first + next] == batchRequest.Tick)
                InlineExecutor.Tell(cars[first + next], batchRequest);
        }
    }
}
