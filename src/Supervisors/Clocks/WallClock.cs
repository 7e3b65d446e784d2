using System.Runtime.InteropServices;

namespace SwarmActors.Supervisors.Clocks;

/// <summary>The wall clock. It has a thread of its own, because Akka's scheduler is late by most of a 10 ms tick.</summary>
public sealed partial class WallClock(TimeProvider time) : IClock
{
    public IDisposable Start(TimeSpan period, Action<int> beat)
    {
        var running = new Running();
        new Thread(() => Run(period, beat, running))
        {
            IsBackground = true,
            Name = "clock",
            Priority = ThreadPriority.Highest,
        }.Start();
        return running;
    }

    /// <summary>Windows wakes a sleeper only every 15.6 ms unless it is asked for better. The request ends with the process.</summary>
    public static void RequestFineTimer()
    {
        if (OperatingSystem.IsWindows())
            _ = TimeBeginPeriod(milliseconds: 1);
    }

    private void Run(TimeSpan period, Action<int> beat, Running running)
    {
        RequestFineTimer();
        var start = time.GetTimestamp();
        var schedule = new BeatSchedule(period);
        while (!running.IsStopped)
        {
            var now = time.GetElapsedTime(start);
            if (now >= schedule.Next)
                beat(schedule.Beat(now));
            else
                Thread.Sleep((int)(schedule.Next - now).TotalMilliseconds); // Zero only yields, for the last millisecond.
        }
    }

    [LibraryImport("winmm.dll", EntryPoint = "timeBeginPeriod")]
    private static partial uint TimeBeginPeriod(uint milliseconds);

    private sealed class Running : IDisposable
    {
        private volatile bool _stopped;

        public bool IsStopped => _stopped;

        public void Dispose() => _stopped = true;
    }
}
