using SwarmActors.Core.Labs;
using SwarmActors.Gateways.Radio;
using SwarmActors.Gateways.Ros;
using SwarmActors.Gateways.Tracking;

namespace SwarmActors.Gateways.Labs;

/// <summary>A lab's open devices, and the threads that keep them open and feed its <see cref="Labs.Station"/>.</summary>
public sealed class Rig : IDisposable
{
    // Seconds. A USB adapter that is pulled out may raise no error at all, so a line on which no car answers is opened anew.
    private const double Silence = 1;

    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(50);

    private readonly LabRun _run;
    private readonly TimeProvider _time;
    private readonly List<IDisposable> _threads = [];
    private bool _wasAttached;

    public Rig(LabRun run, TimeProvider time)
    {
        _run = run;
        _time = time;
        Station = new Station(run, time);
        if (run.Lab.Tracker.Source is { } source)
            _threads.Add(new TrackerFeed(source, run.Lab.Tracker.Rate, time, Station.See, Station.LoseTracker));
        if (Station.Ros is { } bridge)
            _threads.Add(new Reconnecting("link to ROS", closing => BridgeSocket.Converse(bridge, closing), bridge.Lose));

        // What goes wrong with this connection goes wrong with the one above too, which reports it.
        if (Station.Ros is { Spec.Stop: not null } ros)
        {
            _threads.Add(
                new Reconnecting("stop's publishers", closing => BridgeSocket.WatchStopPublishers(ros, closing), failed: _ => { })
            );
        }

        if (run is not { Lab.Radio: { } radio, Budget: not null })
            return;

        _threads.Add(new Reconnecting("radio", closing => Converse(radio, closing), Station.LoseRadio));
        _threads.Add(new Reconnecting("transmitter", Transmit, Station.LoseRadio));
    }

    public Station Station { get; }

    /// <summary>Stops the cars, and closes the devices once that has had time to leave.</summary>
    public void Dispose()
    {
        Station.Disarm();
        Thread.Sleep(TimeSpan.FromSeconds(Math.Max(_run.Budget?.Delay ?? 0, _run.Lab.Ros?.Delay ?? 0)));
        _threads.ForEach(thread => thread.Dispose());
    }

    private void Transmit(CancellationToken closing)
    {
        while (!closing.IsCancellationRequested)
            Station.Transmit(thenWait: true);
    }

    private void Converse(RadioSpec radio, CancellationToken closing)
    {
        using ILine line = radio.TcpPort is { } port
            ? BridgeLine.Open(radio, port, Glance, closing)
            : SerialLine.Open(radio, Glance);
        try
        {
            CheckMode(radio, line);
            Station.Attach(line);
            _wasAttached = true;
            for (var buffer = new byte[512]; !closing.IsCancellationRequested; Station.Hear(buffer.AsSpan(0, line.Read(buffer))))
            {
                if (double.IsInfinity(Station.RadioSilence))
                    throw new IOException("it takes no more bytes");
                if (Station.RadioSilence > Silence)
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
            Station.Attach(null);
        }
    }

    private void CheckMode(RadioSpec radio, ILine line)
    {
        // Telling transparent mode from no radio at all takes seconds, so that is done only to explain a failure at the start.
        var mode = RadioProbe.ApiMode(line, _time);
        if (mode is null && (radio.Mode == RadioMode.Transparent || (!_wasAttached && RadioProbe.TakesCommands(line, _time))))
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
