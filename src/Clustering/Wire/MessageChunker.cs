using System.Buffers;
using System.Runtime.Serialization;
using SwarmActors.Clustering.Leases;

namespace SwarmActors.Clustering.Wire;

/// <summary>
/// One end of the connection between the gateway and a worker. It splits messages into chunks that fit an Akka.Remote frame,
/// and reassembles them. Akka keeps their order but may drop some silently, so they are numbered and each gap is counted.
/// </summary>
internal sealed class MessageChunker
{
    /// <summary>Akka's frames hold 128,000 bytes, including the addresses.</summary>
    public const int MaxChunkBytes = 120_000;

    private (string Manifest, ArrayBufferWriter<byte> Bytes)? _partial;
    private long _received;

    public long Sent { get; private set; }

    /// <summary>How many gaps and undecodable messages there have been in what this end received.</summary>
    public int Losses { get; private set; }

    public List<MessageChunk> Pack(IWireMessage message)
    {
        var bytes = WireFormat.Encode(message);
        var chunks = new List<MessageChunk>();
        for (var at = 0; at < bytes.Length; at += MaxChunkBytes)
        {
            var end = Math.Min(at + MaxChunkBytes, bytes.Length);
            chunks.Add(
                new MessageChunk(
                    Sent++,
                    at == 0 ? WireFormat.ManifestOf(message) : null,
                    end == bytes.Length,
                    bytes.AsMemory(at..end)
                )
            );
        }

        return chunks;
    }

    /// <summary>Counts a loss if the number of chunks that the other end has sent differs from the number received.</summary>
    public void CheckSequence(long sent)
    {
        if (sent != _received)
        {
            Losses++;
            _partial = null;
            _received = sent;
        }
    }

    /// <summary>The message that this chunk completes, if it does.</summary>
    public IWireMessage? Unpack(MessageChunk chunk)
    {
        CheckSequence(chunk.Number);
        _received++;
        if (chunk.Manifest is { } first)
        {
            if (chunk.IsLast)
                return Decode(chunk.Bytes, first);

            _partial = (first, new ArrayBufferWriter<byte>());
        }

        if (_partial is not var (manifest, bytes))
            return null;

        bytes.Write(chunk.Bytes.Span);
        return chunk.IsLast ? Decode(bytes.WrittenMemory, manifest) : null;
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
