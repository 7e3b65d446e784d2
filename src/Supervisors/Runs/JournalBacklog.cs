using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Supervisors.Runs;

/// <summary>
/// The frames that are not on disk yet. They go to the journal in batches, off the control path, and the run may get only
/// so far ahead of it. That bounds memory, and in real time also what a kill can take.
/// </summary>
internal sealed class JournalBacklog
{
    // Seconds, in real time.
    private const double BatchSeconds = 0.05;
    public const double MostAheadSeconds = 0.2;

    // Seconds for which a lab's ticks go on beyond that, with the cars braked.
    private const double MostHeldSeconds = 10;

    // In lockstep: states per batch, and batches ahead. A short run is over before the journal has started.
    private const int BatchStates = 20_000;
    private const int MostBatchesAhead = 32;

    private readonly ImmutableArray<Frame>.Builder _batch = ImmutableArray.CreateBuilder<Frame>();
    private readonly int _batchTicks;
    private readonly int _mostAhead;
    private readonly int _mostHeld;
    private int? _committed;

    /// <param name="canWait">True in simulation. Real bodies move whatever the disk does, and must still be tracked.</param>
    /// <param name="stored">The frames that the file holds already.</param>
    public JournalBacklog(Scenario scenario, bool realTime, bool canWait, int stored)
    {
        var rate = scenario.Rate;
        _batchTicks = realTime
            ? rate.TicksWithin(BatchSeconds)
            : Math.Clamp(BatchStates / scenario.Movers, 1, rate.TicksWithin(1));
        _mostAhead = realTime ? rate.TicksWithin(MostAheadSeconds) : _batchTicks * MostBatchesAhead;
        _mostHeld = realTime && !canWait ? rate.TicksWithin(MostHeldSeconds) : 0;

        // In real time nothing moves until the journal has shown that it can commit.
        _committed = realTime ? null : stored;
    }

    public bool IsBatchFull => _batch.Count >= _batchTicks;

    public bool HasRoomFor(int tick) => tick < _committed + _mostAhead + _mostHeld;

    public bool IsBehind(int tick) => _mostHeld > 0 && tick >= _committed + _mostAhead;

    public void Add(Frame frame) => _batch.Add(frame);

    public ImmutableArray<Frame> TakeBatch() => _batch.DrainToImmutable();

    public void Commit(int frames) => _committed = frames;
}
