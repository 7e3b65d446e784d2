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
        var (board, ids) = value;
        var included = new BitArray(board.Length);
        foreach (var id in ids)
            included[id] = true;

        writer.WriteArrayHeader(3);
        writer.Write(board.Length);
        writer.Write(CollectionsMarshal.AsBytes(included));
        RowFormatter<Heard, HeardRow>.Write(ref writer, ids.Select(id => board[id]), ids.Length, options);
    }

    public BoardExcerpt Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
    {
        reader.ReadArrayHeader();
        var bodies = reader.ReadInt32();
        var included = new BitArray(reader.ReadBytes()?.ToArray() ?? []);
        ImmutableArray<int> ids = [.. Enumerable.Range(0, included.Length).Where(id => included[id])];
        var sent = RowFormatter<Heard, HeardRow>.Read(ref reader, options);
        if (bodies < 0 || bodies > included.Length || ids.Any(id => id >= bodies) || sent.Length != ids.Length)
            throw new MessagePackSerializationException("A table of announcements is damaged.");

        var board = new Heard[bodies];
        Array.Fill(board, Heard.Nothing);
        foreach (var (index, id) in ids.Index())
            board[id] = sent[index];

        return new BoardExcerpt(ImmutableCollectionsMarshal.AsImmutableArray(board), ids);
    }
}
