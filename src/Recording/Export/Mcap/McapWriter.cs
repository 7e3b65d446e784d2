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
    private long? _first;
    private long _chunkFirst;
    private long _last;

    public McapWriter(Stream output, string library)
    {
        _output = output;
        Put(Magic);
        Put(Record(Op.Header, fields =>
            {
                fields.Text("");
                fields.Text(library);
            }));
    }

    public ushort AddSchema(string name, string jsonSchema)
    {
        var id = checked((ushort)(_schemas.Count + 1));
        _schemas.Add(Record(Op.Schema, fields =>
            {
                fields.Write(id);
                fields.Text(name);
                fields.Text("jsonschema");
                fields.Text(jsonSchema);
            }));
        Put(_schemas[^1]);
        return id;
    }

    public ushort AddChannel(string topic, ushort schema)
    {
        var id = checked((ushort)_channels.Count);
        _channels.Add(new Channel(id, Record(Op.Channel, fields =>
                {
                    fields.Write(id);
                    fields.Write(schema);
                    fields.Text(topic);
                    fields.Text("json");
                    fields.Write(0);
                })));
        Put(_channels[^1].Record);
        return id;
    }

    public void Write(ushort channel, long time, byte[] json)
    {
        _first = _first ?? time;
        _chunkFirst = _chunk.Length == 0 ? time : _chunkFirst;
        _last = time;
        _channels[channel].InChunk.Add((time, _chunk.Length));
        _chunk.Write(Record(Op.Message, fields =>
            {
                fields.Write(channel);
                fields.Write((uint)_channels[channel].Messages++);
                fields.Longs(time, time);
                fields.Write(json);
            }));
        if (_chunk.Length >= ChunkBytes)
            EndChunk();
    }

    /// <summary>Without this, the file is not whole.</summary>
    public void Finish()
    {
        EndChunk();
        Put(Record(Op.DataEnd, fields => fields.Write(_crc.GetCurrentHashAsUInt32())));
        _crc.Reset();

        var summary = _position;
        byte[][] groups =
        [
            PutGroup(Op.Schema, _schemas),
            PutGroup(Op.Channel, _channels.Select(channel => channel.Record)),
            PutGroup(Op.Statistics, [Statistics()]),
            PutGroup(Op.ChunkIndex, ChunkIndex()),
        ];
        var offsets = _position;
        Array.ForEach(groups, group => Put(group));

        // The footer's checksum covers the footer too, as far as itself.
        var footer = Record(Op.Footer, fields =>
        {
            fields.Longs(summary, offsets);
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
        Put(Record(Op.Chunk, fields =>
            {
                fields.Longs(_chunkFirst, _last, _chunk.Length);
                fields.Write(crc);
                fields.Text(Compression);
                fields.Longs(packed.Length);
                fields.Write(packed);
            }));

        var end = _position;
        var indexes = _channels
            .Where(channel => channel.InChunk.Count > 0)
            .Select(channel => (channel.Id, PutIndex(channel)))
            .ToList();
        _chunkIndex.Write(Record(Op.ChunkIndex, fields =>
            {
                fields.Longs(_chunkFirst, _last, start, end - start);
                fields.Each(indexes, WriteByChannel);
                fields.Longs(_position - end);
                fields.Text(Compression);
                fields.Longs(packed.Length, _chunk.Length);
            }));
        _chunk.SetLength(0);
        _chunks++;
    }

    /// <summary>Gives where it begins.</summary>
    private long PutIndex(Channel channel)
    {
        var start = _position;
        Put(Record(Op.MessageIndex, fields =>
            {
                fields.Write(channel.Id);
                fields.Each(channel.InChunk, (entry, message) => entry.Longs(message.Time, message.Offset));
            }));
        channel.InChunk.Clear();
        return start;
    }

    private byte[] Statistics() => Record(Op.Statistics, fields =>
        {
            fields.Longs(_channels.Sum(channel => channel.Messages));
            fields.Write((ushort)_schemas.Count);
            const int Attachments = 0;
            const int Metadata = 0;
            Array.ForEach([_channels.Count, Attachments, Metadata, _chunks], fields.Write);
            fields.Longs(_first ?? 0, _last);
            fields.Each(_channels.Select(channel => (channel.Id, channel.Messages)), WriteByChannel);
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

    /// <summary>Gives the record that says where the group is.</summary>
    private byte[] PutGroup(Op op, IEnumerable<byte[]> records)
    {
        var start = _position;
        foreach (var record in records)
            Put(record);

        return Record(Op.SummaryOffset, fields =>
        {
            fields.Write((byte)op);
            fields.Longs(start, _position - start);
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
