using System.Buffers;
using System.Runtime.Serialization;
using MessagePack;
using SwarmActors.Clustering.Leases;
using SwarmActors.Clustering.Wire;

namespace SwarmActors.Tests.Clusters;

public class RowFormatterTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3001)]
    public void Requests_and_the_included_announcements_arrive_as_they_were_sent(int cars)
    {
        var sent = Batch(cars, rareShare: 0.1);

        var received = (RequestBatch)WireFormat.Decode(WireFormat.Encode(sent), "questions");

        Assert.Equal(sent.Requests.ToList(), received.Requests.ToList());
        Assert.Equal(
            sent.Announcements.Board.Select((heard, id) => sent.Announcements.Included.Contains(id) ? heard : Heard.Nothing),
            received.Announcements.Board
        );
    }

    [Fact]
    public void Cars_that_differ_only_in_their_motion_cost_a_row_each()
    {
        var batch = Batch(1000, rareShare: 0);
        var included = batch.Announcements.Included.Length;

        Assert.InRange(WireFormat.Encode(batch).Length - 44 * 1000 - 32 * included, 125, 300);
    }

    [Fact]
    public void A_batch_that_is_cut_short_is_refused()
    {
        var bytes = WireFormat.Encode(Batch(5, rareShare: 0.5));

        Assert.All(Enumerable.Range(0, bytes.Length), length =>
            Assert.Throws<SerializationException>(() => WireFormat.Decode(bytes.AsMemory(0, length), "questions"))
        );
    }

    [Theory]
    [InlineData(2)]
    [InlineData(9)]
    [InlineData(-1)]
    public void Announcements_that_do_not_fit_the_number_of_bodies_are_refused(int bodies)
    {
        var formatter = new BoardExcerptFormatter();
        var buffer = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(buffer);
        var board = Batch(3, rareShare: 0).Announcements.Board;
        formatter.Serialize(ref writer, new BoardExcerpt(board, [0, 2]), MessagePackSerializerOptions.Standard);
        writer.Flush();
        var bytes = buffer.WrittenSpan.ToArray();
        bytes[1] = (byte)bodies;

        var refusal = Assert.Throws<MessagePackSerializationException>(() =>
        {
            var reader = new MessagePackReader(bytes);
            formatter.Deserialize(ref reader, MessagePackSerializerOptions.Standard);
        });

        Assert.Equal("A table of announcements is damaged.", refusal.Message);
    }

    private static RequestBatch Batch(int cars, double rareShare)
    {
        var random = new Random(cars);
        var ids = Enumerable.Range(0, cars).ToList();
        var board = ids.Select(_ =>
            IsRare() ? Heard.Of(BodyKind.Arm, 2, Shape.Box(new(1, 2), 3), random.Within(9), random.Within(1))
            : IsRare() ? Heard.Nothing
            : new Heard(BodyKind.Car, 1, random.Within(9), random.Within(1), 0.15, null)
        );
        var requests = ids.Select(id => new CarRequest(
            id,
            Tick: 7,
            new BodyState(random.Within(9), random.NextDouble(), random.Within(1)),
            null,
            null,
            null,
            IsRare() ? new Vec2(double.NaN, 1) : null,
            Explains: IsRare()
        ));
        var included = ids.Where(_ => random.Next(3) > 0).ToImmutableArray();
        return new RequestBatch(1, 7, new([.. board], included), [], [.. requests], [], []);

        bool IsRare() => random.NextDouble() < rareShare;
    }
}
