using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MessagePack;
using MessagePack.Formatters;

namespace SwarmActors.Clustering.Wire;

/// <summary>The fields of an item that differ from one car to the next.</summary>
internal interface IRow<TSelf, TItem>
    where TSelf : unmanaged, IRow<TSelf, TItem>
{
    static abstract TSelf Of(in TItem item);

    /// <summary>The item that has these fields, and all others of <paramref name="previous"/>.</summary>
    TItem ApplyTo(in TItem previous);
}

/// <summary>
/// Writes a tick's array of items, one for each car, at a fraction of what MessagePack's field-by-field encoding costs. First come the
/// items' rows, as one block of memory. Then come, in full and with their index, those whose other fields differ from the item before.
/// </summary>
internal sealed class RowFormatter<TItem, TRow> : IMessagePackFormatter<ImmutableArray<TItem>>
    where TItem : struct, IEquatable<TItem>
    where TRow : unmanaged, IRow<TRow, TItem>
{
    public static void Write(
        ref MessagePackWriter writer,
        IEnumerable<TItem> items,
        int count,
        MessagePackSerializerOptions options
    )
    {
        var length = count * Unsafe.SizeOf<TRow>();
        writer.WriteArrayHeader(2);
        writer.WriteBinHeader(length);
        var rows = MemoryMarshal.Cast<byte, TRow>(writer.GetSpan(length));
        List<(int Index, TItem Item)> inFull = [];
        var previous = default(TItem);
        var index = 0;
        foreach (var item in items)
        {
            rows[index] = TRow.Of(item);
            if (!rows[index].ApplyTo(previous).Equals(item))
                inFull.Add((index, item));

            previous = item;
            index++;
        }

        writer.Advance(length);
        MessagePackSerializer.Serialize(ref writer, inFull, options);
    }

    public static ImmutableArray<TItem> Read(ref MessagePackReader reader, MessagePackSerializerOptions options)
    {
        if (reader.ReadArrayHeader() != 2 || reader.ReadBytes() is not { } bytes || bytes.Length % Unsafe.SizeOf<TRow>() != 0)
            throw new MessagePackSerializationException("A block of rows is damaged.");

        var rows = MemoryMarshal.Cast<byte, TRow>(bytes.IsSingleSegment ? bytes.FirstSpan : bytes.ToArray());
        var inFull = MessagePackSerializer.Deserialize<List<(int Index, TItem Item)>>(ref reader, options);
        var items = new TItem[rows.Length];
        var previous = default(TItem);
        var next = 0;
        for (var index = 0; index < items.Length; index++)
        {
            items[index] =
                next < inFull.Count && inFull[next].Index == index ? inFull[next++].Item : rows[index].ApplyTo(previous);
            previous = items[index];
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(items);
    }

    public void Serialize(ref MessagePackWriter writer, ImmutableArray<TItem> value, MessagePackSerializerOptions options) =>
        Write(ref writer, value, value.Length, options);

    public ImmutableArray<TItem> Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options) =>
        Read(ref reader, options);
}
