using SwarmActors.Core.Bodies;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;
using SwarmActors.Gateways.Labs;
using SwarmActors.Gateways.Radio;
using SwarmActors.Gateways.Tracking;
using SwarmActors.VirtualLab.Room;
using SwarmActors.VirtualLab.Wire;

namespace SwarmActors.VirtualLab;

/// <summary>
/// A lab on a virtual clock. The real <see cref="Gateways.Labs.HardwareInterface"/> and a <see cref="VirtualRoom"/> exchange the
/// datagrams and radio bytes that they would over sockets, in steps of a millisecond. Each tick of a lockstep run advances the clock.
/// </summary>
public class SteppedLab
{
    private const int DatagramBytes = 256;

    private readonly SteppedTime _time = new();
    private readonly Queue<(double Due, uint Number, CapturedPose[] Poses)> _frames = [];

    // In milliseconds. The transmitter sleeps as its thread does in a real lab, so a missed wake-up delays a packet here too.
    private long _transmitterWakesAt;

    /// <param name="run">The lab as the controller believes it to be.</param>
    /// <param name="room">The lab as it is.</param>
    public SteppedLab(LabRun run, VirtualRoom room)
    {
        Run = run;
        Room = room;
        HardwareInterface = new HardwareInterface(run, _time);
        HardwareInterface.TransmitScheduleChanged += () => _transmitterWakesAt = 0;
        room.FrameCaptured += (number, poses) =>
            _frames.Enqueue((Deliver(room.Now) + run.Lab.Tracker.Latency, number, Tamper(room.Now, poses)));
        AttachRadio();
    }

    public LabRun Run { get; }

    public VirtualRoom Room { get; }

    public HardwareInterface HardwareInterface { get; }

    /// <summary>The number of the tracker's first frame.</summary>
    public uint FirstFrame { get; set; }

    /// <summary>Changes a frame, given the time of its capture.</summary>
    public Func<double, CapturedPose[], CapturedPose[]> Tamper { get; set; } = (_, poses) => poses;

    /// <summary>When a frame that was captured at a time is sent.</summary>
    public Func<double, double> Deliver { get; set; } = time => time;

    /// <summary>Whether the controller's process is frozen at a time. It then reads and sends nothing, and no tick begins.</summary>
    public Func<double, bool> IsPaused { get; set; } = _ => false;

    /// <summary>Called with the time, after each step of the room.</summary>
    public event Action<double>? AfterStep;

    public void AttachRadio() => HardwareInterface.Attach(new RadioLine(this));

    /// <summary>Arms, as a person who knows of every stop so far.</summary>
    public void Arm() => HardwareInterface.TryArm(HardwareInterface.StopCount);

    /// <summary>The devices for one lockstep run. Reading a tick advances the clock to that tick's time.</summary>
    public IHardware HardwareFor(Scenario scenario, bool isTrial) =>
        new SteppedHardware(this, HardwareInterface.For(scenario, isTrial), scenario.Rate);

    public void Advance(double seconds)
    {
        for (var step = 0; step < Math.Round(seconds / VirtualRoom.Dt); step++)
        {
            _time.Step();
            Room.Advance(HardwareInterface.Now);
            AfterStep?.Invoke(Room.Now);
            if (!IsPaused(Room.Now))
                Exchange();
        }
    }

    /// <summary>Passes on what the devices and the controller have for each other.</summary>
    protected virtual void Exchange()
    {
        while (_frames.TryPeek(out var next) && next.Due <= Room.Now + 1e-9)
        {
            List<RawPose> poses = [];
            foreach (var datagram in ViconUdpEncoder.Datagrams(FirstFrame + next.Number, _frames.Dequeue().Poses, DatagramBytes))
                new ViconUdpDecoder(Run.Lab.Tracker.Rate).Read(datagram, poses);

            HardwareInterface.ReceivePoses(poses);
        }

        if (Room.Radio?.Read() is { Length: > 0 } bytes)
            HardwareInterface.ReceiveRadio(bytes);
        if (_time.Milliseconds >= _transmitterWakesAt)
            _transmitterWakesAt = _time.Milliseconds + HardwareInterface.Transmit();
    }

    protected virtual void WriteToRadio(byte[] bytes) => Room.Radio?.Write(bytes, HardwareInterface.Now);

    private sealed class SteppedTime : TimeProvider
    {
        public long Milliseconds { get; private set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Milliseconds * TimeSpan.TicksPerMillisecond;

        public void Step() => Milliseconds++;
    }

    private sealed class RadioLine(SteppedLab lab) : ISerialLine
    {
        public int Read(byte[] buffer) => throw new NotSupportedException("The lab passes the radio's bytes on in each step.");

        public void Write(byte[] bytes) => lab.WriteToRadio(bytes);

        public void Dispose() { }
    }

    private sealed class SteppedHardware(SteppedLab lab, IHardware hardware, TickRate rate) : IHardware
    {
        private double? _start;

        public Readings Read(int tick)
        {
            _start ??= lab.HardwareInterface.Now - rate.SecondsIn(tick);
            while (lab.HardwareInterface.Now < _start + rate.SecondsIn(tick) - 1e-6 || lab.IsPaused(lab.Room.Now))
                lab.Advance(VirtualRoom.Dt);

            return hardware.Read(tick);
        }

        public void Send(GuardedCommands commands, Poses poses, ImmutableArray<Strike> strikes) =>
            hardware.Send(commands, poses, strikes);

        public void Release() => hardware.Release();
    }
}
