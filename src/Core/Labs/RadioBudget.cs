using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Labs;

/// <summary>
/// The command rate and latency that a radio can achieve, from its packet sizes and Digi's figures for air time.
/// </summary>
public sealed class RadioBudget
{
    /// <summary>Seconds between requests for an answer. The cars are asked in turn.</summary>
    public const double AskEvery = 0.05;

    /// <summary>A car must get this many commands in one time-out, so that it tolerates the loss of two.</summary>
    public const int CommandsPerTimeout = 3;

    // Eight frames fit in the smallest 802.15.4 payload, 95 bytes, and six in DigiMesh's 73.
    private const int MaxPerPacket = 8;
    private const int MaxPerMeshPacket = 6;

    // Seconds of air time for a packet's overhead.
    private const double AirPerPacket = 0.544e-3;

    // Seconds of air time for each byte.
    private const double AirPerByte = 32e-6;

    // The mean wait for a clear channel, in seconds. The longest is twice that.
    private const double Backoff = 1.2e-3;

    // DigiMesh sends each broadcast four times.
    private const int MeshRepeats = 4;

    // API mode 2 doubles 4 byte values in 256, which comes to 3% of these frames; this leaves room for an unlucky one.
    private const double EscapeOverhead = 1.08;

    // In transparent mode a radio sends after this many byte times of silence.
    private const int Packetisation = 3;

    // Broadcasts would fill the line, and a car's radio could then never catch up after a late packet.
    private const double OnboardSlack = 1.03;

    /// <summary>The most seconds that a car's chip needs to work out its command.</summary>
    internal const double OnboardStepTime = 0.008;

    private readonly RadioSpec _radio;
    private readonly double _meanHops;

    public RadioBudget(RadioSpec radio, IReadOnlyList<LabCar> cars, TickRate rate)
        : this(radio, cars, rate, onboard: 0, broadcasts: 0) { }

    /// <param name="onboard">How many of the cars report each command that they choose.</param>
    /// <param name="broadcasts">The frames of poses and settings that are sent with each round of commands.</param>
    internal RadioBudget(RadioSpec radio, IReadOnlyList<LabCar> cars, TickRate rate, int onboard, int broadcasts)
    {
        var perRound = cars.Count + broadcasts;
        _radio = radio;
        _meanHops = cars.Average(car => car.Hops);
        PerPacket = radio.Broadcast
            ? Math.Min(perRound, radio.Firmware == RadioFirmware.DigiMesh ? MaxPerMeshPacket : MaxPerPacket)
            : 1;

        var (full, rest) = Math.DivRem(perRound, PerPacket);
        var overhead =
            radio.Mode == RadioMode.Transparent ? Packetisation
            : radio.Firmware != RadioFirmware.Ieee802154 ? 18
            : !radio.Broadcast && cars.Any(car => car.Serial is not null) ? 15
            : 9;
        Round = full * Slot(PerPacket) + (rest > 0 ? Slot(rest) : 0);
        if (onboard > 0)
        {
            Round =
                Math.Max(Round, full * AirTime(PerPacket) + (rest > 0 ? AirTime(rest) : 0) + onboard * SingleAirTime(1))
                * OnboardSlack;
        }

        Interval = Math.Max(Round, rate.Dt);
        Flight =
            cars.Max(car => car.Hops) * Hop(PerPacket, AirTime)
            + radio.Delay
            + (onboard > 0 ? SingleAirTime(1) + OnboardStepTime : 0);
        AnswerHop = Hop(1, SingleAirTime);
        Shelf = Interval + rate.Dt;
        IsLimitedByAir = Slot(PerPacket) > Bytes(PerPacket) * radio.SecondsPerByte;

        double Bytes(int frames) => (overhead + frames * CarFrame.Length) * (radio.Mode == RadioMode.Api2 ? EscapeOverhead : 1);

        double Hop(int frames, Func<int, double> air) => 2 * Bytes(frames) * radio.SecondsPerByte + air(frames) + Backoff;

        double Slot(int frames) => Occupies(Bytes(frames), frames);
    }

    /// <summary>The most commands that share a packet.</summary>
    public int PerPacket { get; }

    /// <summary>Seconds that it takes to send every car one command.</summary>
    public double Round { get; }

    /// <summary>Seconds between one car's commands.</summary>
    public double Interval { get; }

    /// <summary>The transit time: seconds from a packet's first byte until the furthest car has it.</summary>
    public double Flight { get; }

    /// <summary>The same for one hop of an answer, without the lab file's delay.</summary>
    public double AnswerHop { get; }

    /// <summary>
    /// A command's time to live: seconds from reading the poses for which it may still be sent. After that it is discarded.
    /// </summary>
    public double Shelf { get; }

    /// <summary>The most seconds from reading the poses until a car obeys.</summary>
    public double Delay => Shelf + Flight;

    public bool IsEnough => Interval * CommandsNeeded <= _radio.Timeout + 1e-9;

    /// <summary>Whether a mesh radio gives one command too few. That is accepted, so that a lab which the first release ran still runs.</summary>
    internal bool IsMarginal => IsEnough && Interval * CommandsPerTimeout > _radio.Timeout + 1e-9;

    internal int CommandsNeeded =>
        _radio.Firmware != RadioFirmware.Ieee802154 && IsLimitedByAir && Interval == Round
            ? CommandsPerTimeout - 1
            : CommandsPerTimeout;

    /// <summary>Whether a higher baud rate would not raise the command rate.</summary>
    internal bool IsLimitedByAir { get; }

    /// <summary>Seconds from the start of a packet until the next may start: the line or the air, whichever is slower.</summary>
    public double Occupies(double bytes, int frames)
    {
        // In a daisy chain, an answer travels the hops that its request did not.
        var answers = Math.Min(0.5, SingleAirTime(1) * _meanHops / AskEvery);
        return Math.Max(bytes * _radio.SecondsPerByte, AirTime(frames) * _meanHops / (1 - answers));
    }

    public override string ToString() =>
        FormattableString.Invariant(
            $"each car gets {1 / Interval:0} commands a second, at most {Delay * 1000:0} ms after its pose was read"
        );

    internal double AirTime(int frames) =>
        (_radio is { Firmware: RadioFirmware.DigiMesh, Broadcast: true } ? MeshRepeats : 1) * SingleAirTime(frames);

    /// <summary>
    /// Seconds that a mesh radio needs for a packet, apart from its payload. Digi gives the throughput of full packets, each of
    /// which is acknowledged by a second one. Ours ask for no acknowledgement.
    /// </summary>
    private static double MeshOverhead(int fullPayload, double bitsPerSecond) =>
        (8 * fullPayload / bitsPerSecond - fullPayload * AirPerByte) / 2;

    private double SingleAirTime(int frames) =>
        frames * CarFrame.Length * AirPerByte
        + _radio switch
        {
            { Firmware: RadioFirmware.Zigbee, IsEncrypted: true } => MeshOverhead(fullPayload: 66, bitsPerSecond: 19_000),
            { Firmware: RadioFirmware.Zigbee } => MeshOverhead(fullPayload: 84, bitsPerSecond: 35_000),
            { Firmware: RadioFirmware.DigiMesh } => MeshOverhead(fullPayload: 73, bitsPerSecond: 27_000),
            _ => AirPerPacket + Backoff,
        };
}
