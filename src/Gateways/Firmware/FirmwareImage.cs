using System.Buffers.Binary;
using SwarmActors.Core.Labs;

namespace SwarmActors.Gateways.Firmware;

/// <summary>A car's firmware, in whole pages of flash. <c>firmware/image.c</c> lays out its header.</summary>
public sealed class FirmwareImage
{
    public const int PageSize = 128;

    // The ATmega328P's flash, less Optiboot's 512 bytes.
    private const int MaxBytes = 32_256;
    private const int TagAt = 132;

    private readonly byte[] _bytes;

    private FirmwareImage(byte[] bytes) => _bytes = bytes;

    public int Pages => _bytes.Length / PageSize;

    public int Version => _bytes[TagAt + 8];

    /// <exception cref="InvalidDataException">It is no Intel HEX, or not this project's firmware.</exception>
    public static FirmwareImage Parse(string hex)
    {
        var bytes = Enumerable.Repeat(byte.MaxValue, MaxBytes).ToArray();
        var length = 0;
        var hasEnded = false;
        foreach (var (index, line) in hex.Split('\n', StringSplitOptions.TrimEntries).Index().Where(line => line.Item != ""))
        {
            var (type, address, data) = RecordIn(line)
                ?? throw new InvalidDataException($"line {index + 1} is damaged, or this is no Intel HEX file");
            if (hasEnded || type > 1 || address + data.Length > MaxBytes)
                throw new InvalidDataException($"line {index + 1} lies outside the flash that the bootloader leaves free");

            data.CopyTo(bytes, address);
            length = Math.Max(length, address + data.Length);
            hasEnded = type == 1;
        }

        return !hasEnded ? throw new InvalidDataException("it has no end, so it was cut short")
            : !bytes.AsSpan(TagAt).StartsWith("SWARMCAR"u8)
                ? throw new InvalidDataException("it is not this project's firmware, of version 2 or later")
            : new FirmwareImage(bytes[..((length + PageSize - 1) / PageSize * PageSize)]);
    }

    public byte[] Page(int page) => _bytes[(page * PageSize)..((page + 1) * PageSize)];

    /// <summary>Why the car could not be reached with it; null if it could.</summary>
    public string? MismatchWith(LabCar car, RadioSpec radio)
    {
        var (address, mode, baud) = (
            _bytes[TagAt + 9],
            _bytes[TagAt + 10],
            BinaryPrimitives.ReadInt32LittleEndian(_bytes.AsSpan(TagAt + 12))
        );
        return address != car.Address ? $"it was built for address {address}, and {car.Name} has {car.Address}"
            : mode != (int)radio.Mode ? $"it was built with RADIO_MODE={mode}, and the lab's radio has {(int)radio.Mode}"
            : baud != radio.Baud ? $"it was built for {baud} baud, and the lab's radio has {radio.Baud}"
            : null;
    }

    // A record is a colon and then, in hexadecimal: the count of data bytes, their address, the type, the data and a checksum.
    private static (int Type, int Address, byte[] Data)? RecordIn(string line)
    {
        if (line is not [':', .. var digits] || digits.Length % 2 != 0 || !digits.All(char.IsAsciiHexDigit))
            return null;

        var record = Convert.FromHexString(digits);
        return
            record is [var count, var high, var low, var type, .. var data, _]
            && data.Length == count
            && (byte)record.Sum(value => value) == 0
            ? (type, high << 8 | low, data)
            : null;
    }
}
