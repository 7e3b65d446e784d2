using SwarmActors.Core.Faults;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Labs;

/// <summary>
/// One frame of the car protocol, in either direction. Only its first byte, the address, has the top bit set, so a reader
/// finds the start of the next frame after any damage. The firmware's <c>protocol.c</c> is the other end.
/// </summary>
/// <param name="A">The first of three payload fields, whose meanings <see cref="FrameKind"/> gives.</param>
public readonly record struct CarFrame(int Address, FrameKind Kind, int Sequence = 0, int A = 0, int B = 0, int C = 0)
{
    public const int Length = 11;
    public const int HighestAddress = 126;

    /// <summary>The address of a stop that is meant for every car.</summary>
    public const int Everyone = 127;

    public const int Sequences = 128;

    /// <summary>The largest number that a field holds.</summary>
    public const int Largest = 8191;

    private const int Start = 0x80;
    private const int AnswerBit = 4;
    private const int LampBit = 8;

    public bool WantsAnswer { get; init; }

    /// <summary>Lights the car's lamp, which shows on video exactly when the trial ran.</summary>
    public bool Lamp { get; init; }

    /// <summary>For an injected fault: the bit, counted from 1, that is to be wrong on the line.</summary>
    public int Damage { get; init; }

    /// <summary>The tick in which the guard set an onboard car's limits. It is not sent.</summary>
    internal int Tick { get; init; }

    /// <summary>The first two fields of a command, in SI units.</summary>
    public Vec2 Command => new Vec2(A, B) / 1000;

    /// <summary>A command in thousandths, rounded towards zero so that it is never more than the guard allowed.</summary>
    public static CarFrame Drive(int address, FrameKind kind, Vec2 command, double turnRate = 0) =>
        new(address, kind, 0, Thousandths(command.X), Thousandths(command.Y), Thousandths(turnRate));

    public static int DamageBy(Strike? strike, long seed, int tick) =>
        (int?)strike?.Dice(seed, tick).Between(1, 1 + 8 * Length) ?? 0;

    /// <summary>The frame in these <see cref="Length"/> bytes; null if they fail their check.</summary>
    public static CarFrame? Decode(ReadOnlySpan<byte> bytes) =>
        bytes[0] < Start
        || bytes[1..].ContainsAnyInRange((byte)Start, byte.MaxValue)
        || Crc(bytes[..^2]) != (bytes[^2] << 7 | bytes[^1])
            ? null
            : new CarFrame(
                bytes[0] - Start,
                (FrameKind)(bytes[1] & 3 | bytes[1] >> 4 << 2),
                bytes[2],
                Signed(bytes[3..]),
                Signed(bytes[5..]),
                Signed(bytes[7..])
            )
            {
                WantsAnswer = (bytes[1] & AnswerBit) != 0,
                Lamp = (bytes[1] & LampBit) != 0,
            };

    /// <summary>CRC-14/GSM: polynomial 0x202D, from zero, the top bit first, inverted at the end.</summary>
    public static int Crc(ReadOnlySpan<byte> bytes)
    {
        var crc = 0;
        foreach (var value in bytes)
            crc = (crc << 8 & 0x3FFF) ^ CrcOfByte[crc >> 6 ^ value];

        return crc ^ 0x3FFF;
    }

    private static readonly int[] CrcOfByte =
    [
        .. from value in Enumerable.Range(0, 256)
        select Enumerable.Range(0, 8).Aggregate(value << 6, (crc, _) => (crc << 1 ^ ((crc & 0x2000) == 0 ? 0 : 0x202D)) & 0x3FFF),
    ];

    public byte[] Encode()
    {
        var bytes = new byte[Length];
        bytes[0] = (byte)(Start | Address);
        bytes[1] = (byte)((int)Kind & 3 | (int)Kind >> 2 << 4 | (WantsAnswer ? AnswerBit : 0) | (Lamp ? LampBit : 0));
        bytes[2] = (byte)Sequence;
        Put(3, A);
        Put(5, B);
        Put(7, C);
        Put(9, Crc(bytes.AsSpan(..^2)));
        if (Damage > 0)
            bytes[(Damage - 1) / 8] ^= (byte)(1 << (Damage - 1) % 8);
        return bytes;

        void Put(int at, int value)
        {
            bytes[at] = (byte)(value >> 7 & 0x7F);
            bytes[at + 1] = (byte)(value & 0x7F);
        }
    }

    private static int Signed(ReadOnlySpan<byte> pair) => (pair[0] << 7 | pair[1]) << 18 >> 18;

    private static int Thousandths(double value) => (int)Math.Clamp(value * 1000, -Largest, Largest);
}

/// <summary>The type of a <see cref="CarFrame"/>, which determines what its three payload fields mean.</summary>
public enum FrameKind
{
    Stop = 0,

    /// <summary>mm/s forwards, mm/s to the left, and mrad/s anticlockwise.</summary>
    Twist = 1,

    /// <summary>The throttle as mm/s forwards, and the steering angle in mrad to the left.</summary>
    Steer = 2,

    /// <summary>From a car: see <see cref="CarAnswer"/>.</summary>
    Answer = 3,

    /// <summary>Where a body is, for onboard cars. This and the later kinds end in the two bits of an answer, which firmware of version 1 ignores.</summary>
    Pose = 7,

    /// <summary>To an onboard car: the guard's command, and in C the margins round it within which the car may choose.</summary>
    Limits = 11,

    /// <summary>Three of an onboard car's settings.</summary>
    Settings = 15,

    /// <summary>From an onboard car: the command that it chose, and in C a <see cref="Tracking.ChoiceKind"/>.</summary>
    Choice = 19,

    /// <summary>From a car with range sensors, after an answer: the mm ahead and behind.</summary>
    Ranges = 23,
}

/// <summary>A car's status reply.</summary>
/// <param name="Obeys">The kind of command that its firmware was built for.</param>
/// <param name="Timeout">Seconds for which it obeys one command.</param>
public readonly record struct CarAnswer(double Volts, bool Bumped, FrameKind Obeys, double Timeout)
{
    /// <summary>That of the firmware in this repository.</summary>
    internal const int LatestVersion = 2;

    /// <summary>Whether it was driven, or had its lamp lit, in the last five seconds. Version 1 does not tell.</summary>
    internal bool IsInUse { get; init; }

    /// <summary>Whether its firmware can work out its own commands.</summary>
    internal bool CanCompute { get; init; }

    /// <summary>Of its firmware. Version 1 sends none.</summary>
    internal int Version
    {
        get => Math.Max(1, field);
        init => field = value == 1 ? 0 : value;
    }

    public static CarAnswer In(CarFrame frame) =>
        new(frame.A / 100.0, (frame.B & 1) != 0, (frame.B & 2) != 0 ? FrameKind.Steer : FrameKind.Twist, frame.C / 1000.0)
        {
            IsInUse = (frame.B & 4) != 0,
            CanCompute = (frame.B & 1024) != 0,
            Version = frame.B >> 3 & 0x7F,
        };

    public CarFrame To(CarFrame question) =>
        new(
            question.Address,
            FrameKind.Answer,
            question.Sequence,
            (int)Math.Round(Volts * 100),
            (Bumped ? 1 : 0)
                | (Obeys == FrameKind.Steer ? 2 : 0)
                | (IsInUse ? 4 : 0)
                | (CanCompute ? 1024 : 0)
                | (Version == 1 ? 0 : Version << 3),
            (int)Math.Round(Timeout * 1000)
        );
}
