namespace SwarmActors.Core.Threads;

/// <summary>
/// A parallel loop over blocks of body ids. Each core starts with its own partition of the blocks and only then steals from the
/// others, so from tick to tick it mostly gets the bodies that are already in its cache. <c>Parallel.For</c> does not.
/// </summary>
internal sealed class ParallelBlocks
{
    public const int BlockSize = 64;

    /// <summary>Counters that different cores write stand this many ints apart, which is two cache lines.</summary>
    public const int CounterStride = 32;

    private readonly int _partitions;
    private readonly int[] _taken;

    public ParallelBlocks(int bodies)
    {
        Blocks = (bodies + BlockSize - 1) / BlockSize;
        _partitions = Math.Clamp(Blocks / 2, 1, Environment.ProcessorCount);
        _taken = new int[(_partitions + 1) * CounterStride];
    }

    public int Blocks { get; }

    /// <summary>
    /// Calls <paramref name="work"/> with the first id of each block and the one after its last. It returns when all are done,
    /// and never waits for a thread to wake: whatever no helper has taken, the caller does.
    /// </summary>
    public static void For(int bodies, Action<int, int> work)
    {
        if (bodies <= 2 * BlockSize)
            work(0, bodies);
        else
            new Job(bodies, work).Run();
    }

    /// <summary>Blocks that no other thread gets, for as long as there are any.</summary>
    public IEnumerable<int> Take()
    {
        var own = Thread.GetCurrentProcessorId() % _partitions;
        for (var turn = 0; turn < _partitions; turn++)
        {
            var partition = (own + turn) % _partitions;
            var first = Blocks * partition / _partitions;
            var end = Blocks * (partition + 1) / _partitions;
            for (int block; (block = first + Interlocked.Increment(ref _taken[(partition + 1) * CounterStride]) - 1) < end;)
                yield return block;
        }
    }

    private sealed class Job(int bodies, Action<int, int> work) : IThreadPoolWorkItem
    {
        private readonly ParallelBlocks _parallelBlocks = new(bodies);
        private int _done;
        private Exception? _failure;

        public void Run()
        {
            for (var helper = 1; helper < _parallelBlocks._partitions; helper++)
                ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);

            Execute();
            for (var wait = default(SpinWait); Volatile.Read(ref _done) < _parallelBlocks.Blocks;)
                wait.SpinOnce(sleep1Threshold: -1);

            if (_failure is not null)
                System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(_failure);
        }

        public void Execute()
        {
            var done = 0;
            foreach (var block in _parallelBlocks.Take())
            {
                try
                {
                    work(block * BlockSize, Math.Min(bodies, (block + 1) * BlockSize));
                }
                catch (Exception error)
                {
                    // On a helper's thread it would end the process. It is the caller's, whose supervisor knows what to do.
                    _failure = error;
                }

                done++;
            }

            Interlocked.Add(ref _done, done);
        }
    }
}
