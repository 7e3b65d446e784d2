using SwarmActors.Core.Labs;
using SwarmActors.Supervisors.Clocks;
using SwarmActors.VirtualLab.Room;

namespace SwarmActors.VirtualLab.Serving;

/// <summary>Serves a virtual room on the sockets and the serial device that a lab file names, and runs it in real time.</summary>
public sealed class VirtualLabServer : IDisposable
{
    private readonly VirtualRoom _room;
    private readonly TimeProvider _time;
    private readonly TrackerServer? _tracker;
    private readonly RosbridgeServer? _rosbridge;
    private readonly RadioPort? _radio;

    /// <exception cref="Gateways.DeviceException">One of them cannot be served.</exception>
    public VirtualLabServer(VirtualRoom room, LabSpec lab, TimeProvider time)
    {
        _room = room;
        _time = time;
        try
        {
            _tracker = lab.Tracker.Source is { } source ? new TrackerServer(lab.Tracker, source, time) : null;
            _rosbridge = (lab.Ros, room.Ros) is ({ } rosSpec, { } ros) ? new RosbridgeServer(rosSpec.Url, ros) : null;
            _radio = lab.Radio is { } radio ? new RadioPort(radio) : null;
        }
        catch
        {
            Dispose();
            throw;
        }

        room.FrameCaptured += Send;
    }

    public void Serve(double seconds, CancellationToken stop)
    {
        WallClock.RequestFineTimer();
        var start = _time.GetTimestamp();
        var before = _room.Now;
        while (!stop.IsCancellationRequested && _room.Now < seconds)
        {
            var bytes = _radio is null ? [] : _radio.Read();
            if (_radio is null)
                Thread.Sleep(1);

            var now = before + _time.GetElapsedTime(start).TotalSeconds;
            _room.Advance(now);
            _rosbridge?.Exchange(_room.Now);
            _room.Radio?.Write(bytes, _room.Now);
            if (_room.Radio?.Read() is { Length: > 0 } answers)
                _radio?.Write(answers);
        }
    }

    public void Dispose()
    {
        _room.FrameCaptured -= Send;
        _tracker?.Dispose();
        _rosbridge?.Dispose();
        _radio?.Dispose();
    }

    private void Send(uint frame, CapturedPose[] poses) => _tracker?.Send(frame, poses);
}
