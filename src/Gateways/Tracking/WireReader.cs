using System.Buffers.Binary;
using System.Text;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Gateways.Tracking;

/// <summary>Reads the fields of a message in turn. One that runs past the end is an <see cref="InvalidDataException"/>.</summary>
internal ref struct WireReader(ReadOnlySpan<byte> bytes, bool bigEndian = false)
{
    private const int MaxNameBytes = 256;

    private ReadOnlySpan<byte> _rest = bytes;

    public readonly int Remaining => _rest.Length;

    public ReadOnlySpan<byte> Take(long count)
    {
        if (count > _rest.Length)
            throw new InvalidDataException("a message is shorter than it says");
        var taken = _rest[..(int)count];
        _rest = _rest[(int)count..];
        return taken;
    }

    public uint U32() =>
        bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(Take(4)) : BinaryPrimitives.ReadUInt32LittleEndian(Take(4));

    public double F64() =>
        bigEndian ? BinaryPrimitives.ReadDoubleBigEndian(Take(8)) : BinaryPrimitives.ReadDoubleLittleEndian(Take(8));

    public Vec3 Vector() => new(F64(), F64(), F64());

    /// <summary>Text in a field of this many bytes, which ends early at a NUL.</summary>
    public string Name(long size)
    {
        var field = Take(size);
        var length = field.IndexOf((byte)0) is var end and >= 0 ? end : field.Length;
        return Encoding.UTF8.GetString(field[..Math.Min(length, MaxNameBytes)]);
    }
}
