using System.IO.Hashing;
using ZstdSharp;
using static SwarmActors.Recording.Export.Mcap.McapRecords;

namespace SwarmActors.Recording.Export.Mcap;

/// <summary>
/// Writes JSON messages as an MCAP file, version 0: in zstd chunks, indexed, and with every checksum. It holds one chunk in
/// memory and never seeks. Times are nanoseconds, and must not go back.
/// </summary>
internal sealed class McapWriter : IDisposable
{
    private const int ChunkBytes = 1 << 22;
    private const string Compression = "zstd";

    private readonly Stream _output;
    private readonly Crc32 _crc = new();
    private readonly Compressor _compressor = new();
    private readonly MemoryStream _chunk = new();
    private readonly List<byte[]> _schemas = [];
    private readonly List<Channel> _channels = [];

    // The index of the chunks goes at the end, and grows with the run.
    private readonly FileStream _chunkIndex = new(
        Path.GetTempFileName(),
        FileMode.Open,
        FileAccess.ReadWrite,
        FileShare.None,
        4096,
        FileOptions.DeleteOnClose
    );

    private long _position;
    private int _chunks;
    private long? _firstTime;
    private long _chunkFirstTime;
    private long _lastTime;

    public McapWriter(Stream output, string library)
    {
        _output = output;
        Put(Magic);
        Put(Record(McapOpcode.Header, fields =>
            {
                fields.WriteText("");
                fields.WriteText(library);
            }));
    }

    public ushort AddSchema(string name, string jsonSchema)
    {
        var id = checked((ushort)(_schemas.Count + 1));
        _schemas.Add(Record(McapOpcode.Schema, fields =>
            {
                fields.Write(id);
                fields.WriteText(name);
                fields.WriteText("jsonschema");
                fields.WriteText(jsonSchema);
            }));
        Put(_schemas[^1]);
        return id;
    }

    public ushort AddChannel(string topic, ushort schema)
    {
        var id = checked((ushort)_channels.Count);
        _channels.Add(new Channel(id, Record(McapOpcode.Channel, fields =>
                {
                    fields.Write(id);
                    fields.Write(schema);
                    fields.WriteText(topic);
                    fields.WriteText("json");
                    fields.Write(0);
                })));
        Put(_channels[^1].Record);
        return id;
    }

    public void Write(ushort channel, long time, byte[] json)
    {
        _firstTime = _firstTime ?? time;
        _chunkFirstTime = _chunk.Length == 0 ? time : _chunkFirstTime;
        _lastTime = time;
        _channels[channel].InChunk.Add((time, _chunk.Length));
        _chunk.Write(Record(McapOpcode.Message, fields =>
            {
                fields.Write(channel);
                fields.Write((uint)_channels[channel].Messages++);
                fields.WriteLongs(time, time);
                fields.Write(json);
            }));
        if (_chunk.Length >= ChunkBytes)
            EndChunk();
    }

    /// <summary>Writes the summary and the footer, without which the file is incomplete.</summary>
    public void Finish()
    {
        EndChunk();
        Put(Record(McapOpcode.DataEnd, fields => fields.Write(_crc.GetCurrentHashAsUInt32())));
        _crc.Reset();

        var summary = _position;
        byte[][] groups =
        [
            PutGroup(McapOpcode.Schema, _schemas),
            PutGroup(McapOpcode.Channel, _channels.Select(channel => channel.Record)),
            PutGroup(McapOpcode.Statistics, [Statistics()]),
            PutGroup(McapOpcode.ChunkIndex, ChunkIndex()),
        ];
        var offsets = _position;
        Array.ForEach(groups, group => Put(group));

        // The footer's checksum covers the footer too, as far as itself.
        var footer = Record(McapOpcode.Footer, fields =>
        {
            fields.WriteLongs(summary, offsets);
            fields.Write(0);
        });
        Put(footer.AsSpan(..^sizeof(uint)));
        Put(_crc.GetCurrentHash());
        Put(Magic);
    }

    public void Dispose()
    {
        _compressor.Dispose();
        _chunk.Dispose();
        _chunkIndex.Dispose();
    }

    private void EndChunk()
    {
        if (_chunk.Length == 0)
            return;

        var records = _chunk.GetBuffer().AsSpan(0, (int)_chunk.Length);
        var start = _position;
        var crc = Crc32.HashToUInt32(records);
        var packed = _compressor.Wrap(records).ToArray();
        Put(Record(McapOpcode.Chunk, fields =>
            {
                fields.WriteLongs(_chunkFirstTime, _lastTime, _chunk.Length);
                fields.Write(crc);
                fields.WriteText(Compression);
                fields.WriteLongs(packed.Length);
                fields.Write(packed);
            }));

        var end = _position;
        var indexes = _channels
            .Where(channel => channel.InChunk.Count > 0)
            .Select(channel => (channel.Id, PutIndex(channel)))
            .ToList();
        _chunkIndex.Write(Record(McapOpcode.ChunkIndex, fields =>
            {
                fields.WriteLongs(_chunkFirstTime, _lastTime, start, end - start);
                fields.WriteEach(indexes, WriteByChannel);
                fields.WriteLongs(_position - end);
                fields.WriteText(Compression);
                fields.WriteLongs(packed.Length, _chunk.Length);
            }));
        _chunk.SetLength(0);
        _chunks++;
    }

    /// <summary>Writes a channel's message index, and returns its offset in the file.</summary>
    private long PutIndex(Channel channel)
    {
        var start = _position;
        Put(Record(McapOpcode.MessageIndex, fields =>
            {
                fields.Write(channel.Id);
                fields.WriteEach(channel.InChunk, (entry, message) => entry.WriteLongs(message.Time, message.Offset));
            }));
        channel.InChunk.Clear();
        return start;
    }

    private byte[] Statistics() => Record(McapOpcode.Statistics, fields =>
        {
            fields.WriteLongs(_channels.Sum(channel => channel.Messages));
            fields.Write((ushort)_schemas.Count);
            const int Attachments = 0;
            const int Metadata = 0;
            Array.ForEach([_channels.Count, Attachments, Metadata, _chunks], fields.Write);
            fields.WriteLongs(_firstTime ?? 0, _lastTime);
            fields.WriteEach(_channels.Select(channel => (channel.Id, channel.Messages)), WriteByChannel);
        });

    private static void WriteByChannel(BinaryWriter entry, (ushort Channel, long Value) pair)
    {
        entry.Write(pair.Channel);
        entry.Write(pair.Value);
    }

    private IEnumerable<byte[]> ChunkIndex()
    {
        _chunkIndex.Position = 0;
        for (var piece = new byte[1 << 16]; _chunkIndex.Read(piece) is > 0 and var count;)
            yield return piece[..count];
    }

    /// <summary>Writes a group of summary records, and returns the record that holds its offset.</summary>
    private byte[] PutGroup(McapOpcode op, IEnumerable<byte[]> records)
    {
        var start = _position;
        foreach (var record in records)
            Put(record);

        return Record(McapOpcode.SummaryOffset, fields =>
        {
            fields.Write((byte)op);
            fields.WriteLongs(start, _position - start);
        });
    }

    private void Put(ReadOnlySpan<byte> bytes)
    {
        _output.Write(bytes);
        _crc.Append(bytes);
        _position += bytes.Length;
    }

    private sealed record Channel(ushort Id, byte[] Record)
    {
        public long Messages { get; set; }

        public List<(long Time, long Offset)> InChunk { get; } = [];
    }
}
