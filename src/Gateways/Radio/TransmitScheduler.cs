using SwarmActors.Core.Labs;

namespace SwarmActors.Gateways.Radio;

/// <summary>
/// Decides which packet is written next. It keeps only the newest command for each car, and writes a packet only when the
/// previous one has left. So nothing queues in a driver, where a stop could not overtake it. Times are seconds.
/// </summary>
internal sealed class TransmitScheduler(
    RadioSpec radio,
    ImmutableArray<LabCar> cars,
    RadioBudget budget,
    RadioFraming radioFraming
)
{
    // A thread cannot be woken more finely than this, so a packet may be handed over this early, to keep the line full.
    private const double WriteAhead = 0.001;

    private readonly Slot[] _slots = [.. cars.Select(car => new Slot(car))];

    // With onboard cars, frames go in rounds: a broadcast of the poses, and then one command for each car.
    private Queue<CarFrame> _broadcast = [];
    private Func<List<CarFrame>>? _nextBroadcast;
    private int _commandsOwed;
    private double _roundEndsAt;

    private double _lineFreeAt;
    private double _nextPollAt;
    private int _nextToPoll;

    /// <summary>When there will next be something to send.</summary>
    public double NextAt =>
        Math.Max(
            _lineFreeAt - WriteAhead,
            _broadcast.Count > 0 || IsStopDue ? 0 : Math.Max(CommandAt, _commandsOwed > 0 ? 0 : _roundEndsAt)
        );

    private double CommandAt => Array.Exists(_slots, slot => slot.Pending is not null) ? 0 : PollAt;

    private bool IsStopDue => Array.Exists(_slots, slot => slot.IsUrgent);

    // A driving car is polled with its next command. Any other car is polled with a stop command.
    private double PollAt =>
        Math.Max(_nextPollAt, _slots[_nextToPoll].IsDriving ? _slots[_nextToPoll].SentAt + radio.Timeout : 0);

    /// <param name="readAt">When the poses were read from which the command was computed.</param>
    public void SetCommand(int car, CarFrame frame, double readAt)
    {
        _slots[car].Pending = frame;
        _slots[car].Expires = readAt + budget.Shelf;
    }

    /// <param name="frames">Is called when the next round begins.</param>
    public void SetBroadcast(Func<List<CarFrame>> frames) => _nextBroadcast = frames;

    /// <summary>The tick of the limits that a car was last sent with a sequence number.</summary>
    public int TickOf(int car, int sequence) => _slots[car].Ticks[sequence];

    public void StopAll()
    {
        (_broadcast, _nextBroadcast, _commandsOwed, _roundEndsAt) = ([], null, 0, 0);
        foreach (var slot in _slots)
            slot.Pending = slot.Stop;
    }

    /// <summary>The bytes to write now, if any.</summary>
    /// <param name="onPoll">Called with a frame that polls its car for an answer.</param>
    public byte[]? Take(double now, Action<int, CarFrame> onPoll)
    {
        if (now < NextAt)
            return null;

        // A command that is older than the guard allows for is replaced by a stop.
        foreach (var slot in _slots.Where(slot => now > slot.Expires && slot.Pending?.Kind is not (null or FrameKind.Stop)))
            slot.Pending = slot.Stop;

        var toPoll = now >= _nextPollAt ? _slots[_nextToPoll] : null;
        if (now >= PollAt)
            toPoll?.Pending ??= toPoll.Stop;

        if (
            radio.ReachesAll
            && _slots.Count(slot => slot.IsUrgent) > budget.PerPacket
            && _slots.All(slot => slot.Pending?.Kind == FrameKind.Stop)
        )
        {
            Array.ForEach(_slots, slot => slot.IsDriving = false);
            return Send(
                [new CarFrame(CarFrame.Everyone, FrameKind.Stop) { Lamp = _slots[0].Pending?.Lamp == true }],
                to: null,
                now
            );
        }

        var frames = TakeBroadcast(now);
        var room = budget.PerPacket - frames.Count;
        var chosen = _slots
            .Where(slot => slot.Pending is not null)
            .OrderBy(slot => (!slot.IsUrgent, slot.SentAt))
            .Take(_commandsOwed > 0 && !IsStopDue ? Math.Min(room, _commandsOwed) : room)
            .ToList();
        _commandsOwed = Math.Max(0, _commandsOwed - chosen.Count);
        frames.AddRange(chosen.Select(slot => slot.TakeFrame(now) with { WantsAnswer = slot == toPoll }));
        if (frames.Find(frame => frame.WantsAnswer) is { WantsAnswer: true } poll)
        {
            onPoll(_nextToPoll, poll);
            _nextToPoll = (_nextToPoll + 1) % _slots.Length;
            _nextPollAt = now + RadioBudget.AskEvery;
        }

        return Send(frames, radio.Broadcast ? null : chosen[0].Car, now);
    }

    // A stop goes before any broadcast.
    private List<CarFrame> TakeBroadcast(double now)
    {
        if (now >= _roundEndsAt && _commandsOwed == 0 && _broadcast.Count == 0 && _nextBroadcast is { } next)
            (_broadcast, _nextBroadcast, _commandsOwed, _roundEndsAt) = (new(next()), null, _slots.Length, now + budget.Round);

        return
        [
            .. Enumerable
                .Range(0, IsStopDue ? 0 : Math.Min(_broadcast.Count, budget.PerPacket))
                .Select(_ => _broadcast.Dequeue()),
        ];
    }

    private byte[] Send(List<CarFrame> frames, LabCar? to, double now)
    {
        var bytes = radioFraming.Wrap(frames, to);
        _lineFreeAt = Math.Max(now, _lineFreeAt) + budget.Occupies(bytes.Length, frames.Count);
        return bytes;
    }

    private sealed class Slot(LabCar car)
    {
        private int _sequence;

        public LabCar Car => car;

        public CarFrame Stop => new(car.Address, FrameKind.Stop);

        /// <summary>Of the frames that were sent, by sequence number.</summary>
        public int[] Ticks { get; } = new int[CarFrame.Sequences];

        public CarFrame? Pending { get; set; }

        public double Expires { get; set; }

        public double SentAt { get; private set; } = double.NegativeInfinity;

        /// <summary>Whether the last frame sent to the car was a drive command.</summary>
        public bool IsDriving { get; set; }

        public bool IsUrgent => IsDriving && Pending?.Kind == FrameKind.Stop;

        public CarFrame TakeFrame(double now)
        {
            var frame = (Pending ?? Stop) with { Sequence = _sequence = (_sequence + 1) % CarFrame.Sequences };
            Pending = null;
            Ticks[_sequence] = frame.Tick;
            SentAt = now;
            IsDriving = frame.Kind != FrameKind.Stop;
            return frame;
        }
    }
}
