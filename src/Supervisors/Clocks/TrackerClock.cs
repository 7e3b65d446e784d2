using SwarmActors.Core.Tracking;
using SwarmActors.Gateways.Labs;

namespace SwarmActors.Supervisors.Clocks;

/// <summary>
/// The clock of a run in a lab. It beats on the tracker's thread, and on one of its own when the tracker is late.
/// </summary>
public sealed class TrackerClock(HardwareInterface hardwareInterface) : IClock
{
    public IDisposable Start(TimeSpan period, Action<int> beat) =>
        new BeatSource(hardwareInterface, new FrameSchedule(period.TotalSeconds), beat);

    private sealed class BeatSource : IDisposable
    {
        private readonly HardwareInterface _hardwareInterface;
        private readonly FrameSchedule _schedule;
        private readonly Action<int> _beat;
        private readonly double _start;
        private readonly Lock _lock = new();
        private volatile bool _isStopped;

        public BeatSource(HardwareInterface hardwareInterface, FrameSchedule schedule, Action<int> beat)
        {
            _hardwareInterface = hardwareInterface;
            _schedule = schedule;
            _beat = beat;
            _start = hardwareInterface.Now;
            hardwareInterface.PosesReceived += OnFrame;
            new Thread(RunTimer)
            {
                IsBackground = true,
                Name = "clock",
                Priority = ThreadPriority.Highest,
            }.Start();
        }

        private double Now => _hardwareInterface.Now - _start;

        public void Dispose()
        {
            _isStopped = true;
            _hardwareInterface.PosesReceived -= OnFrame;
        }

        private void OnFrame(IReadOnlyList<RawPose> poses) => BeatIfDue(_schedule.OnFrame);

        private void RunTimer()
        {
            while (!_isStopped)
                Thread.Sleep((int)Math.Ceiling(Math.Max(0, BeatIfDue(_schedule.OnTimer) - Now) * 1000));
        }

        /// <summary>Returns the time at which the timer is next due.</summary>
        private double BeatIfDue(Func<double, int?> checkSchedule)
        {
            lock (_lock)
            {
                if (checkSchedule(Now) is { } skipped)
                    _beat(skipped);
                return _schedule.TimerAt;
            }
        }
    }
}
