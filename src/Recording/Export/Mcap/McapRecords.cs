using System.Text;

namespace SwarmActors.Recording.Export.Mcap;

/// <summary>The kinds of record in an MCAP file, by their codes.</summary>
internal enum McapOpcode : byte
{
    Header = 1,
    Footer = 2,
    Schema = 3,
    Channel = 4,
    Message = 5,
    Chunk = 6,
    MessageIndex = 7,
    ChunkIndex = 8,
    Statistics = 11,
    SummaryOffset = 14,
    DataEnd = 15,
}

/// <summary>Encodes MCAP records and fields: little-endian, with a length in bytes before each field of variable size.</summary>
internal static class McapRecords
{
    /// <summary>The size in bytes of a record's opcode and length.</summary>
    public const int HeaderBytes = 9;

    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'M', (byte)'C', (byte)'A', (byte)'P', (byte)'0', 13, 10];

    public static byte[] Record(McapOpcode op, Action<BinaryWriter> fields)
    {
        var bytes = Bytes(writer =>
        {
            writer.Write((byte)op);
            writer.Write(0L);
            fields(writer);
        });
        System.Buffers.Binary.BinaryPrimitives.WriteInt64LittleEndian(bytes.AsSpan(1), bytes.Length - HeaderBytes);
        return bytes;
    }

    public static void WriteText(this BinaryWriter writer, string text) => writer.WriteWithLength(Encoding.UTF8.GetBytes(text));

    /// <summary>Writes an array or a map.</summary>
    public static void WriteEach<T>(this BinaryWriter writer, IEnumerable<T> items, Action<BinaryWriter, T> write) =>
        writer.WriteWithLength(
            Bytes(inner =>
            {
                foreach (var item in items)
                    write(inner, item);
            })
        );

    public static void WriteLongs(this BinaryWriter writer, params ReadOnlySpan<long> values)
    {
        foreach (var value in values)
            writer.Write(value);
    }

    private static void WriteWithLength(this BinaryWriter writer, byte[] bytes)
    {
        writer.Write(bytes.Length);
        writer.Write(bytes);
    }

    private static byte[] Bytes(Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        write(writer);
        return stream.ToArray();
    }
}
