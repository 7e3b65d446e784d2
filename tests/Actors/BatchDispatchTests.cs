using Akka.Actor;
using SwarmActors.Agents.Batching;
using SwarmActors.Core.Threads;

namespace SwarmActors.Tests.Actors;

public class BatchDispatchTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(128)]
    [InlineData(129)]
    [InlineData(10_000)]
    public void Parallel_blocks_deal_each_body_out_once(int bodies)
    {
        var visits = new int[bodies];

        for (var round = 0; round < 50; round++)
        {
            ParallelBlocks.For(bodies, (from, to) =>
                Enumerable.Range(from, to - from).ToList().ForEach(id => Interlocked.Increment(ref visits[id]))
            );
        }

        Assert.Equal(Enumerable.Repeat(50, bodies), visits);
    }

    [Fact]
    public void A_failure_on_any_thread_is_thrown_to_the_caller() =>
        Assert.Throws<TimeoutException>(() =>
            ParallelBlocks.For(10_000, (_, to) => _ = to == 10_000 ? throw new TimeoutException() : 0)
        );

    [Fact]
    public async Task A_compact_mailbox_loses_nothing_and_keeps_each_senders_order()
    {
        const int Each = 20_000;
        var messageQueue = new CompactMailbox.Messages();
        var read = new List<(int Sender, int Number)>();
        var senders = Task.WhenAll(
            Enumerable
                .Range(0, 3)
                .Select(sender =>
                    Task.Run(() =>
                    {
                        for (var number = 0; number < Each; number++)
                            messageQueue.Enqueue(ActorRefs.Nobody, new Envelope((sender, number), ActorRefs.NoSender));
                    })
                )
        );

        await Wait.UntilAsync(() =>
        {
            var isAllSent = senders.IsCompleted;
            while (messageQueue.TryDequeue(out var letter))
                read.Add(((int, int))letter.Message);

            return isAllSent;
        });

        Assert.All([0, 1, 2], sender =>
            Assert.Equal(Enumerable.Range(0, Each), read.Where(letter => letter.Sender == sender).Select(letter => letter.Number))
        );
        Assert.False(messageQueue.HasMessages);
    }
}
