using System.Collections.Concurrent;
using Akka.Dispatch;
using SwarmActors.Agents.Dispatch;

namespace SwarmActors.Tests.Actors;

public class ElasticThreadPoolTests
{
    [Fact]
    public async Task Work_that_hangs_holds_up_no_other()
    {
        var pool = new ElasticThreadPool();
        var release = new TaskCompletionSource();
        var started = 0;

        for (var i = 0; i < 50; i++)
        {
            pool.Enqueue(
                new ActionRunnable(() =>
                {
                    Interlocked.Increment(ref started);
                    release.Task.Wait();
                }),
                isUrgent: false
            );
        }

        await Wait.UntilAsync(() => started == 50);
        release.SetResult();
    }

    [Fact]
    public async Task Nothing_is_lost_while_threads_go_idle_and_are_woken()
    {
        var pool = new ElasticThreadPool();
        var done = new ConcurrentBag<int>();

        await Parallel.ForAsync(0, 5000, async (number, _) =>
        {
            var finished = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            var inner = new ActionRunnable(finished.SetResult);
            pool.Enqueue(new ActionRunnable(() => pool.Enqueue(inner, isUrgent: number % 3 == 0)), isUrgent: number % 2 == 0);
            await finished.Task.WaitAsync(TestEngine.Timeout, CancellationToken.None);
            done.Add(number);
        });

        Assert.Equal(5000, done.Count);
    }
}
