using System.Buffers;
using System.Collections;
using System.Runtime.InteropServices;
using MessagePack;
using MessagePack.Formatters;
using SwarmActors.Clustering.Leases;
using SwarmActors.Core.Bodies;

namespace SwarmActors.Clustering.Wire;

/// <summary>Writes the number of bodies, a bit for each, and the announcements of those whose bit is set.</summary>
internal sealed class BoardExcerptFormatter : IMessagePackFormatter<BoardExcerpt>
{
    public void Serialize(ref MessagePackWriter writer, BoardExcerpt value, MessagePackSerializerOptions options)
    {
        var (board, included) = value;
        writer.WriteArrayHeader(3);
        writer.Write(included.Length);
        writer.Write(CollectionsMarshal.AsBytes(included));
        var ids = IdsIn(included);
        RowFormatter<Heard, HeardRow>.Write(ref writer, ids.Select(id => board[id]), ids.Count, options);
    }

    public BoardExcerpt Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
    {
        if (reader.ReadArrayHeader() != 3 || reader.ReadInt32() is not (var bodies and >= 0) || reader.ReadBytes() is not { } bits || bodies > 8 * bits.Length)
            throw new MessagePackSerializationException("A table of announcements is damaged.");

        var included = new BitArray(bits.ToArray()) { Length = bodies };
        var sent = RowFormatter<Heard, HeardRow>.Read(ref reader, options);
        var board = new Heard[bodies];
        var next = 0;
        for (var id = 0; id < bodies; id++)
            board[id] = included[id] ? sent[next++] : Heard.Nothing;

        return new BoardExcerpt(ImmutableCollectionsMarshal.AsImmutableArray(board), included);
    }

    private static List<int> IdsIn(BitArray included) => [.. Enumerable.Range(0, included.Length).Where(id => included[id])];
}
