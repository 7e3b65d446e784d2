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
        reader.ReadArrayHeader();
        var bodies = reader.ReadInt32();
        var included = new BitArray(reader.ReadBytes()?.ToArray() ?? []);
        var ids = IdsIn(included);
        var sent = RowFormatter<Heard, HeardRow>.Read(ref reader, options);
        if (bodies > included.Length || sent.Length != ids.Count)
            throw new MessagePackSerializationException("A table of announcements is damaged.");

        included.Length = bodies;
        var board = new Heard[bodies];
        Array.Fill(board, Heard.Nothing);
        foreach (var (index, id) in ids.Index())
            board[id] = sent[index];

        return new BoardExcerpt(ImmutableCollectionsMarshal.AsImmutableArray(board), included);
    }

    private static List<int> IdsIn(BitArray included) => [.. Enumerable.Range(0, included.Length).Where(id => included[id])];
}
