using SwarmActors.Core.Labs;
using SwarmActors.Gateways.Radio;
using SwarmActors.Gateways.Ros;
using SwarmActors.Gateways.Tracking;

namespace SwarmActors.Gateways.Labs;

/// <summary>
/// A lab's open devices, and the threads that keep them open and feed its <see cref="Labs.HardwareInterface"/>.
/// </summary>
public sealed class DeviceConnections : IDisposable
{
    // Seconds. An unplugged USB adapter may raise no error at all, so a line on which no car answers is reopened.
    private const double SilenceTimeout = 1;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    private readonly LabRun _run;
    private readonly TimeProvider _time;
    private readonly List<IDisposable> _threads = [];

    // It does not spin, since the control loop may need the core.
    private readonly ManualResetEventSlim _scheduleChanged = new(initialState: false, spinCount: 0);
    private bool _wasAttached;

    public DeviceConnections(LabRun run, TimeProvider time)
    {
        _run = run;
        _time = time;
        HardwareInterface = new HardwareInterface(run, time);
        if (run.Lab.Tracker.Source is { } source)
        {
            _threads.Add(
                new TrackerFeed(
                    source,
                    run.Lab.Tracker.Rate,
                    time,
                    HardwareInterface.ReceivePoses,
                    HardwareInterface.NoteTrackerFailure
                )
            );
        }

        if (HardwareInterface.Ros is { } client)
            _threads.Add(new ReconnectLoop("link to ROS", closing => RosbridgeSocket.Run(client, closing), client.NoteFailure));

        // If this connection fails, the list of publishers goes stale, which stops the cars and is reported.
        if (HardwareInterface.Ros is { Spec.Stop: not null } ros)
        {
            _threads.Add(
                new ReconnectLoop(
                    "query of the stop topic's publishers",
                    closing => RosbridgeSocket.WatchStopPublishers(ros, closing),
                    onFailure: _ => { }
                )
            );
        }

        if (run is not { Lab.Radio: { } radio, Budget: not null })
            return;

        HardwareInterface.TransmitScheduleChanged += _scheduleChanged.Set;
        _threads.Add(new ReconnectLoop("radio", closing => ReadRadio(radio, closing), HardwareInterface.NoteRadioFailure));
        _threads.Add(new ReconnectLoop("transmitter", Transmit, HardwareInterface.NoteRadioFailure));
    }

    public HardwareInterface HardwareInterface { get; }

    /// <summary>Stops the cars, and closes the devices once the stop commands have had time to be sent.</summary>
    public void Dispose()
    {
        HardwareInterface.Disarm();
        Thread.Sleep(TimeSpan.FromSeconds(Math.Max(_run.Budget?.Delay ?? 0, _run.Lab.Ros?.Delay ?? 0)));
        _threads.ForEach(thread => thread.Dispose());
        HardwareInterface.TransmitScheduleChanged -= _scheduleChanged.Set;
        _scheduleChanged.Dispose();
    }

    private void Transmit(CancellationToken closing)
    {
        while (!closing.IsCancellationRequested)
        {
            _scheduleChanged.Reset();
            _scheduleChanged.Wait(HardwareInterface.Transmit(), CancellationToken.None);
        }
    }

    private void ReadRadio(RadioSpec radio, CancellationToken closing)
    {
        using var line = SerialLines.Open(radio, PollInterval, closing);
        try
        {
            CheckMode(radio, line);
            HardwareInterface.Attach(line);
            _wasAttached = true;
            for (
                var buffer = new byte[512];
                !closing.IsCancellationRequested;
                HardwareInterface.ReceiveRadio(buffer.AsSpan(0, line.Read(buffer)))
            )
            {
                if (double.IsInfinity(HardwareInterface.RadioSilence))
                    throw new IOException("it accepts no more bytes");
                if (HardwareInterface.RadioSilence > SilenceTimeout)
                {
                    throw new DeviceException(
                        $"no car answers through {radio.Place}. Check that they are switched on, and the radio's cable."
                    );
                }
            }
        }
        catch (IOException error) when (error is not DeviceException)
        {
            throw new DeviceException($"the radio at {radio.Place} is lost: {error.Message.TrimEnd('.')}. Check its cable.");
        }
        finally
        {
            HardwareInterface.Attach(null);
        }
    }

    private void CheckMode(RadioSpec radio, ISerialLine line)
    {
        // Distinguishing transparent mode from a missing radio takes seconds, so it is done only to explain a failure at
        // start-up.
        var mode = RadioProbe.ApiMode(line, _time);
        if (mode is null && (radio.Mode == RadioMode.Transparent || (!_wasAttached && RadioProbe.EntersCommandMode(line, _time))))
            mode = RadioMode.Transparent;

        if (mode is not { } found)
        {
            throw new DeviceException(
                $"no radio answers on {radio.Place} at {radio.Baud} baud. Check radio.port, and that radio.baud is the radio's BD."
            );
        }
        if (found != radio.Mode)
        {
            throw new DeviceException(
                $"the radio is in {RadioSpec.NameOf(found)} mode (AP={(int)found}), and the lab file says {RadioSpec.NameOf(radio.Mode)}. "
                    + $"Set radio.mode to {RadioSpec.NameOf(found)}, or AP to {(int)radio.Mode} in XCTU."
            );
        }
    }
}
