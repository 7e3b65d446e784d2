using Akka.Dispatch;

namespace SwarmActors.Agents.Dispatch;

/// <summary>
/// A thread pool that wakes or starts another thread whenever a mailbox is left waiting in its queue. So an actor that
/// hangs costs one thread, and delays nothing. Akka's PinnedDispatcher would isolate actors too, but its threads spin, which with
/// 100 cars takes both of two cores.
/// </summary>
internal sealed class ElasticThreadPool
{
    private static readonly TimeSpan LongestIdle = TimeSpan.FromSeconds(5);

    // Set while this thread runs urgent work of that pool.
    [ThreadStatic]
    private static ElasticThreadPool? _urgentOnThisThread;

    private readonly Lock _lock = new();
    private readonly Queue<IRunnable> _urgent = [];
    private readonly Queue<IRunnable> _ordinary = [];

    // The newest idle thread is on top, since its stack is most likely still in the cache.
    private readonly List<AutoResetEvent> _idleThreads = [];
    private bool _isWaking;

    /// <param name="isUrgent">If so, it goes before all that are not.</param>
    public void Enqueue(IRunnable run, bool isUrgent)
    {
        bool needsThread;
        lock (_lock)
        {
            (isUrgent ? _urgent : _ordinary).Enqueue(run);

            // An actor of the control loop that sends a message is about to return, and its thread goes on with the receiver.
            // Should it hang instead, the next beat wakes another thread. A body runs users' code, so it is not relied on.
            needsThread = _urgentOnThisThread != this || _urgent.Count + _ordinary.Count > 1;
        }

        if (needsThread)
            WakeThread();
    }

    private void WakeThread()
    {
        AutoResetEvent? idle = null;
        lock (_lock)
        {
            if (_isWaking)
                return;

            _isWaking = true;
            if (_idleThreads.Count > 0)
            {
                idle = _idleThreads[^1];
                _idleThreads.RemoveAt(_idleThreads.Count - 1);
            }
        }

        // Outside the lock, or the woken thread would at once block on it.
        if (idle is null)
            new Thread(Work) { IsBackground = true, Name = "swarm.real-time" }.UnsafeStart();
        else
            idle.Set();
    }

    private void Work()
    {
        using var wakeUp = new AutoResetEvent(initialState: false);
        do
        {
            lock (_lock)
                _isWaking = false;

            while (TakeOrBecomeIdle(wakeUp) is { } run)
                run.Run();
        } while (wakeUp.WaitOne(LongestIdle) || (!TryRetire(wakeUp) && wakeUp.WaitOne()));
    }

    private IRunnable? TakeOrBecomeIdle(AutoResetEvent wakeUp)
    {
        IRunnable? run;
        bool isMoreQueued;
        lock (_lock)
        {
            _urgentOnThisThread = _urgent.Count > 0 ? this : null;
            if (!_urgent.TryDequeue(out run) && !_ordinary.TryDequeue(out run))
                _idleThreads.Add(wakeUp);

            isMoreQueued = _urgent.Count + _ordinary.Count > 0;
        }

        if (isMoreQueued)
            WakeThread();

        return run;
    }

    /// <summary>False if another thread has just chosen to wake this one.</summary>
    private bool TryRetire(AutoResetEvent wakeUp)
    {
        lock (_lock)
            return _idleThreads.Remove(wakeUp);
    }
}
