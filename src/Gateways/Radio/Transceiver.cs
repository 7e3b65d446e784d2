using SwarmActors.Core.Labs;

namespace SwarmActors.Gateways.Radio;

/// <summary>The host's end of the radio, without a port or a thread: what to write, and what came of it. Times are seconds.</summary>
internal sealed class Transceiver
{
    private readonly RadioFraming _radioFraming;
    private ISerialLine? _line;

    public Transceiver(RadioSpec radio, ImmutableArray<LabCar> cars, RadioBudget budget)
    {
        _radioFraming = new RadioFraming(radio);
        Outbox = new TransmitScheduler(radio, cars, budget, _radioFraming);
        CarLinkMonitor = new CarLinkMonitor(cars);
    }

    public TransmitScheduler Outbox { get; }

    public CarLinkMonitor CarLinkMonitor { get; }

    /// <summary>Why the radio is lost, until a car answers again.</summary>
    public string? Failure { get; set; }

    /// <summary>When a car last answered, or the line was attached.</summary>
    public double HeardAt { get; private set; }

    /// <summary>False once a write has failed. Nothing more is written to that line.</summary>
    public bool IsAttached => _line is not null;

    public IEnumerable<string> Outages => Failure is null ? CarLinkMonitor.Outages : [Failure];

    public void Attach(ISerialLine? line, double now)
    {
        _line = line;
        HeardAt = now;
    }

    public void Receive(ReadOnlySpan<byte> bytes, double now) =>
        _radioFraming.Unwrap(bytes, frame =>
            (HeardAt, Failure) = CarLinkMonitor.Heard(frame, now) ? (now, null) : (HeardAt, Failure)
        );

    /// <summary>Writes whatever is due.</summary>
    public void Transmit(double now)
    {
        try
        {
            while (
                _line is not null && Outbox.Take(now, (car, question) => CarLinkMonitor.Asked(car, question, now)) is { } bytes
            )
            {
                _line.Write(bytes);
            }
        }
        catch (IOException)
        {
            _line = null;
        }
    }
}
