using System.Diagnostics;
using System.IO.Ports;
using System.Net;
using System.Net.Sockets;
using SwarmActors.Core.Labs;
using SwarmActors.Gateways.Labs;
using SwarmActors.Gateways.Radio;
using SwarmActors.Recording.Journal;
using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Labs;
using SwarmActors.Supervisors.Clocks;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Supervisors.Runs;
using SwarmActors.VirtualLab.Room;
using SwarmActors.VirtualLab.Serving;
using SwarmActors.VirtualLab.Wire;

namespace SwarmActors.Benchmarks;

/// <summary>
/// The time from sending a tracker's datagram until the first byte of the commands can be read from the serial device: for
/// a recorded run of four cars at 100 Hz, and for a thread that only turns each datagram into as many bytes.
/// </summary>
internal static class LabLatency
{
    private const int Rounds = 3;
    private const int WarmUp = 500;
    private const int Samples = 1500;

    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(10);

    /// <returns>Whether the engine's p50 is under 0.5 ms and its p99 under 1.</returns>
    public static async Task<bool> ReportAsync()
    {
        var folder = Directory.CreateTempSubdirectory("swarm-benchmark-");
        List<double> engine = [],
            bare = [],
            viaPort = [];
        for (var round = 0; round < Rounds; round++)
        {
            bare.AddRange(Echo(folder.FullName, throughSerialPort: false));
            engine.AddRange(await EngineAsync(folder.FullName, round));
            viaPort.AddRange(Echo(folder.FullName, throughSerialPort: true));
        }

        folder.Delete(recursive: true);
        Console.WriteLine("Datagram in to first serial byte, ms     p50     p99     max   p50 / bare");
        foreach (
            var (name, times) in new[]
            {
                ("bare echo", bare),
                ("bare echo through SerialPort.Write", viaPort),
                ("four cars, recorded", engine),
            }
        )
        {
            Console.WriteLine(
                $"{name,-36}{Percentile(times, 0.5),8:0.000}{Percentile(times, 0.99),8:0.000}{times.Max(),8:0.0}{Percentile(times, 0.5) / Percentile(bare, 0.5),13:0.0}"
            );
        }
        return Percentile(engine, 0.5) < 0.5 && Percentile(engine, 0.99) < 1;
    }

    private static double Percentile(List<double> times, double fraction) =>
        times.Order().ElementAt((int)(fraction * times.Count));

    private static LabRun CreateLabRun(Pty pty, string folder)
    {
        using var probe = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        var file = Path.Combine(folder, "lab.yaml");
        File.WriteAllText(
            file,
            $$"""
            tracking: {source: "vicon-udp://{{probe.Client.LocalEndPoint}}"}
            radio: {port: {{pty.Device}}, mode: api2, baud: 115200}
            cars: [{name: a, address: 1}, {name: b, address: 2}, {name: c, address: 3}, {name: d, address: 4}]
            """
        );
        return LabFile
            .Open(file)
            .Adapt(new ScenarioSource("crowd", "{duration: 600, crowds: [{count: 4, goals: random}]}").Load().Scenario)
            .Run;
    }

    private static async Task<List<double>> EngineAsync(string folder, int round)
    {
        using var pty = new Pty(Period);
        var run = CreateLabRun(pty, folder);
        using var journal = JournalFile.Create(Path.Combine(folder, $"{round}.db"));
        await using var engine = await Engine.StartAsync(akka => journal.AddTo(akka));
        using var deviceConnections = new DeviceConnections(run, TimeProvider.System);
        using var stop = new CancellationTokenSource();
        deviceConnections.HardwareInterface.TryArm(stops: 0);
        var options = new RunOptions
        {
            Clock = new TrackerClock(deviceConnections.HardwareInterface),
            Hardware = deviceConnections.HardwareInterface.For(run.Scenario, isTrial: true),
            Record = new RunStarted(RunFormat.Version, "", default, RealTime: true, run.Scenario, ""),
        };
        var running = engine.RunAsync(run.Scenario, options, stop.Token);
        var times = await Task.Factory.StartNew(
            () => Measure(run, pty),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        await stop.CancelAsync();
        return await running is { Reason: null, Tally.GoalsPassed: > 0 }
            ? times
            : throw new InvalidOperationException("The cars did not drive.");
    }

    private static List<double> Echo(string folder, bool throughSerialPort)
    {
        using var pty = new Pty(Period);
        var run = CreateLabRun(pty, folder);
        var radio = run.Lab.Radio!;
        var bytes = new byte[9 + 4 * CarFrame.Length];
        using var socket = new UdpClient(new IPEndPoint(IPAddress.Loopback, run.Lab.Tracker.Source!.Port));
        using var line = throughSerialPort ? null : SerialPortLine.Open(radio, Period);
        using var port = new SerialPort(radio.Port, radio.Baud);
        if (throughSerialPort)
            port.Open();

        var echo = new Thread(() =>
        {
            var datagram = new byte[2048];
            for (var i = 0; i < WarmUp + Samples && socket.Client.Receive(datagram) > 0; i++)
            {
                if (line is null)
                    port.Write(bytes, 0, bytes.Length);
                else
                    line.Write(bytes);
            }
        });
        echo.Start();
        var times = Measure(run, pty);
        echo.Join();
        return times;
    }

    /// <summary>Steps the virtual room one frame at a time. A frame that gets no command counts as a whole period.</summary>
    private static List<double> Measure(LabRun run, Pty pty)
    {
        var room = new VirtualRoom(run, new VirtualLabConditions());
        var times = new List<double>();
        var buffer = new byte[4096];
        byte[] datagram = [];
        room.FrameCaptured += (frame, poses) => datagram = ViconUdpEncoder.Datagrams(frame, poses).Single();
        using var tracker = new UdpClient();
        tracker.Connect(IPAddress.Loopback, run.Lab.Tracker.Source!.Port);
        var start = Stopwatch.GetTimestamp();
        for (var frame = 1; frame <= WarmUp + Samples; frame++)
        {
            room.Advance(frame * Period.TotalSeconds);
            pty.Write(room.Radio!.Read());
            while (frame * Period - Stopwatch.GetElapsedTime(start) is { Ticks: > 0 } early)
                Thread.Sleep((int)early.TotalMilliseconds);

            // Bytes that arrived between two frames are not a response to this frame.
            while (pty.HasBytes(TimeSpan.Zero))
                room.Radio.Write(buffer.AsSpan(0, pty.Read(buffer)), room.Now);
            var sent = Stopwatch.GetTimestamp();
            tracker.Client.Send(datagram, SocketFlags.None, out _);
            var count = pty.Read(buffer);
            times.Add(Stopwatch.GetElapsedTime(sent).TotalMilliseconds);
            room.Radio.Write(buffer.AsSpan(0, count), room.Now);
        }

        return times[WarmUp..];
    }
}
