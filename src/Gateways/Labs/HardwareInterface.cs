using System.Collections.Concurrent;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;
using SwarmActors.Core.Vehicles;
using SwarmActors.Gateways.Radio;
using SwarmActors.Gateways.Ros;
using SwarmActors.Gateways.Tracking;

namespace SwarmActors.Gateways.Labs;

/// <summary>
/// A lab's devices as its runs use them: poses in, commands out, and the emergency stop. It opens nothing and has no thread:
/// <see cref="DeviceConnections"/> feeds it, and tests do so in virtual time. It starts disarmed, and while disarmed it sends
/// only stop commands. Any thread may call it.
/// </summary>
public sealed partial class HardwareInterface
{
    private readonly Lock _lock = new();
    private readonly TimeProvider _time;
    private readonly long _start;
    private readonly PoseBuffer _poseBuffer;
    private readonly Transceiver? _radio;
    private readonly ConcurrentDictionary<(string Car, Calibration Calibration), MotorAdaptation> _adaptations = [];
    private readonly EmergencyStopLatch _latch = new(ArmState.Disarmed);
    private volatile LabRun _run;

    public HardwareInterface(LabRun run, TimeProvider time)
    {
        _run = run;
        _time = time;
        _start = time.GetTimestamp();
        _poseBuffer = new PoseBuffer(run.Lab);
        _radio = (run.Lab.Radio, run.Budget) is ({ } radio, { } budget) ? new(radio, run.Lab.RadioCars, budget) : null;
        if (run.Lab.Ros is not { } ros)
            return;

        Ros = new RosbridgeClient(run, ros, () => Now);
        Ros.PosesReceived += ReceivePoses;
        Ros.StopPressed += () => Stop(StopSource.Ros);
    }

    /// <summary>Raised when poses arrive. The list is reused, so a handler must not keep it.</summary>
    public event Action<IReadOnlyList<RawPose>>? PosesReceived;

    /// <summary>Raised when a packet may be due sooner than <see cref="Transmit"/> last said.</summary>
    public event Action? TransmitScheduleChanged;

    public RosbridgeClient? Ros { get; }

    public bool IsArmed => _latch.IsArmed;

    /// <summary>Seconds since this object was created.</summary>
    public double Now => _time.GetElapsedTime(_start).TotalSeconds;

    public ImmutableArray<CarContact> Contacts => Locked(() => _radio?.CarLinkMonitor.Contacts ?? []);

    public string? TrackerOutage => Locked(() => _poseBuffer.Outage(Now));

    public string? RadioFailure => Locked(() => _radio?.Failure);

    /// <summary>Seconds since a car last answered on the attached line; infinite if writing to it has failed.</summary>
    public double RadioSilence =>
        Locked(() => _radio is { IsAttached: true } ? Now - _radio.LastAnswerAt : double.PositiveInfinity);

    /// <summary>How often it has been disarmed.</summary>
    public int StopCount => _latch.Presses;

    /// <inheritdoc cref="EmergencyStopLatch.PressedBy"/>
    public StopSource StoppedBy => _latch.PressedBy;

    /// <summary>The only way to arm. It fails if ROS's emergency stop is still pressed.</summary>
    /// <param name="stops">
    /// The <see cref="StopCount"/> that the person knew of. If there has been another stop since, arming fails.
    /// </param>
    public bool TryArm(int stops) => Locked(() => Ros?.IsStopPressed != true && _latch.TryRelease(stops));

    /// <summary>
    /// The emergency stop. The radio's stop packet is written before this returns, or directly after the packet that is being
    /// sent. For ROS it is the next message.
    /// </summary>
    public void Stop(StopSource source) =>
        ChangeAndTransmit(() =>
        {
            _latch.Press(source);
            _radio?.Scheduler.StopAll();
            Ros?.StopAll();
        });

    /// <summary>Latches the same stop for the program's own reasons, such as before a prompt.</summary>
    public void Disarm() => Stop(StopSource.None);

    /// <summary>The devices, for one run.</summary>
    /// <param name="scenario">It must hold every body of the lab.</param>
    /// <param name="isTrial">Lights the cars' lamps.</param>
    public IHardware For(Scenario scenario, bool isTrial) => new RunHardware(this, _run, scenario, isTrial);

    /// <summary>Goes on with another scenario, if that has the same real bodies, rate, radio budget and robots on ROS. Call it between runs.</summary>
    public bool TrySwitchTo(LabRun run)
    {
        var fits =
            run.Lab.Bodies.SequenceEqual(_run.Lab.Bodies)
            && run.Scenario.Rate == _run.Scenario.Rate
            && run.Budget?.Delay == _run.Budget?.Delay
            && RosVehiclesOf(run).SequenceEqual(RosVehiclesOf(_run));
        _run = fits ? run : _run;
        return fits;

        static IEnumerable<Vehicle> RosVehiclesOf(LabRun run) =>
            run.Lab.RosCars.Select(real => run.Scenario.Cars.First(car => car.Name == real.Name).Vehicle);
    }

    /// <summary>From now on, takes each of these bodies' poses from its subject, with its offset and turn. Call it between runs.</summary>
    public void Remap(IEnumerable<LabBody> bodies)
    {
        lock (_lock)
            _poseBuffer.Remap(bodies);
    }

    public void ReceivePoses(IReadOnlyList<RawPose> poses)
    {
        lock (_lock)
            _poseBuffer.Add(poses, Now);
        PosesReceived?.Invoke(poses);
    }

    public void NoteTrackerFailure(string reason) => Locked(() => _poseBuffer.Failure = reason);

    /// <param name="line">Null to stop writing.</param>
    public void Attach(ISerialLine? line) => ChangeAndTransmit(() => _radio?.Attach(line, Now));

    public void NoteRadioFailure(string reason) => Locked(() => _radio?.Failure = reason);

    public void ReceiveRadio(ReadOnlySpan<byte> bytes)
    {
        lock (_lock)
            _radio?.Receive(bytes, Now);
    }

    /// <summary>Writes the packets that are due.</summary>
    /// <returns>Milliseconds until more may be due, unless <see cref="TransmitScheduleChanged"/> is raised before.</returns>
    public int Transmit() =>
        Locked(() =>
        {
            _radio?.Transmit(Now);
            var seconds = _radio is { IsAttached: true } ? _radio.Scheduler.NextAt - Now : RadioBudget.AskEvery;
            return (int)Math.Ceiling(Math.Clamp(seconds, 0, RadioBudget.AskEvery) * 1000);
        });

    // What feedback has learnt on the drive to the start marks is kept for the trial.
    private MotorAdaptation? AdaptationOf(CarSpec car) =>
        car.Vehicle.Calibration is { } calibration
            ? _adaptations.GetOrAdd((car.Name, calibration), key => new MotorAdaptation(key.Calibration))
            : null;

    private T Locked<T>(Func<T> read)
    {
        lock (_lock)
            return read();
    }

    // On an idle line the caller writes, which saves waking a thread. The transmitter thread sends whatever cannot go yet.
    private void ChangeAndTransmit(Action change)
    {
        lock (_lock)
        {
            change();
            _radio?.Transmit(Now);
        }

        TransmitScheduleChanged?.Invoke();
    }
}
