using System.Buffers;
using System.Runtime.Serialization;
using SwarmActors.Clustering.Leases;

namespace SwarmActors.Clustering.Wire;

/// <summary>
/// One end of the line between the gateway and a worker. It cuts messages into chunks that fit a frame, and joins them
/// again. Akka keeps their order but may drop some without a word, so they are numbered, and a gap is counted.
/// </summary>
internal sealed class MessageChunker
{
    /// <summary>Bytes. Akka's frames hold 128,000, with the addresses.</summary>
    public const int Largest = 120_000;

    private (string Manifest, ArrayBufferWriter<byte> Bytes)? _partial;
    private long _received;

    public long Sent { get; private set; }

    /// <summary>How often something has gone missing on the way here.</summary>
    public int Losses { get; private set; }

    public List<MessageChunk> Pack(IWireMessage message)
    {
        var bytes = WireFormat.Encode(message);
        var parcels = new List<MessageChunk>();
        for (var at = 0; at < bytes.Length; at += Largest)
        {
            var end = Math.Min(at + Largest, bytes.Length);
            parcels.Add(
                new MessageChunk(
                    Sent++,
                    at == 0 ? WireFormat.ManifestOf(message) : null,
                    end == bytes.Length,
                    bytes.AsMemory(at..end)
                )
            );
        }

        return parcels;
    }

    /// <summary>The other end says how many chunks it has sent.</summary>
    public void Expect(long sent)
    {
        if (sent != _received)
        {
            Losses++;
            _partial = null;
            _received = sent;
        }
    }

    /// <summary>The message that this chunk completes, if it does.</summary>
    public IWireMessage? Unpack(MessageChunk messageChunk)
    {
        Expect(messageChunk.Number);
        _received++;
        if (messageChunk.Manifest is { } first)
        {
            if (messageChunk.IsLast)
                return Decode(messageChunk.Bytes, first);

            _partial = (first, new ArrayBufferWriter<byte>());
        }

        if (_partial is not var (manifest, bytes))
            return null;

        bytes.Write(messageChunk.Bytes.Span);
        return messageChunk.IsLast ? Decode(bytes.WrittenMemory, manifest) : null;
    }

    private IWireMessage? Decode(ReadOnlyMemory<byte> bytes, string manifest)
    {
        _partial = null;
        try
        {
            return WireFormat.Decode(bytes, manifest);
        }
        catch (SerializationException)
        {
            Losses++;
            return null;
        }
    }
}
