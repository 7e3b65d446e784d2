using SwarmActors.Core.Labs;

namespace SwarmActors.Gateways.Radio;

/// <summary>
/// Decides what goes on the line next. It holds one command for each car, the newest, and lets a packet out only when the
/// last has left, so nothing ever queues in a driver where a stop could not overtake it. Times are seconds.
/// </summary>
internal sealed class TransmitScheduler(
    RadioSpec radio,
    ImmutableArray<LabCar> cars,
    RadioBudget budget,
    RadioFraming radioFraming
)
{
    // A thread cannot be woken more finely than this, so a packet may be handed over this early, to keep the line full.
    private const double Early = 0.001;

    private readonly Slot[] _slots = [.. cars.Select(car => new Slot(car))];
    private double _freeAt;
    private double _askAt;
    private int _asked;

    /// <summary>When there will next be something to send.</summary>
    public double NextAt => Math.Max(_freeAt - Early, Array.Exists(_slots, slot => slot.Waiting is not null) ? 0 : PollAt);

    // A car that is being driven is asked how it is with its next command. Any other is sent a stop to ask it with.
    private double PollAt => Math.Max(_askAt, _slots[_asked].IsDriving ? _slots[_asked].SentAt + radio.Timeout : 0);

    /// <param name="readAt">When the poses were read that the command follows from.</param>
    public void Post(int car, CarFrame frame, double readAt)
    {
        _slots[car].Waiting = frame;
        _slots[car].Expires = readAt + budget.Shelf;
    }

    public void StopAll()
    {
        foreach (var slot in _slots)
            slot.Waiting = slot.Stop;
    }

    /// <summary>The bytes to write now, if any.</summary>
    /// <param name="asking">Is told of a frame that asks its car for an answer.</param>
    public byte[]? Take(double now, Action<int, CarFrame> asking)
    {
        if (now < NextAt)
            return null;

        // A command that is too old for the guard's sums is not sent.
        foreach (var slot in _slots.Where(slot => now > slot.Expires && slot.Waiting?.Kind is not (null or FrameKind.Stop)))
            slot.Waiting = slot.Stop;

        var due = now >= _askAt ? _slots[_asked] : null;
        if (now >= PollAt)
            due?.Waiting ??= due.Stop;

        if (
            radio.ReachesAll
            && _slots.Count(slot => slot.IsUrgent) > budget.PerPacket
            && _slots.All(slot => slot.Waiting?.Kind == FrameKind.Stop)
        )
        {
            Array.ForEach(_slots, slot => slot.IsDriving = false);
            return Send(
                [new CarFrame(CarFrame.Everyone, FrameKind.Stop) { Lamp = _slots[0].Waiting?.Lamp == true }],
                to: null,
                now
            );
        }

        var chosen = _slots
            .Where(slot => slot.Waiting is not null)
            .OrderBy(slot => (!slot.IsUrgent, slot.SentAt))
            .Take(budget.PerPacket)
            .ToList();
        var frames = chosen.ConvertAll(slot => slot.Release(now) with { WantsAnswer = slot == due });
        if (frames.Find(frame => frame.WantsAnswer) is { WantsAnswer: true } question)
        {
            asking(_asked, question);
            _asked = (_asked + 1) % _slots.Length;
            _askAt = now + RadioBudget.AskEvery;
        }

        return Send(frames, radio.Broadcast ? null : chosen[0].Car, now);
    }

    private byte[] Send(List<CarFrame> frames, LabCar? to, double now)
    {
        var bytes = radioFraming.Wrap(frames, to);
        _freeAt = Math.Max(now, _freeAt) + budget.Occupies(bytes.Length, frames.Count);
        return bytes;
    }

    private sealed class Slot(LabCar car)
    {
        private int _sequence;

        public LabCar Car => car;

        public CarFrame Stop => new(car.Address, FrameKind.Stop);

        public CarFrame? Waiting { get; set; }

        public double Expires { get; set; }

        public double SentAt { get; private set; } = double.NegativeInfinity;

        /// <summary>Whether the last thing that it was sent was not a stop.</summary>
        public bool IsDriving { get; set; }

        public bool IsUrgent => IsDriving && Waiting?.Kind == FrameKind.Stop;

        public CarFrame Release(double now)
        {
            var frame = (Waiting ?? Stop) with { Sequence = _sequence = (_sequence + 1) % CarFrame.Sequences };
            Waiting = null;
            SentAt = now;
            IsDriving = frame.Kind != FrameKind.Stop;
            return frame;
        }
    }
}
