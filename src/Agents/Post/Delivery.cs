using Akka.Actor;
using SwarmActors.Core.Threads;

namespace SwarmActors.Agents.Post;

/// <summary>
/// Takes one bulletin to its cars, on the pool's threads, and says when the last has answered. Every thread that joins in
/// first calls for one more, and takes one car at a time, so a car that is slow or hangs holds up no other.
/// </summary>
/// <param name="dueAt">For each car, the tick of the bulletin that it is to get.</param>
internal sealed class Delivery(Bulletin bulletin, IActorRef[] cars, int[] dueAt, IActorRef asker) : IThreadPoolWorkItem
{
    // How many cars ahead each is called from memory, and about what Akka keeps for one: its reference, cell and mailbox.
    private const int Ahead = 2;
    private const int CellBytes = 448;

    private readonly Lanes _lanes = new(dueAt.Length);

    // For each block: how many of its cars have been called on, and how many owe an answer.
    private readonly int[] _counts = new int[(dueAt.Length / Lanes.Block + 2) * Lanes.Apart];
    private int _blocksOwing;
    private volatile bool _isHandedOut;

    public bool IsEmpty => _blocksOwing == 0;

    /// <summary>Only before the <see cref="Start"/>.</summary>
    public void Add(int car)
    {
        dueAt[car] = bulletin.Tick;
        _blocksOwing += Owing(car / Lanes.Block)++ == 0 ? 1 : 0;
    }

    // Behind all that waits in the common queue. A run that kept to one thread's own would never let that be done.
    public void Start() => ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);

    public void Count(int car)
    {
        if (Interlocked.Decrement(ref Owing(car / Lanes.Block)) == 0 && Interlocked.Decrement(ref _blocksOwing) == 0)
            asker.Tell(new AllAnswered(bulletin.Tick), ActorRefs.NoSender);
    }

    void IThreadPoolWorkItem.Execute()
    {
        if (_isHandedOut)
            return;

        ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        foreach (var block in _lanes.Take())
            CallOn(block);

        // Another thread may be stuck in one of its blocks.
        for (var block = 0; block < _lanes.Blocks; block++)
            CallOn(block);

        _isHandedOut = true;
    }

    private ref int Owing(int block) => ref _counts[(block + 1) * Lanes.Apart + 1];

    private void CallOn(int block)
    {
        ref var called = ref _counts[(block + 1) * Lanes.Apart];
        var first = block * Lanes.Block;
        var count = Math.Min(Lanes.Block, dueAt.Length - block * Lanes.Block);
        for (int next; Volatile.Read(ref called) < count && (next = Interlocked.Increment(ref called) - 1) < count; )
        {
            for (var ahead = next == 0 ? 0 : next + Ahead; ahead <= next + Ahead && ahead < count; ahead++)
            {
                Cache.Expect(cars[first + ahead], CellBytes);
                bulletin.Answers.Expect(first + ahead);
            }

            if (dueAt[first + next] == bulletin.Tick)
                Doorstep.Tell(cars[first + next], bulletin);
        }
    }
}
