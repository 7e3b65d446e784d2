using Akka.Configuration;
using Akka.Dispatch;

namespace SwarmActors.Agents.Dispatch;

/// <summary>
/// Runs a dispatcher's actors on threads of its own, and never lets one wait for another: while a mailbox is queued, one more
/// thread is being woken or started. So an actor that hangs costs one thread, and delays nothing. Akka's PinnedDispatcher
/// would isolate them too, but its threads spin, which with 100 cars takes both of two cores.
/// </summary>
public sealed class ElasticExecutor(Config config, IDispatcherPrerequisites prerequisites)
    : ExecutorServiceConfigurator(config, prerequisites)
{
    public override ExecutorService Produce(string id) => new ElasticExecutorService(id);

    private sealed class ElasticExecutorService(string id) : ExecutorService(id)
    {
        private static readonly TimeSpan LongestIdle = TimeSpan.FromSeconds(5);

        [ThreadStatic]
        private static ElasticExecutorService? _ofThisThread;

        private readonly object _lock = new();
        private readonly Queue<IRunnable> _queue = [];
        private int _idleThreads;
        private bool _isWaking;

        public override void Execute(IRunnable run)
        {
            lock (_lock)
            {
                _queue.Enqueue(run);

                // An actor that sends to another of the same dispatcher is about to return, and its thread goes on with that one.
                // Should it hang instead, the next message from outside, such as a beat, wakes another thread.
                if (_ofThisThread != this || _queue.Count > 1)
                    WakeThread();
            }
        }

        // Idle threads end by themselves.
        public override void Shutdown() { }

        private void WakeThread()
        {
            if (_isWaking)
                return;
            _isWaking = true;
            if (_idleThreads > 0)
                Monitor.Pulse(_lock);
            else
                new Thread(Work) { IsBackground = true, Name = Id }.UnsafeStart();
        }

        private void Work()
        {
            _ofThisThread = this;
            lock (_lock)
                _isWaking = false;
            while (Next() is { } run)
                run.Run();
        }

        /// <summary>Null once the thread has been idle for long enough to end.</summary>
        private IRunnable? Next()
        {
            lock (_lock)
            {
                while (_queue.Count == 0)
                {
                    _idleThreads++;
                    var wasWoken = Monitor.Wait(_lock, LongestIdle);
                    _idleThreads--;
                    _isWaking = false;
                    if (!wasWoken && _queue.Count == 0)
                        return null;
                }

                var run = _queue.Dequeue();
                if (_queue.Count > 0)
                    WakeThread();
                return run;
            }
        }
    }
}
