using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Labs;

/// <summary>How often and how soon a radio can reach its cars, from the sizes of its packets and Digi's figures for the air.</summary>
public sealed class RadioBudget
{
    /// <summary>Seconds between requests for an answer. The cars are asked in turn.</summary>
    public const double AskEvery = 0.05;

    /// <summary>A car must get this many commands in one time-out, so that it rides out two that are lost.</summary>
    public const int CommandsPerTimeout = 3;

    // Eight frames fit in the smallest 802.15.4 payload, 95 bytes, and six in DigiMesh's 73.
    private const int MostPerPacket = 8;
    private const int MostPerMeshPacket = 6;

    // Seconds on the air, for a packet and for each byte of it, and the mean wait for a clear channel. The longest is twice that.
    private const double AirPerPacket = 0.544e-3;
    private const double AirPerByte = 32e-6;
    private const double Backoff = 1.2e-3;

    // Digi's measured throughput over one hop, in bytes per second. DigiMesh sends each broadcast four times.
    private const double ZigbeeThroughput = 35_000 / 8.0;
    private const double MeshThroughput = 27_000 / 8.0;
    private const int MeshRepeats = 4;

    // API mode 2 doubles 4 byte values in 256, which comes to 3% of these frames; this leaves room for an unlucky one.
    private const double Escaping = 1.08;

    // In transparent mode a radio sends after this many byte times of silence.
    private const int Packetisation = 3;

    private readonly RadioSpec _radio;
    private readonly double _meanHops;

    public RadioBudget(RadioSpec radio, IReadOnlyList<LabCar> cars, TickRate rate)
    {
        _radio = radio;
        _meanHops = cars.Average(car => car.Hops);
        PerPacket = radio.Broadcast
            ? Math.Min(cars.Count, radio.Firmware == RadioFirmware.DigiMesh ? MostPerMeshPacket : MostPerPacket)
            : 1;

        var (full, rest) = Math.DivRem(cars.Count, PerPacket);
        var overhead =
            radio.Mode == RadioMode.Transparent ? Packetisation
            : radio.Firmware != RadioFirmware.Ieee802154 ? 18
            : !radio.Broadcast && cars.Any(car => car.Serial is not null) ? 15
            : 9;
        Round = full * Slot(PerPacket) + (rest > 0 ? Slot(rest) : 0);
        Interval = Math.Max(Round, rate.Dt);
        Flight = cars.Max(car => car.Hops) * Hop(PerPacket, Air) + radio.Delay;
        AnswerHop = Hop(1, AirOnce);
        Shelf = Interval + rate.Dt;

        double Bytes(int frames) => (overhead + frames * CarFrame.Length) * (radio.Mode == RadioMode.Api2 ? Escaping : 1);

        double Hop(int frames, Func<int, double> air) => 2 * Bytes(frames) * radio.SecondsPerByte + air(frames) + Backoff;

        double Slot(int frames) => Occupies(Bytes(frames), frames);
    }

    /// <summary>The most commands that share a packet.</summary>
    public int PerPacket { get; }

    /// <summary>Seconds that it takes to send every car one command.</summary>
    public double Round { get; }

    /// <summary>Seconds between one car's commands.</summary>
    public double Interval { get; }

    /// <summary>Seconds from a packet's first byte until the furthest car has it.</summary>
    public double Flight { get; }

    /// <summary>The same for one hop of an answer, without the lab file's delay.</summary>
    public double AnswerHop { get; }

    /// <summary>Seconds from reading the poses for which a command may still be sent. After that it is thrown away.</summary>
    public double Shelf { get; }

    /// <summary>The most seconds from reading the poses until a car obeys.</summary>
    public double Delay => Shelf + Flight;

    public bool IsEnough => Interval * CommandsPerTimeout <= _radio.Timeout + 1e-9;

    /// <summary>Seconds from the start of a packet until the next may start: the line or the air, whichever is slower.</summary>
    public double Occupies(double bytes, int frames)
    {
        // Along a chain, an answer travels the hops that its question did not.
        var answers = Math.Min(0.5, AirOnce(1) * _meanHops / AskEvery);
        return Math.Max(bytes * _radio.SecondsPerByte, Air(frames) * _meanHops / (1 - answers));
    }

    public override string ToString() =>
        FormattableString.Invariant(
            $"each car gets {1 / Interval:0} commands a second, at most {Delay * 1000:0} ms after its pose was read"
        );

    private double Air(int frames) =>
        (_radio is { Firmware: RadioFirmware.DigiMesh, Broadcast: true } ? MeshRepeats : 1) * AirOnce(frames);

    private double AirOnce(int frames)
    {
        var perByte = _radio.Firmware switch
        {
            RadioFirmware.Zigbee => 1 / ZigbeeThroughput,
            RadioFirmware.DigiMesh => 1 / MeshThroughput,
            _ => AirPerByte,
        };
        return AirPerPacket + Backoff + frames * CarFrame.Length * perByte;
    }
}
