using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Supervisors.Runs;

/// <summary>
/// The frames that are not on disk yet. They go to the journal in batches, off the control path, and the run may be only a
/// limited number of ticks ahead of the disk. That bounds memory, and in real time also what is lost if the process is killed.
/// </summary>
internal sealed class JournalBacklog
{
    // In real time: the length of a batch, and how far the run may be ahead of the disk.
    private const double BatchSeconds = 0.05;
    public const double MaxAheadSeconds = 0.2;

    // How long a lab's ticks continue beyond that limit, with the cars braked.
    private const double MaxBrakedSeconds = 10;

    // In lockstep: states per batch, and how many batches may wait to be stored. That many let a short run finish without
    // waiting for the journal to start up.
    private const int BatchStates = 20_000;
    private const int MaxBatchesAhead = 32;

    private readonly ImmutableArray<Frame>.Builder _batch = ImmutableArray.CreateBuilder<Frame>();
    private readonly int _batchTicks;
    private readonly int _maxTicksAhead;
    private readonly int _maxBrakedTicks;
    private int? _committedFrames;

    /// <param name="canWait">True in simulation. Real bodies move whatever the disk does, and must still be tracked.</param>
    /// <param name="stored">The frames that the file holds already.</param>
    public JournalBacklog(Scenario scenario, bool realTime, bool canWait, int stored)
    {
        var rate = scenario.Rate;
        _batchTicks = realTime
            ? rate.TicksWithin(BatchSeconds)
            : Math.Clamp(BatchStates / scenario.Movers, 1, rate.TicksWithin(1));
        _maxTicksAhead = realTime ? rate.TicksWithin(MaxAheadSeconds) : _batchTicks * MaxBatchesAhead;
        _maxBrakedTicks = realTime && !canWait ? rate.TicksWithin(MaxBrakedSeconds) : 0;

        // In real time nothing moves until the journal has shown that it can commit.
        _committedFrames = realTime ? null : stored;
    }

    public bool IsBatchFull => _batch.Count >= _batchTicks;

    public bool HasRoomFor(int tick) => tick < _committedFrames + _maxTicksAhead + _maxBrakedTicks;

    public bool IsBehind(int tick) => _maxBrakedTicks > 0 && tick >= _committedFrames + _maxTicksAhead;

    public void Add(Frame frame) => _batch.Add(frame);

    public ImmutableArray<Frame> TakeBatch() => _batch.DrainToImmutable();

    public void Commit(int frames) => _committedFrames = frames;
}
