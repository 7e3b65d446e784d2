using System.Runtime.InteropServices;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Gateways.Tracking;

/// <summary>Cuts a byte stream into whole messages. It never holds more than one unfinished message, of a bounded size.</summary>
public abstract class TrackerStreamDecoder : IPoseDecoder
{
    /// <summary>Bytes. A frame of a thousand bodies is a tenth of this.</summary>
    public const int LongestMessage = 1 << 20;

    /// <summary>How many names a server may introduce.</summary>
    protected const int MaxNames = 4096;

    private readonly List<byte> _buffer = [];

    protected byte[] Reply { get; set; } = [];

    public void Read(ReadOnlySpan<byte> bytes, List<RawPose> poses)
    {
        _buffer.AddRange(bytes);
        var rest = CollectionsMarshal.AsSpan(_buffer);
        while (LengthOf(rest) is { } length)
        {
            if (length > LongestMessage)
                throw new InvalidDataException($"a message claims to be {length} bytes long");
            if (length > rest.Length)
                break;
            Decode(rest[..(int)length], poses);
            rest = rest[(int)length..];
        }

        _buffer.RemoveRange(0, _buffer.Count - rest.Length);
    }

    public byte[] TakeReply()
    {
        var reply = Reply;
        Reply = [];
        return reply;
    }

    protected static void Remember<T>(Dictionary<uint, T> known, uint id, T value)
    {
        known[id] = value;
        if (known.Count > MaxNames)
            throw new InvalidDataException($"the server names more than {MaxNames} things");
    }

    /// <summary>The length, above zero, of the message that begins here; null if too few bytes have arrived to know it.</summary>
    protected abstract long? LengthOf(ReadOnlySpan<byte> start);

    protected abstract void Decode(ReadOnlySpan<byte> message, List<RawPose> poses);
}
