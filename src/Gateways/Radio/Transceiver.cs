using SwarmActors.Core.Labs;

namespace SwarmActors.Gateways.Radio;

/// <summary>
/// The host's end of the radio, without a port or a thread. It writes the scheduled packets and tracks the cars' answers. Times
/// are seconds.
/// </summary>
internal sealed class Transceiver
{
    // Polls in a row that a car may leave unanswered before its network address is taken to have changed.
    private const int PollsUntilLookUp = 3;

    private readonly RadioFraming _radioFraming;
    private readonly ImmutableArray<LabCar> _cars;
    private ISerialLine? _line;

    public Transceiver(RadioSpec radio, ImmutableArray<LabCar> cars, RadioBudget budget)
    {
        _cars = cars;
        _radioFraming = new RadioFraming(radio);
        Scheduler = new TransmitScheduler(radio, cars, budget, _radioFraming);
        CarLinkMonitor = new CarLinkMonitor(cars);
    }

    public TransmitScheduler Scheduler { get; }

    public CarLinkMonitor CarLinkMonitor { get; }

    /// <summary>Is given each report of a car's choice or ranges, and for a choice the tick of its limits.</summary>
    public Action<LabCar, CarFrame>? OnReport { get; set; }

    /// <summary>Why the radio is lost, until a car answers again.</summary>
    public string? Failure { get; set; }

    /// <summary>When a car last answered, or the line was attached.</summary>
    public double LastAnswerAt { get; private set; }

    /// <summary>False once a write has failed. Nothing more is written to that line.</summary>
    public bool IsAttached => _line is not null;

    public IEnumerable<string> Outages => Failure is null ? CarLinkMonitor.Outages : [Failure];

    public void Attach(ISerialLine? line, double now)
    {
        _line = line;
        LastAnswerAt = now;
    }

    public void Receive(ReadOnlySpan<byte> bytes, double now) => _radioFraming.Unwrap(bytes, frame =>
        {
            if (
                frame.Kind is FrameKind.Choice or FrameKind.Ranges
                && _cars.FirstOrDefault(car => car.Address == frame.Address) is { } sender
            )
            {
                OnReport?.Invoke(sender, frame with { Tick = Scheduler.TickOf(_cars.IndexOf(sender), frame.Sequence) });
            }

            if (!CarLinkMonitor.TryRecordAnswer(frame, now))
                return;
            LastAnswerAt = now;
            Failure = null;
        });

    /// <summary>Writes whatever is due.</summary>
    public void Transmit(double now)
    {
        try
        {
            while (_line is not null && Scheduler.Take(now, (car, poll) => RecordPoll(car, poll, now)) is { } bytes)
            {
                _line.Write(bytes);
            }
        }
        catch (IOException)
        {
            _line = null;
        }
    }

    private void RecordPoll(int car, CarFrame poll, double now)
    {
        CarLinkMonitor.RecordPoll(car, poll, now);
        if (CarLinkMonitor.Contacts[car] is { Unanswered: > PollsUntilLookUp } silent)
            _radioFraming.ForgetAddressOf(silent.Car);
    }
}
